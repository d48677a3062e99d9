using System.Numerics;

namespace BlobNotebooks;

/// <summary>
/// Transport on a line, where the best plan keeps the order of the mass: W_p is the L^p distance of
/// the quantile functions.
/// </summary>
internal static class LineTransport
{
    private const int Bits = 126;

    // The rounding of the shares may carry 2^(−126) a point across the whole width. Below this
    // cost, that could show.
    private static readonly double LeastSureCost = Math.ScaleB(1, -60);

    public static double Distance(int p, Particles first, Particles second)
    {
        ((double[] x, Int128[] supply), (double[] y, Int128[] demand)) = (
            Sorted(first),
            Sorted(second)
        );
        double width = Math.Max(x[^1], y[^1]) - Math.Min(x[0], y[0]);
        if (width == 0)
            return 0;
        var cost = default(CompensatedSum);
        foreach ((int i, int j, Int128 moved) in InOrder(supply, demand))
            cost.Add((double)moved * Geometry.Power(Math.Abs(x[i] - y[j]) / width, p));
        double mean = Math.ScaleB(cost.Value, -Bits);
        return mean >= LeastSureCost
            ? width * Math.Pow(mean, 1.0 / p)
            : WithExactShares(p, first, second);
    }

    // Each stretch of the density is integrated against its own particle, as moments about the
    // origin would cancel.
    public static double Distance(int p, Particles cloud, LineMass line)
    {
        (double[] x, Int128[] supply) = Sorted(cloud);
        Int128[] demand = Shares.Of(line.PanelMasses, Bits);
        var cost = default(CompensatedSum);
        (int current, Int128 filled, double from) = (-1, 0, 0);
        foreach ((int i, int panel, Int128 moved) in InOrder(supply, demand))
        {
            if (panel != current)
                (current, filled, from) = (panel, 0, line.Edges[panel]);
            filled += moved;
            double to = line.Quantile(panel, (double)filled / (double)demand[panel]);
            double kink = x[i];
            cost.Add(
                p == 1 && from < kink && kink < to
                    ? line.Moment(from, kink, kink, p) + line.Moment(kink, to, kink, p)
                    : line.Moment(from, to, kink, p)
            );
            from = to;
        }

        return Math.Pow(cost.Value / line.Total, 1.0 / p);
    }

    private static double WithExactShares(int p, Particles first, Particles second)
    {
        (double[] x, double[] firstMasses) = InOrderOfPlace(first);
        (double[] y, double[] secondMasses) = InOrderOfPlace(second);
        (BigInteger[] supply, BigInteger[] demand) = Shares.Exact(firstMasses, secondMasses);
        BigInteger total = Shares.Sum(supply);
        IEnumerable<(double, double)> moves = InOrder(supply, demand)
            .Select(move => (Shares.Ratio(move.Moved, total), Math.Abs(x[move.From] - y[move.To])));
        return Shares.PowerMean(p, [.. moves]);
    }

    private static (double[] X, Int128[] Shares) Sorted(Particles cloud)
    {
        (double[] x, double[] masses) = InOrderOfPlace(cloud);
        return (x, Shares.Of(masses, Bits));
    }

    private static (double[] X, double[] Masses) InOrderOfPlace(Particles cloud)
    {
        double[] x = [.. cloud.Coordinates];
        double[] masses = [.. cloud.Masses];
        Array.Sort(x, masses);
        return (x, masses);
    }

    private static IEnumerable<(int From, int To, T Moved)> InOrder<T>(T[] supply, T[] demand)
        where T : IBinaryInteger<T>
    {
        (T left, T wanted) = (supply[0], demand[0]);
        int i = 0;
        int j = 0;
        while (true)
        {
            T moved = T.Min(left, wanted);
            if (moved > T.Zero)
                yield return (i, j, moved);
            (left, wanted) = (left - moved, wanted - moved);
            if (T.IsZero(left) ? ++i == supply.Length : ++j == demand.Length)
                yield break;
            (left, wanted) = T.IsZero(left) ? (supply[i], wanted) : (left, demand[j]);
        }
    }
}
