using MathNet.Numerics.Integration;

namespace BlobNotebooks;

/// <summary>
/// How the mass of a density lies along a line, on panels so narrow that one Gauss rule integrates
/// any part of one to rounding.
/// </summary>
/// <remarks>
/// The rule reads the density itself and no interpolant, so that faint tails keep their relative
/// accuracy.
/// </remarks>
internal sealed class LineMass
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 8);
    private static readonly double[] Nodes = Rule.Abscissas;
    private static readonly double[] Weights = Rule.Weights;

    private readonly InitialDensity density;
    private readonly double[] below;
    private readonly double[] belowIntegral;

    public LineMass(InitialDensity density)
    {
        this.density = density;
        Edges = FindEdges(density);
        PanelMasses = [.. Edges.Zip(Edges.Skip(1), (a, b) => Moment(a, b, a, 0))];
        (below, belowIntegral) = (new double[Edges.Length], new double[Edges.Length]);
        CompensatedSum mass = default;
        CompensatedSum integral = default;
        for (int k = 0; k < PanelMasses.Length; k++)
        {
            integral.Add(
                mass.Value * (Edges[k + 1] - Edges[k])
                    + Moment(Edges[k], Edges[k + 1], Edges[k + 1], 1)
            );
            mass.Add(PanelMasses[k]);
            (below[k + 1], belowIntegral[k + 1]) = (mass.Value, integral.Value);
        }

        double expected = density.Integral(1);
        if (!(Math.Abs(Total - expected) < 1e-9 * Total))
        {
            throw new InvalidOperationException(
                $"The density {density} has no mass or is too rough to integrate: two rules give {Text.Exact(Total)} and {Text.Exact(expected)}."
            );
        }
    }

    /// <summary>The ends of the panels, in increasing order.</summary>
    public double[] Edges { get; }

    public double[] PanelMasses { get; }

    public double Total => below[^1];

    public double Density(double x) => density.At([x]);

    /// <summary>F(x), the mass to the left of x.</summary>
    public double Below(double x)
    {
        int k = Panel(x);
        return k < 0 ? 0 : below[k] + (x < Edges[^1] ? Moment(Edges[k], x, x, 0) : 0);
    }

    /// <summary>∫ F up to x.</summary>
    public double IntegralOfBelow(double x)
    {
        int k = Panel(x);
        return k < 0
            ? 0
            : belowIntegral[k]
                + below[k] * (x - Edges[k])
                + (x < Edges[^1] ? Moment(Edges[k], x, x, 1) : 0);
    }

    /// <summary>
    /// ∫ |x − centre|^power ρ over part of one panel, which for power 1 must lie to one side of the
    /// centre.
    /// </summary>
    public double Moment(double from, double to, double centre, int power)
    {
        double sum = 0;
        double width = to - from;
        for (int k = 0; k < Nodes.Length; k++)
        {
            sum +=
                Weights[k]
                * Density(from + width * Nodes[k])
                * Geometry.Power(Math.Abs(from - centre + width * Nodes[k]), power);
        }

        return width * sum;
    }

    /// <summary>
    /// The point of a panel with a share of its mass to the left, by Newton's method within a
    /// bracket.
    /// </summary>
    public double Quantile(int panel, double share)
    {
        double start = Edges[panel];
        double low = start;
        double high = Edges[panel + 1];
        double width = high - low;
        double x = start + share * width;
        if (share >= 1)
            return high;
        while (true)
        {
            double excess = Moment(start, x, x, 0) - share * PanelMasses[panel];
            double step = excess == 0 ? 0 : excess / Density(x);
            double next = x - step;
            (low, high) = excess > 0 ? (low, x) : (x, high);
            if (Math.Abs(step) <= 1e-9 * width)
                return Math.Clamp(next, low, high);
            x = low < next && next < high ? next : (low + high) / 2;
            if (x == low || x == high)
                return x;
        }
    }

    private static double[] FindEdges(InitialDensity density)
    {
        double[] knots = [.. density.EdgesOnLine().Distinct().Order()];
        IEnumerable<double> Inside(double from, double to)
        {
            // A neighbour's value reaches over a knot by the tolerance of its edge, and the
            // rounding of x is noise in the density.
            double overreach = Math.Max(
                Densities.EdgeTolerance * (knots[^1] - knots[0]),
                Densities.BlurAbout([from, to])
            );
            double margin = Math.Min(2 * overreach, (to - from) / 4);
            double noise = 1e-13 + 4e-15 * Math.Abs(from + to) / (to - from);
            return new PiecewiseChebyshev(x => density.At([x]), [from + margin, to - margin], noise)
                .Breaks.Skip(1)
                .SkipLast(1);
        }

        double[] breaks =
        [
            knots[0],
            .. knots
                .Zip(knots.Skip(1))
                .SelectMany(span => Inside(span.First, span.Second).Append(span.Second)),
        ];
        int parts = Math.Clamp(16384 / breaks.Length, 4, 512);
        return
        [
            .. breaks
                .Zip(breaks.Skip(1))
                .SelectMany(piece =>
                    Enumerable
                        .Range(0, parts)
                        .Select(k => piece.First + (piece.Second - piece.First) * k / parts)
                )
                .Append(breaks[^1])
                .Distinct(),
        ];
    }

    private int Panel(double x) =>
        Array.BinarySearch(Edges, x) is var found && found < 0 ? ~found - 1 : found;
}
