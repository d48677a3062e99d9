using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// Finds how many of a series' smallest coefficients may be left out. No Chebyshev polynomial
/// exceeds 1, so the error is at most the sum of their sizes.
/// </summary>
/// <param name="allowed">The error allowed in each component.</param>
internal sealed class Pruning(Vector256<double> allowed)
{
    // Sizes, as fractions of the allowed error, are counted in four bins to an octave. The lowest
    // bin takes all that are smaller, and the highest all that are too large to leave out.
    private const int BinBits = 2;
    private const int Octaves = 40;
    private const int Bins = Octaves << BinBits;
    private const long FirstBin = (long)(Cell.One >> (52 - BinBits)) - Bins;

    private readonly double[] totals = new double[4 * (Bins + 1)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Count(Vector256<double> coefficient, int times = 1)
    {
        Vector256<double> sizes = Vector256.Abs(coefficient) / allowed;
        Count(0, sizes[0], times);
        Count(1, sizes[1], times);
        Count(2, sizes[2], times);
        Count(3, sizes[3], times);
    }

    /// <summary>For each component, the size below which coefficients may be left out.</summary>
    public Vector256<double> Cut() => allowed * Vector256.Create(Cut(0), Cut(1), Cut(2), Cut(3));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Count(int component, double size, int times)
    {
        long bin = Math.Min(Math.Max(Cell.IndexOf(size, BinBits) - FirstBin, 0), Bins);
        totals[4 * bin + component] += times * size;
    }

    private double Cut(int component)
    {
        double total = 0;
        for (int bin = 0; bin < Bins; bin++)
        {
            total += totals[4 * bin + component];
            if (total > 1)
                return bin == 0 ? 0 : Cell.Start(FirstBin + bin, BinBits);
        }

        return 1;
    }
}
