namespace BlobNotebooks;

/// <summary>
/// The measure solution for c times the Newtonian kernel on a line, with c &gt; 0: points keep
/// their velocities, and stick when they meet.
/// </summary>
/// <remarks>
/// Free flight takes α to Y(α) = α + ct (M/2 − F(α)). Where Y folds, an interval [a, b] of starting
/// points has become one point mass at x, with Y(a) = Y(b) = x and ∫ₐᵇ (Y − x) dα = 0. As ct ρ₀ dα
/// = dα − dY, that x is also the interval's centre of mass.
/// </remarks>
internal sealed class StickyFlow(double c, LineMass line)
    : ReferenceSolution("sticky-particle solution", 1)
{
    // They narrow an interval to 1e-21 of its width, which is below rounding.
    private const int Halvings = 70;

    // The side on which a peak lies is told by looking this share of its bracket to either side.
    private const double SlopeStep = 1e-3;

    private protected override Quantities Follow(
        double time,
        double[] labels,
        Action<RunProgress>? report,
        CancellationToken cancellationToken
    )
    {
        List<Clump> clumps = Clumps(time);
        Trajectory Of(double start)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (clumps.Find(clump => clump.From <= start && start <= clump.To) is { } stuck)
                return new([stuck.Position], [stuck.Velocity], null);
            double velocity = Velocity(start);
            double initial = line.Density(start);
            double jacobian = 1 - c * time * initial;
            double position = start + time * velocity;
            if (jacobian <= 0)
                return new([position], [velocity], Density: null);
            return new(
                [position],
                [velocity],
                Density: initial / jacobian,
                Divergence: -c * initial / jacobian,
                LogCompression: -Math.Log(jacobian)
            );
        }

        return Trajectory.Gather(
            Array.ConvertAll(labels, Of),
            1,
            "some of the points have joined a point mass"
        );
    }

    // The least x in [low, high] at which a condition holds, if it holds from there on.
    private static double Bisect(Func<double, bool> holds, double low, double high)
    {
        for (int step = 0; step < Halvings; step++)
        {
            double middle = (low + high) / 2;
            if (holds(middle))
                high = middle;
            else
                low = middle;
        }

        return high;
    }

    private double Velocity(double start) => c * (line.Total / 2 - line.Below(start));

    // Each rising branch of Y is joined to the last that is still in sight, and hides those whose
    // clumps it would overtake.
    private List<Clump> Clumps(double t)
    {
        double reach = c * t * line.Total;
        double[] turns = [line.Edges[0] - reach, .. Turns(c * t), line.Edges[^1] + reach];
        double Free(double start) => start + t * Velocity(start);
        double[] heights = Array.ConvertAll(turns, Free);

        // Branch k rises from turn 2k to turn 2k + 1. This is the α on it with Y(α) = x.
        double Start(int branch, double x) =>
            Bisect(start => Free(start) >= x, turns[2 * branch], turns[2 * branch + 1]);

        // ∫ₐᵇ (Y − x) dα.
        double Excess(double a, double b, double x) =>
            (b - a) * ((a + b + reach) / 2 - x)
            - c * t * (line.IntegralOfBelow(b) - line.IntegralOfBelow(a));

        Clump Join(int left, int right)
        {
            double[] between = heights[(2 * left + 1)..(2 * right + 1)];
            bool IsPastBalance(double x) => Excess(Start(left, x), Start(right, x), x) <= 0;
            double x = Bisect(IsPastBalance, between.Min(), between.Max());
            double a = Start(left, x);
            double b = Start(right, x);
            return new(left, a, b, x, (Velocity(a) + Velocity(b)) / 2);
        }

        var clumps = new List<Clump>();
        for (int branch = 1; branch < turns.Length / 2; branch++)
        {
            Clump clump = Join(branch - 1, branch);
            while (clumps.Count > 0 && clump.Position <= clumps[^1].Position)
            {
                clump = Join(clumps[^1].LeftBranch, branch);
                clumps.RemoveAt(clumps.Count - 1);
            }

            clumps.Add(clump);
        }

        return clumps;
    }

    // Where Y' = 1 − ct ρ₀ changes sign. A young fold is narrower than a panel, so the peaks of ρ₀
    // are looked at too.
    private IEnumerable<double> Turns(double ct)
    {
        double[] edges = line.Edges;
        double[] samples =
        [
            Math.BitDecrement(edges[0]),
            .. edges.Concat(PeaksOfDensity()).Order(),
            Math.BitIncrement(edges[^1]),
        ];
        bool Folds(double x) => x >= edges[0] && x <= edges[^1] && ct * line.Density(x) > 1;
        foreach ((double before, double after) in samples.Zip(samples.Skip(1)))
        {
            bool foldsAfter = Folds(after);
            if (Folds(before) != foldsAfter)
                yield return Bisect(x => Folds(x) == foldsAfter, before, after);
        }
    }

    private IEnumerable<double> PeaksOfDensity()
    {
        double[] edges = line.Edges;
        double[] values = Array.ConvertAll(edges, line.Density);
        for (int k = 0; k < edges.Length; k++)
        {
            int before = Math.Max(k - 1, 0);
            int after = Math.Min(k + 1, edges.Length - 1);
            bool isHighest = values[k] >= Math.Max(values[before], values[after]);
            bool standsOut = values[k] > Math.Min(values[before], values[after]);
            if (!isHighest || !standsOut)
                continue;

            double step = SlopeStep * (edges[after] - edges[before]);
            bool Falls(double x) => line.Density(x + step) <= line.Density(x - step);
            yield return Bisect(Falls, edges[before], edges[after]);
        }
    }

    private sealed record Clump(
        int LeftBranch,
        double From,
        double To,
        double Position,
        double Velocity
    );
}
