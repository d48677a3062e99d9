using System.Numerics;

namespace BlobNotebooks;

/// <summary>
/// W_p in 2-D and 3-D, also for clouds that are far wider than the distance between them. The
/// network simplex rounds its costs relative to the whole width. So groups that lie far apart, and
/// exchange no mass, are each solved alone.
/// </summary>
internal static class GroupedTransport
{
    // The relative error from which groups are solved alone.
    private const double Negligible = 1e-14;

    // The error, beside the distance or the bulk of the points, from which a result is refused.
    private const double Tolerable = 1e-7;

    public static double Distance(
        int p,
        Particles first,
        Particles second,
        CancellationToken cancellationToken
    )
    {
        first = WithMass(first);
        second = WithMass(second);
        TransportPlan plan = NetworkSimplex.Plan(p, first, second, cancellationToken);

        // An error r² in W₂² is at most r²/W₂ in W₂, and never more than r.
        double error = plan.Resolution;
        if (p == 2)
            error *= Math.Min(1, plan.Resolution / plan.Distance);
        if (plan.Resolution == 0 || error <= Negligible * plan.Distance)
            return plan.Distance;

        // A plan that moves mass farther than this loses more on that move than it can gain on all
        // others.
        double gap = 2 * (first.Count + second.Count) * plan.LongestMove;
        Particles both = new(
            Points.Join(first.Coordinates, second.Coordinates, first.Dimension),
            [.. first.Masses, .. second.Masses]
        );
        if (ByGroups(p, both, first.Count, gap, cancellationToken) is { } distance)
            return distance;
        if (error <= Tolerable * Math.Max(plan.Distance, BulkRadius(both)))
            return plan.Distance;
        throw new ArgumentException(
            "The clouds are too wide for their Wasserstein distance: "
                + $"it comes to {Text.Short(plan.Distance)}, "
                + "but rounding relative to their width may change that by "
                + $"{Text.Short(error, 2)}. Leave out the far points."
        );
    }

    // Null if there is one group only, or if one holds another share of the first cloud than of the
    // second.
    private static double? ByGroups(
        int p,
        Particles both,
        int firstCount,
        double gap,
        CancellationToken cancellationToken
    )
    {
        int[] labels = Link(both, gap);
        int[][] groups =
        [
            .. Enumerable
                .Range(0, both.Count)
                .GroupBy(i => labels[i])
                .Select(group => group.ToArray()),
        ];
        (BigInteger[] supply, BigInteger[] demand) = Shares.Exact(
            both.Masses[..firstCount],
            both.Masses[firstCount..]
        );
        int[] Sources(int[] group) => Array.FindAll(group, i => i < firstCount);
        int[] Sinks(int[] group) => Array.FindAll(group, i => i >= firstCount);
        BigInteger Supply(int[] group) => Shares.Sum(Sources(group).Select(i => supply[i]));
        BigInteger Demand(int[] group) =>
            Shares.Sum(Sinks(group).Select(i => demand[i - firstCount]));
        if (groups.Length == 1 || groups.Any(group => Supply(group) != Demand(group)))
            return null;

        BigInteger total = Shares.Sum(supply);
        double Within(int[] group) =>
            Distance(p, Part(both, Sources(group)), Part(both, Sinks(group)), cancellationToken);
        return Shares.PowerMean(
            p,
            [.. groups.Select(group => (Shares.Ratio(Supply(group), total), Within(group)))]
        );
    }

    // Lengths are in units of the width, so that their squares neither overflow nor underflow.
    private static int[] Link(Particles cloud, double gap)
    {
        IReadOnlyList<double>[] axes = [.. cloud.Position.Where(axis => axis.Max() > axis.Min())];
        double unit = Magnitudes.PowerOfTwo(axes.Max(axis => axis.Max() - axis.Min()));
        return SingleLinkage.Groups(
            [.. axes.Select(axis => axis.Select(x => x / unit).ToArray())],
            gap / unit
        );
    }

    // Half of the points lie within this distance of their median.
    private static double BulkRadius(Particles cloud)
    {
        double Median(IEnumerable<double> values) => values.Order().ElementAt(cloud.Count / 2);
        double[] middle = [.. cloud.Position.Select(Median)];
        double FromMiddle(int i) => Geometry.Distance(Column.Point(cloud.Position, i), middle);
        return Median(Enumerable.Range(0, cloud.Count).Select(FromMiddle));
    }

    private static Particles WithMass(Particles cloud) =>
        Part(cloud, [.. Enumerable.Range(0, cloud.Count).Where(i => cloud.Masses[i] > 0)]);

    private static Particles Part(Particles cloud, int[] members) =>
        new(
            [.. cloud.Position.SelectMany(axis => members.Select(i => axis[i]))],
            [.. members.Select(i => cloud.Masses[i])]
        );
}
