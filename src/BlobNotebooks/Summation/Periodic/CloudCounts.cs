namespace BlobNotebooks;

/// <summary>
/// All that a plan knows of a cloud. Its widths are along the open axes, and are rounded up so that
/// they seldom change.
/// </summary>
/// <param name="Sources">The points with mass.</param>
/// <param name="Targets">The points at which sums are wanted.</param>
/// <param name="OpenWidth">Its diameter.</param>
/// <param name="CrowdWidth">
/// The diameter of an even cloud with as many near pairs. A far outlier does not change it.
/// </param>
internal readonly record struct CloudCounts(
    int Sources,
    int Targets,
    double OpenWidth,
    double CrowdWidth
)
{
    // In periods. Within this, all pairs are about equally near.
    private const double NarrowCloud = 4;

    private const int Samples = 32;

    // On an even line, a quarter of the pairs are nearer than about an eighth of its length.
    private const double WidthOverQuartile = 8;

    public static CloudCounts Of(SumRequest request, PeriodicBox box)
    {
        double period = box.LongestPeriod;
        double RoundedUp(double width, double octavesPerStep)
        {
            double steps = Math.Ceiling(Math.Log2(Math.Max(1, width / period)) / octavesPerStep);
            return period * Math.Pow(2, octavesPerStep * steps);
        }

        double diameter = Math.Sqrt(box.OpenAxes.Sum(axis => Math.Pow(request.Box.Size[axis], 2)));
        double open = RoundedUp(diameter, octavesPerStep: 0.5);
        double crowd =
            open <= NarrowCloud * period
                ? open
                : RoundedUp(WidthOverQuartile * LowerQuartile(request, box), octavesPerStep: 2);
        int targets = request.IsForTargetsOnly ? request.TargetCount : request.Count;
        return new(request.SourceCount, targets, open, Math.Min(open, crowd));
    }

    // Of the distances along the open axes, between some of the sources.
    private static double LowerQuartile(SumRequest request, PeriodicBox box)
    {
        int count = Math.Min(Samples, request.SourceCount);
        double At(int axis, int k) =>
            request.Positions[axis * request.Count + (int)((long)k * request.SourceCount / count)];
        double Distance(int j, int k) =>
            Math.Sqrt(box.OpenAxes.Sum(axis => Math.Pow(At(axis, j) - At(axis, k), 2)));

        double[] distances =
        [
            .. from j in Enumerable.Range(0, count)
            from k in Enumerable.Range(0, j)
            select Distance(j, k),
        ];
        Array.Sort(distances);
        return distances.ElementAtOrDefault(distances.Length / 4);
    }
}
