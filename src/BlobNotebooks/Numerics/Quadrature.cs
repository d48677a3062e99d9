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

    // Halves are better than their whole if together they have less than a third of its error.
    private const double LeastGain = 3;

    // A panel below this share of the interval lies between the two sides of an edge, and holds
    // nothing.
    private const double Sliver = 2e-14;

    // One bit for each of the first three integrands.
    private const uint Refining = 0b0111;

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
            double width = Math.Abs(breaks[k] - breaks[k - 1]);
            if (width > Sliver * Math.Abs(breaks[^1] - breaks[0]))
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
            uint unmet = Exceeding(whole.Error, tolerance * size) & Refining;
            bool canSplit = middle != from && middle != to && splits < MostSplits;
            if (unmet == 0 || !canSplit)
            {
                sum += whole.Sum;
                continue;
            }

            splits++;
            Estimate lower = Measure(new(f, from, middle));
            Estimate upper = Measure(new(f, middle, to));
            size += lower.Size + upper.Size - whole.Size;
            uint aboveNoise = Exceeding(whole.Error, NoiseLevel * whole.Size);
            uint improved = Exceeding(whole.Error, LeastGain * (lower.Error + upper.Error));
            bool isOnlyNoise = (unmet & (aboveNoise | improved)) == 0;
            if (isOnlyNoise)
                sum += lower.Sum + upper.Sum;
            else
                estimates.AddRange(lower, upper);
        }

        return (sum, size);
    }

    // One bit for each integrand, set where the first is greater than the second.
    private static uint Exceeding(Four first, Four second) =>
        Vector256.GreaterThan(first, second).ExtractMostSignificantBits();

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
            // The ends are taken as they were given, since rounding could carry them over an edge.
            double x = j switch
            {
                0 => panel.To,
                Degree => panel.From,
                _ => middle + half * Nodes[j],
            };
            Four value = panel.Integrand(x);
            sum += Weights[j] * value;
            size += Weights[j] * Vector256.Abs(value);
            odd += LastCoefficients[0][j] * value;
            even += LastCoefficients[1][j] * value;
        }

        // The last two coefficients of the series estimate the error.
        Four error = 2 * Math.Abs(half) * (Vector256.Abs(odd) + Vector256.Abs(even));
        return new(panel, half * sum, Math.Abs(half) * size, error);
    }

    /// <summary>An interval and what to integrate over it.</summary>
    public readonly record struct Panel(Func<double, Four> Integrand, double From, double To);

    private readonly record struct Estimate(Panel Panel, Four Sum, Four Size, Four Error);
}
