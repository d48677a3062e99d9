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
        return
        [
            .. Enumerable
                .Range(0, degree + 1)
                .Select(k =>
                    Enumerable
                        .Range(0, degree + 1)
                        .Select(j =>
                            2
                            * Halved(j)
                            * Halved(k)
                            * double.CosPi(j * k % (2 * degree) / (double)degree)
                            / degree
                        )
                        .ToArray()
                ),
        ];
    }

    /// <summary>
    /// The Clenshaw-Curtis weights that integrate over [−1, 1] from values at <see cref="Nodes"/>.
    /// </summary>
    public static double[] Weights(int degree)
    {
        double[][] transform = Transform(degree);
        return
        [
            .. Enumerable
                .Range(0, degree + 1)
                .Select(j =>
                    Enumerable
                        .Range(0, degree / 2 + 1)
                        .Reverse()
                        .Sum(k => transform[2 * k][j] * 2 / (1 - 4.0 * k * k))
                ),
        ];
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

    /// <summary>Clenshaw's recurrence.</summary>
    public static double Evaluate(ReadOnlySpan<double> series, double x)
    {
        double next = 0;
        double afterNext = 0;
        for (int k = series.Length - 1; k > 0; k--)
        {
            (next, afterNext) = (
                double.MultiplyAddEstimate(2 * x, next, series[k] - afterNext),
                next
            );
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
            result[k] =
                ((k == 1 ? 2 : 1) * series[k - 1] - (k + 1 < series.Length ? series[k + 1] : 0))
                / (2 * k);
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
            for (int j = 0; j <= k + 1; j++)
                previous[j] = (j > 0 ? (k == 0 ? 2 : 4) * current[j - 1] : 0) - previous[j];
            (previous, current) = (current, previous);
        }

        return powers;
    }
}
