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
    // The panels' total and the density's own integral must agree to this share.
    private const double MassTolerance = 1e-9;

    // In panels. Newton's error is about the square of its last step, which is then below rounding.
    private const double LastNewtonStep = 1e-9;

    // The noise in a density: of its own formula, and from the rounding of x.
    private const double FormulaNoise = 1e-13;
    private const double PositionNoise = 4e-15;

    // Each smooth piece is cut into equal panels, about so many in all.
    private const int WantedPanels = 16384;
    private const int FewestPerPiece = 4;
    private const int MostPerPiece = 512;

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
        below = new double[Edges.Length];
        belowIntegral = new double[Edges.Length];
        CompensatedSum mass = default;
        CompensatedSum integral = default;
        for (int k = 0; k < PanelMasses.Length; k++)
        {
            // ∫ₐᵇ F = F(a) (b − a) + ∫ₐᵇ (b − x) ρ.
            double a = Edges[k];
            double b = Edges[k + 1];
            integral.Add(mass.Value * (b - a) + Moment(a, b, b, 1));
            mass.Add(PanelMasses[k]);
            below[k + 1] = mass.Value;
            belowIntegral[k + 1] = integral.Value;
        }

        double expected = density.Integral(1);
        bool rulesAgree = Math.Abs(Total - expected) < MassTolerance * Total;
        if (!rulesAgree)
        {
            throw new InvalidOperationException(
                $"The density {density} has no mass or is too rough to integrate: "
                    + $"two rules give {Text.Exact(Total)} and {Text.Exact(expected)}."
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
        if (k < 0)
            return 0;
        double inPanel = x < Edges[^1] ? Moment(Edges[k], x, x, 0) : 0;
        return below[k] + inPanel;
    }

    /// <summary>∫ F up to x.</summary>
    public double IntegralOfBelow(double x)
    {
        int k = Panel(x);
        if (k < 0)
            return 0;
        double inPanel = x < Edges[^1] ? Moment(Edges[k], x, x, 1) : 0;
        return belowIntegral[k] + below[k] * (x - Edges[k]) + inPanel;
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
            double step = width * Nodes[k];
            double arm = Math.Abs(from - centre + step);
            sum += Weights[k] * Density(from + step) * Geometry.Power(arm, power);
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
            if (excess > 0)
                high = x;
            else
                low = x;
            if (Math.Abs(step) <= LastNewtonStep * width)
                return Math.Clamp(next, low, high);
            bool isInBracket = low < next && next < high;
            x = isInBracket ? next : (low + high) / 2;
            if (x == low || x == high)
                return x;
        }
    }

    private static double[] FindEdges(InitialDensity density)
    {
        List<double> breaks = SmoothPieces(density);
        int parts = Math.Clamp(WantedPanels / breaks.Count, FewestPerPiece, MostPerPiece);
        var edges = new List<double>();
        foreach ((double from, double to) in breaks.Zip(breaks.Skip(1)))
        {
            for (int k = 0; k < parts; k++)
                edges.Add(from + (to - from) * k / parts);
        }

        edges.Add(breaks[^1]);
        return [.. edges.Distinct()];
    }

    // The density's own knots, and between them the ends of the pieces that a series resolves.
    private static List<double> SmoothPieces(InitialDensity density)
    {
        double[] knots = [.. density.EdgesOnLine().Distinct().Order()];
        double edgeTolerance = Densities.EdgeTolerance * (knots[^1] - knots[0]);
        List<double> breaks = [knots[0]];
        foreach ((double from, double to) in knots.Zip(knots.Skip(1)))
        {
            // A neighbour's value reaches over a knot by the tolerance of its edge.
            double overreach = Math.Max(edgeTolerance, Densities.BlurAbout([from, to]));
            double margin = Math.Min(2 * overreach, (to - from) / 4);
            double noise = FormulaNoise + PositionNoise * Math.Abs(from + to) / (to - from);
            var series = new PiecewiseChebyshev(
                x => density.At([x]),
                [from + margin, to - margin],
                noise
            );
            breaks.AddRange(series.Breaks.Skip(1).SkipLast(1));
            breaks.Add(to);
        }

        return breaks;
    }

    private int Panel(double x) => Intervals.Holding(Array.BinarySearch(Edges, x));
}
