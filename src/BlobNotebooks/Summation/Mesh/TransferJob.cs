using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>What one evaluation gives the transfer between points and mesh.</summary>
/// <param name="Positions">As [axis * Count + i].</param>
/// <param name="Masses">Those of the first points.</param>
/// <param name="Count">The number of points.</param>
/// <param name="Sums">Where the sums go.</param>
/// <param name="FirstCell">
/// The number of the mesh cell that holds the low corner of the cloud, along each axis.
/// </param>
/// <param name="Used">The mesh's size.</param>
internal readonly record struct TransferJob(
    double[] Positions,
    double[] Masses,
    int Count,
    double[] Sums,
    Vector256<double> FirstCell,
    Extent Used
);
