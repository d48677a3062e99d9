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

    public static double Distance(
        int p,
        Particles first,
        Particles second,
        CancellationToken cancellation
    )
    {
        (double[] x, Int128[] supply) = Sorted(first, cancellation);
        (double[] y, Int128[] demand) = Sorted(second, cancellation);
        double width = Math.Max(x[^1], y[^1]) - Math.Min(x[0], y[0]);
        if (width == 0)
            return 0;
        var cost = default(CompensatedSum);
        foreach ((int i, int j, Int128 moved) in InOrder(supply, demand, cancellation))
            cost.Add((double)moved * Geometry.Power(Math.Abs(x[i] - y[j]) / width, p));
        double mean = Math.ScaleB(cost.Value, -Bits);
        return mean >= LeastSureCost
            ? width * Math.Pow(mean, 1.0 / p)
            : WithExactShares(p, first, second, cancellation);
    }

    // Each stretch of the density is integrated against its own particle, as moments about the
    // origin would cancel.
    public static double Distance(
        int p,
        Particles cloud,
        LineMass line,
        CancellationToken cancellation
    )
    {
        (double[] x, Int128[] supply) = Sorted(cloud, cancellation);
        Int128[] demand = Shares.Of(line.PanelMasses, Bits, cancellation);
        var cost = default(CompensatedSum);
        int current = -1;
        Int128 filled = 0;
        double from = 0;
        foreach ((int i, int panel, Int128 moved) in InOrder(supply, demand, cancellation))
        {
            if (panel != current)
            {
                current = panel;
                filled = 0;
                from = line.Edges[panel];
            }

            filled += moved;
            double to = line.Quantile(panel, (double)filled / (double)demand[panel]);

            // |y − xᵢ| has a kink at the particle, which a Gauss rule must not straddle.
            bool hasKink = p == 1 && from < x[i] && x[i] < to;
            if (hasKink)
                cost.Add(line.Moment(from, x[i], x[i], p) + line.Moment(x[i], to, x[i], p));
            else
                cost.Add(line.Moment(from, to, x[i], p));
            from = to;
        }

        return Math.Pow(cost.Value / line.Total, 1.0 / p);
    }

    private static double WithExactShares(
        int p,
        Particles first,
        Particles second,
        CancellationToken cancellation
    )
    {
        (double[] x, double[] firstMasses) = InOrderOfPlace(first);
        (double[] y, double[] secondMasses) = InOrderOfPlace(second);
        (BigInteger[] supply, BigInteger[] demand) = Shares.Exact(firstMasses, secondMasses);
        BigInteger total = Shares.Sum(supply);
        IEnumerable<(double, double)> moves = InOrder(supply, demand, cancellation)
            .Select(move => (Shares.Ratio(move.Moved, total), Math.Abs(x[move.From] - y[move.To])));
        return Shares.PowerMean(p, [.. moves]);
    }

    private static (double[] X, Int128[] Shares) Sorted(
        Particles cloud,
        CancellationToken cancellation
    )
    {
        (double[] x, double[] masses) = InOrderOfPlace(cloud);
        return (x, Shares.Of(masses, Bits, cancellation));
    }

    private static (double[] X, double[] Masses) InOrderOfPlace(Particles cloud)
    {
        double[] x = [.. cloud.Coordinates];
        double[] masses = [.. cloud.Masses];
        Array.Sort(x, masses);
        return (x, masses);
    }

    private static IEnumerable<(int From, int To, T Moved)> InOrder<T>(
        T[] supply,
        T[] demand,
        CancellationToken cancellation
    )
        where T : IBinaryInteger<T>
    {
        T left = supply[0];
        T wanted = demand[0];
        int i = 0;
        int j = 0;
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            T moved = T.Min(left, wanted);
            if (moved > T.Zero)
                yield return (i, j, moved);
            left -= moved;
            wanted -= moved;
            if (T.IsZero(left))
            {
                i++;
                if (i == supply.Length)
                    yield break;
                left = supply[i];
            }
            else
            {
                j++;
                if (j == demand.Length)
                    yield break;
                wanted = demand[j];
            }
        }
    }
}
