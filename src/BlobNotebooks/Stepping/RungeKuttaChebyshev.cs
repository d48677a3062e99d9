namespace BlobNotebooks;

/// <summary>
/// The stabilised explicit method RKC of Sommeijer, Shampine and Verwer, of order 2. With s stages
/// it is stable for real eigenvalues down to −0.65 s²/step, which suits a gradient flow, whose
/// Jacobian is similar to a symmetric matrix.
/// </summary>
internal sealed class RungeKuttaChebyshev(IOdeSystem system, double tolerance) : StepMethod(system)
{
    private const double Damping = 2.0 / 13;
    private const double StagesSquaredPerReach = 1.54;

    // Rounding grows like the square of the stage count.
    private readonly int mostStages = (int)Math.Clamp(Math.Sqrt(tolerance / 2e-15), 4, 400);
    private readonly double[] first = new double[system.Size];
    private readonly double[] second = new double[system.Size];

    public override int Order => 2;

    /// <summary>A bound on the Jacobian's eigenvalues, which sets the number of stages.</summary>
    public double SpectralRadius { get; set; }

    public double LongestStep =>
        (mostStages * mostStages - 1) / (StagesSquaredPerReach * SpectralRadius);

    public int StagesFor(double step) =>
        (int)Math.Min(mostStages, 1 + Math.Sqrt(1 + StagesSquaredPerReach * step * SpectralRadius));

    public override double Attempt(
        double[] state,
        double[] rate,
        double step,
        double[] next,
        double[] nextRate
    )
    {
        int stages = StagesFor(step);
        double w0 = 1 + Damping / (stages * stages);
        Span<double> a = stackalloc double[stages + 1];
        Span<double> b = stackalloc double[stages + 1];
        double w1 = Coefficients(w0, a, b);

        // The recurrence runs on the increments Y_j − Y_0, which keeps the state's rounding out of
        // it.
        double[] last = first;
        double[] beforeLast = second;
        for (int i = 0; i < state.Length; i++)
        {
            (beforeLast[i], last[i]) = (0, b[1] * w1 * step * rate[i]);
            next[i] = state[i] + last[i];
        }

        for (int j = 2; j <= stages; j++)
        {
            System.Rate(next, nextRate);
            double mu = 2 * w0 * b[j] / b[j - 1];
            double nu = -b[j] / b[j - 2];
            double push = 2 * w1 * step * b[j] / b[j - 1];
            double lag = a[j - 1];
            for (int i = 0; i < state.Length; i++)
            {
                beforeLast[i] =
                    mu * last[i] + nu * beforeLast[i] + push * (nextRate[i] - lag * rate[i]);
                next[i] = state[i] + beforeLast[i];
            }

            (last, beforeLast) = (beforeLast, last);
        }

        System.Rate(next, nextRate);
        for (int i = 0; i < state.Length; i++)
            last[i] = 0.4 * step * (rate[i] + nextRate[i]) - 0.8 * last[i];
        return ScaledSize(last, state, next, tolerance);
    }

    /// <summary>
    /// Sets <see cref="SpectralRadius"/> by the power method on differences of the rate. It starts
    /// from fixed noise and not from the last eigenvector, so that a saved run needs nothing but
    /// its state to resume.
    /// </summary>
    public void MeasureSpectralRadius(double[] state, double[] rate, int leastIterations)
    {
        const double Margin = 1.2;
        int size = System.CoupledSize;
        double[] probe = first;
        double[] response = second;
        double length = 1e-7 * Enumerable.Range(0, size).Average(i => System.Unit(i, state[i]));
        double radius = 0;
        state.CopyTo(probe, 0);

        // The noise is added to the rate, and must not be lost in its rounding.
        double fastest = Enumerable.Range(0, size).Max(i => Math.Abs(rate[i]));
        double loudness = Magnitudes.UnitFor(fastest);
        for (int i = 0; i < size; i++)
            response[i] = rate[i] + Math.Max(1, loudness) * Math.Sin((i + 1.0) * (i + 1.0));
        for (int iteration = 0; iteration < 50; iteration++)
        {
            double change = Geometry.Distance(response.AsSpan(0, size), rate.AsSpan(0, size));
            double previous = radius;
            radius = iteration > 0 ? change / length : 0;
            if (
                !(change > 0)
                || (iteration >= leastIterations && Math.Abs(radius - previous) <= 0.01 * radius)
            )
            {
                break;
            }

            for (int i = 0; i < size; i++)
                probe[i] = state[i] + (response[i] - rate[i]) * (length / change);
            System.Rate(probe, response);
        }

        SpectralRadius = double.IsFinite(radius) ? Margin * radius : SpectralRadius;
    }

    // b_j = T_j''/T_j'² and a_j = 1 − b_j T_j at w0; returns w1 = T_s'/T_s''.
    private static double Coefficients(double w0, Span<double> a, Span<double> b)
    {
        (double Value, double Slope, double Curvature) before = (1, 0, 0),
            t = (w0, 1, 0);
        b[0] = b[1] = 1 / (4 * w0 * w0);
        a[1] = 1 - b[1] * w0;
        for (int j = 2; j < b.Length; j++)
        {
            (before, t) = (
                t,
                (
                    2 * w0 * t.Value - before.Value,
                    2 * w0 * t.Slope - before.Slope + 2 * t.Value,
                    2 * w0 * t.Curvature - before.Curvature + 4 * t.Slope
                )
            );
            b[j] = t.Curvature / (t.Slope * t.Slope);
            a[j] = 1 - b[j] * t.Value;
        }

        return t.Slope / t.Curvature;
    }
}
