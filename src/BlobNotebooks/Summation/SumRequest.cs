namespace BlobNotebooks;

/// <summary>
/// The points of one sum: first the sources, then the targets, which have no mass.
/// </summary>
/// <param name="Positions">As [axis * Count + i].</param>
/// <param name="Masses">Those of the sources.</param>
/// <param name="Count">The number of sources and targets together.</param>
/// <param name="Box">The box around them all.</param>
/// <param name="IsForTargetsOnly">Whether the sums at the sources may be left out.</param>
internal readonly record struct SumRequest(
    double[] Positions,
    double[] Masses,
    int Count,
    Box Box,
    bool IsForTargetsOnly
)
{
    public int SourceCount => Masses.Length;

    public int TargetCount => Count - SourceCount;

    /// <summary>The number of pairs, with two sources counted as one pair.</summary>
    public double Pairs =>
        SourceCount * (IsForTargetsOnly ? TargetCount : Count - SourceCount / 2.0);
}
