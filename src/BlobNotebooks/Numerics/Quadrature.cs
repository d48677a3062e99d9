using System.Runtime.Intrinsics;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace BlobNotebooks;

/// <summary>Adaptive Clenshaw-Curtis quadrature of up to four integrands at once.</summary>
/// <remarks>
/// MathNet's adaptive rules take one integrand, where a convolution has four that share nearly all
/// their work, and they leave out a panel's ends, so that a kink close to an end goes unseen.
/// </remarks>
internal static class Quadrature
{
    private const int Degree = 32;
    private const int MostSplits = 1000;

    // A panel this well resolved whose halves are no better shows the rounding of its integrand.
    private const double NoiseLevel = 1e-10;

    private static readonly double[] Nodes = Chebyshev.Nodes(Degree);
    private static readonly double[] Weights = Chebyshev.Weights(Degree);
    private static readonly double[][] LastCoefficients = Chebyshev.Transform(Degree)[^2..];

    /// <summary>
    /// ∫ f over the panels between successive breaks, to a tolerance relative to ∫ |f|.
    /// </summary>
    public static double Integrate(
        Func<double, double> f,
        ReadOnlySpan<double> breaks,
        double tolerance = 1e-14
    )
    {
        Func<double, Four> first = x => Vector256.CreateScalar(f(x));
        var panels = new List<Panel>();
        for (int k = 1; k < breaks.Length; k++)
        {
            // The sliver between the two sides of an edge holds nothing.
            if (Math.Abs(breaks[k] - breaks[k - 1]) > 2e-14 * Math.Abs(breaks[^1] - breaks[0]))
                panels.Add(new(first, breaks[k - 1], breaks[k]));
        }

        return Integrate(panels, tolerance).Sum[0];
    }

    /// <summary>
    /// ∫ f and ∫ |f| over all panels. The fourth integrand rides along: its error causes no
    /// refinement.
    /// </summary>
    public static (Four Sum, Four Size) Integrate(List<Panel> panels, double tolerance = 1e-14)
    {
        List<Estimate> estimates = panels.ConvertAll(Measure);
        Four size = Four.Zero;
        foreach (Estimate estimate in estimates)
            size += estimate.Size;

        // The list grows as it is walked, so coarse panels are split before fine ones.
        Four sum = Four.Zero;
        int splits = 0;
        for (int k = 0; k < estimates.Count; k++)
        {
            Estimate whole = estimates[k];
            (Func<double, Four> f, double from, double to) = whole.Panel;
            double middle = (from + to) / 2;
            Four unmet =
                Vector256.GreaterThan(whole.Error, tolerance * size)
                & Vector256.Create(-1, -1, -1, 0L).AsDouble();
            if (
                Vector256.ExtractMostSignificantBits(unmet) == 0
                || middle == from
                || middle == to
                || ++splits > MostSplits
            )
            {
                sum += whole.Sum;
                continue;
            }

            Estimate lower = Measure(new(f, from, middle));
            Estimate upper = Measure(new(f, middle, to));
            size += lower.Size + upper.Size - whole.Size;
            Four worthIt =
                Vector256.GreaterThan(whole.Error, NoiseLevel * whole.Size)
                | Vector256.LessThan(3 * (lower.Error + upper.Error), whole.Error);
            if (Vector256.ExtractMostSignificantBits(unmet & worthIt) == 0)
                sum += lower.Sum + upper.Sum;
            else
                estimates.AddRange(lower, upper);
        }

        return (sum, size);
    }

    private static Estimate Measure(Panel panel)
    {
        double middle = (panel.From + panel.To) / 2;
        double half = (panel.To - panel.From) / 2;
        Four sum = Four.Zero;
        Four size = Four.Zero;
        Four odd = Four.Zero;
        Four even = Four.Zero;
        for (int j = 0; j <= Degree; j++)
        {
            Four value = panel.Integrand(
                j == 0 ? panel.To
                : j == Degree ? panel.From
                : middle + half * Nodes[j]
            );
            sum += Weights[j] * value;
            size += Weights[j] * Vector256.Abs(value);
            odd += LastCoefficients[0][j] * value;
            even += LastCoefficients[1][j] * value;
        }

        return new(
            panel,
            half * sum,
            Math.Abs(half) * size,
            2 * Math.Abs(half) * (Vector256.Abs(odd) + Vector256.Abs(even))
        );
    }

    /// <summary>An interval and what to integrate over it.</summary>
    public readonly record struct Panel(Func<double, Four> Integrand, double From, double To);

    private readonly record struct Estimate(Panel Panel, Four Sum, Four Size, Four Error);
}
