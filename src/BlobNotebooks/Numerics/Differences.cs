namespace BlobNotebooks;

/// <summary>
/// Derivatives of users' functions. MathNet's have a fixed step, and no length scale suits every
/// function.
/// </summary>
internal static class Differences
{
    private const int MostHalvings = 30;

    // Once two estimates have agreed to this share, a growing change is rounding taking over.
    private const double Close = 1e-9;

    // The rounding of a difference, as a share of the values: some ten units in the last place.
    private const double Rounding = 2e-15;

    // The central difference of order 8.
    private static readonly double[] Stencil = [4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280];

    /// <summary>
    /// f'(x), halving the step until the result is down to rounding, or is close and stops
    /// improving.
    /// </summary>
    public static double Derivative(Func<double, double> f, double x, double step)
    {
        double coarse = Central(f, x, step, out double size);
        double best = coarse;
        double leastChange = double.PositiveInfinity;
        double scale = size / step;
        for (int halvings = 0; halvings < MostHalvings; halvings++)
        {
            step /= 2;
            double fine = Central(f, x, step, out size);
            double change = Math.Abs(fine - coarse);
            bool wasClose = leastChange < Close * (scale + Math.Abs(best));
            if (wasClose && change > leastChange)
                break;
            if (change < leastChange)
            {
                best = coarse;
                leastChange = change;
            }

            // Both f and its argument are rounded.
            double rounding = Rounding * (size + Math.Abs(x * fine)) / step;
            if (change <= rounding)
                return coarse;
            coarse = fine;
        }

        return best;
    }

    private static double Central(Func<double, double> f, double x, double step, out double size)
    {
        double sum = 0;
        size = 0;
        for (int k = Stencil.Length; k > 0; k--)
        {
            double ahead = f(x + k * step);
            double behind = f(x - k * step);
            sum += Stencil[k - 1] * (ahead - behind);
            size = Math.Max(size, Math.Max(Math.Abs(ahead), Math.Abs(behind)));
        }

        return sum / step;
    }
}
