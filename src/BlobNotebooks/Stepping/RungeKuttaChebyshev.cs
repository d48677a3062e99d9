namespace BlobNotebooks;

/// <summary>
/// The stabilised explicit method RKC of Sommeijer, Shampine and Verwer, of order 2. With s stages
/// it is stable for real eigenvalues down to −0.65 s²/step, which suits a gradient flow, whose
/// Jacobian is similar to a symmetric matrix.
/// </summary>
internal sealed class RungeKuttaChebyshev(IOdeSystem system, double tolerance) : StepMethod(system)
{
    // The authors' values.
    private const double Damping = 2.0 / 13;
    private const double StagesSquaredPerReach = 1.54;

    // Rounding grows like this times the square of the stage count.
    private const double Rounding = 2e-15;

    private readonly int mostStages = (int)Math.Clamp(Math.Sqrt(tolerance / Rounding), 4, 400);
    private readonly double[] first = new double[system.Size];
    private readonly double[] second = new double[system.Size];

    public override int Order => 2;

    /// <summary>A bound on the Jacobian's eigenvalues, which sets the number of stages.</summary>
    public double SpectralRadius { get; set; }

    public double LongestStep =>
        (mostStages * mostStages - 1) / (StagesSquaredPerReach * SpectralRadius);

    public int StagesFor(double step) =>
        (int)Math.Min(mostStages, 1 + Math.Sqrt(1 + StagesSquaredPerReach * step * SpectralRadius));

    public override double Attempt(OdePoint from, double step, OdePoint to)
    {
        (_, double[] state, double[] rate) = from;
        (_, double[] next, double[] nextRate) = to;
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
            beforeLast[i] = 0;
            last[i] = b[1] * w1 * step * rate[i];
            next[i] = state[i] + last[i];
        }

        // The time is one more component, whose rate is 1.
        double elapsed = b[1] * w1 * step;
        double elapsedBefore = 0;
        for (int j = 2; j <= stages; j++)
        {
            System.Rate(from.Time + elapsed, next, nextRate);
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

            elapsedBefore = mu * elapsed + nu * elapsedBefore + push * (1 - lag);
            (elapsed, elapsedBefore) = (elapsedBefore, elapsed);
            (last, beforeLast) = (beforeLast, last);
        }

        // The error is estimated as (6 h (f₀ + f₁) − 12 (y₁ − y₀))/15.
        System.Rate(to.Time, next, nextRate);
        for (int i = 0; i < state.Length; i++)
            last[i] = 0.4 * step * (rate[i] + nextRate[i]) - 0.8 * last[i];
        return ScaledSize(last, state, next, tolerance);
    }

    /// <summary>
    /// Sets <see cref="SpectralRadius"/> by the power method on differences of the rate. It starts
    /// from fixed noise and not from the last eigenvector, so that a saved run needs nothing but
    /// its state to resume.
    /// </summary>
    public void MeasureSpectralRadius(OdePoint point, int leastIterations)
    {
        // About the root of the rounding, as a difference quotient wants.
        const double ProbeShare = 1e-7;

        // The power method comes from below, and is stopped early.
        const double Margin = 1.2;
        const double Settled = 0.01;
        const int MostIterations = 50;

        (double time, double[] state, double[] rate) = point;
        int size = System.CoupledSize;
        double[] probe = first;
        double[] response = second;
        double meanUnit = Enumerable.Range(0, size).Average(i => System.Unit(i, state[i]));
        double length = ProbeShare * meanUnit;
        state.CopyTo(probe, 0);

        // The noise is added to the rate, and must not be lost in its rounding.
        double fastest = Enumerable.Range(0, size).Max(i => Math.Abs(rate[i]));
        double loudness = Math.Max(1, Magnitudes.UnitFor(fastest));
        for (int i = 0; i < size; i++)
            response[i] = rate[i] + loudness * Math.Sin((i + 1.0) * (i + 1.0));

        double radius = 0;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double change = Geometry.Distance(response.AsSpan(0, size), rate.AsSpan(0, size));
            double previous = radius;
            radius = iteration > 0 ? change / length : 0;
            bool hasSettled = Math.Abs(radius - previous) <= Settled * radius;
            if (!(change > 0) || (hasSettled && iteration >= leastIterations))
                break;
            for (int i = 0; i < size; i++)
                probe[i] = state[i] + (response[i] - rate[i]) * (length / change);
            System.Rate(time, probe, response);
        }

        if (double.IsFinite(radius))
            SpectralRadius = Margin * radius;
    }

    // b_j = T_j''/T_j'² and a_j = 1 − b_j T_j at w0; returns w1 = T_s'/T_s''.
    private static double Coefficients(double w0, Span<double> a, Span<double> b)
    {
        (double Value, double Slope, double Curvature) before = (1, 0, 0);
        (double Value, double Slope, double Curvature) t = (w0, 1, 0);
        b[0] = 1 / (4 * w0 * w0);
        b[1] = b[0];
        a[1] = 1 - b[1] * w0;
        for (int j = 2; j < b.Length; j++)
        {
            // T_j = 2 w T_(j−1) − T_(j−2), and its derivatives.
            double value = 2 * w0 * t.Value - before.Value;
            double slope = 2 * w0 * t.Slope - before.Slope + 2 * t.Value;
            double curvature = 2 * w0 * t.Curvature - before.Curvature + 4 * t.Slope;
            before = t;
            t = (value, slope, curvature);
            b[j] = curvature / (slope * slope);
            a[j] = 1 - b[j] * value;
        }

        return t.Slope / t.Curvature;
    }
}
