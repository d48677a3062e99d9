namespace BlobNotebooks;

/// <summary>Chebyshev series Σ c[k] T_k(x) on [−1, 1]. MathNet has no Chebyshev basis.</summary>
internal static class Chebyshev
{
    private const int ProbeDegree = 32;
    private static readonly double[] ProbeNodes = Nodes(ProbeDegree);
    private static readonly double[][] ProbeTransform = Transform(ProbeDegree);

    /// <summary>The degree + 1 extreme points cos(πj/degree), from 1 down to −1.</summary>
    public static double[] Nodes(int degree) =>
        [
            .. Enumerable
                .Range(0, degree + 1)
                .Select(j => double.SinPi((degree - 2.0 * j) / (2 * degree))),
        ];

    /// <summary>The matrix that turns values at <see cref="Nodes"/> into coefficients.</summary>
    public static double[][] Transform(int degree)
    {
        double Halved(int k) => k == 0 || k == degree ? 0.5 : 1;

        // cₖ = (2/n) Σⱼ fⱼ cos(πjk/n), with the first and last of both j and k halved.
        double Entry(int k, int j)
        {
            double cosine = double.CosPi(j * k % (2 * degree) / (double)degree);
            return 2 * Halved(j) * Halved(k) * cosine / degree;
        }

        IEnumerable<int> indices = Enumerable.Range(0, degree + 1);
        double[] Row(int k) => [.. indices.Select(j => Entry(k, j))];
        return [.. indices.Select(Row)];
    }

    /// <summary>
    /// The Clenshaw-Curtis weights that integrate over [−1, 1] from values at <see cref="Nodes"/>.
    /// </summary>
    public static double[] Weights(int degree)
    {
        // ∫ T₂ₖ = 2/(1 − 4k²), and the odd terms integrate to 0. The smallest are added first.
        double[][] transform = Transform(degree);
        var weights = new double[degree + 1];
        for (int j = 0; j <= degree; j++)
        {
            for (int k = degree / 2; k >= 0; k--)
                weights[j] += transform[2 * k][j] * 2 / (1 - 4.0 * k * k);
        }

        return weights;
    }

    /// <summary>The series that interpolates values at <see cref="Nodes"/>.</summary>
    public static double[] Interpolate(double[][] transform, ReadOnlySpan<double> values)
    {
        // Taking the middle value out first keeps its rounding from the small, high coefficients.
        double middle = values[values.Length / 2];
        var series = new double[values.Length];
        for (int k = 0; k < series.Length; k++)
        {
            for (int j = 0; j < values.Length; j++)
                series[k] += transform[k][j] * (values[j] - middle);
        }

        series[0] += middle;
        return series;
    }

    /// <summary>Clenshaw's recurrence, bₖ = cₖ + 2x bₖ₊₁ − bₖ₊₂.</summary>
    public static double Evaluate(ReadOnlySpan<double> series, double x)
    {
        double next = 0;
        double afterNext = 0;
        for (int k = series.Length - 1; k > 0; k--)
        {
            double current = double.MultiplyAddEstimate(2 * x, next, series[k] - afterNext);
            afterNext = next;
            next = current;
        }

        return series[0] - afterNext + x * next;
    }

    /// <summary>
    /// Σ |c[k]| from k = first on, which bounds the error of leaving those terms out.
    /// </summary>
    public static double Tail(ReadOnlySpan<double> series, int first)
    {
        double sum = 0;
        foreach (double coefficient in series[first..])
            sum += Math.Abs(coefficient);
        return sum;
    }

    /// <summary>
    /// The last coefficients of a function's series on an interval, which show its noise or its
    /// kinks; and the sum of all.
    /// </summary>
    public static (double Tail, double Size) Roughness(
        Func<double, double> f,
        double from,
        double to
    )
    {
        double[] values = Array.ConvertAll(ProbeNodes, x => f(from + (to - from) * (x + 1) / 2));
        double[] series = Interpolate(ProbeTransform, values);
        return (Tail(series, ProbeDegree - 4), Tail(series, 0));
    }

    public static double[] Derivative(ReadOnlySpan<double> series)
    {
        var result = new double[series.Length + 1];
        for (int k = series.Length - 1; k > 0; k--)
            result[k - 1] = result[k + 1] + 2 * k * series[k];
        result[0] /= 2;
        return result[..Math.Max(1, series.Length - 1)];
    }

    /// <summary>The antiderivative that vanishes at −1.</summary>
    public static double[] Integral(ReadOnlySpan<double> series)
    {
        var result = new double[series.Length + 1];
        for (int k = 1; k < result.Length; k++)
        {
            // Cₖ = (cₖ₋₁ − cₖ₊₁)/2k, where c₀ counts twice.
            double before = k == 1 ? 2 * series[0] : series[k - 1];
            double after = k + 1 < series.Length ? series[k + 1] : 0;
            result[k] = (before - after) / (2 * k);
        }

        result[0] = -Evaluate(result, -1);
        return result;
    }

    /// <summary>The same polynomial in powers of x/2, which runs over [−½, ½].</summary>
    public static double[] ToPowersOfHalf(ReadOnlySpan<double> series)
    {
        var powers = new double[series.Length];
        double[] previous = new double[series.Length + 1];
        double[] current = new double[series.Length + 1];
        current[0] = 1;
        for (int k = 0; k < series.Length; k++)
        {
            for (int j = 0; j <= k; j++)
                powers[j] += series[k] * current[j];

            // With y = x/2: T₁ = 2y and T_(k+1) = 4y T_k − T_(k−1).
            int factor = k == 0 ? 2 : 4;
            for (int j = 0; j <= k + 1; j++)
            {
                double raised = j > 0 ? factor * current[j - 1] : 0;
                previous[j] = raised - previous[j];
            }

            (previous, current) = (current, previous);
        }

        return powers;
    }
}
