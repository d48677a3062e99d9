namespace BlobNotebooks;

/// <summary>
/// Finds where a user's function jumps or leaves zero, which adaptive quadrature can step over.
/// </summary>
internal static class Edges
{
    // A smooth function rises about as much in each interval of a scan. A jump rises by more than
    // this multiple of its two neighbours together, and by more than rounding.
    private const double JumpOverNeighbours = 3;
    private const double Rounding = 1e-12;

    // They narrow an interval of the scan to 1e-12 of its width.
    private const int Halvings = 40;

    /// <summary>
    /// Each edge that a scan shows, as two places that are all but equal, one on each side of it.
    /// </summary>
    public static IEnumerable<(double Before, double After)> Find(
        Func<double, double> f,
        double from,
        double to,
        int samples
    )
    {
        double At(int k) => k == samples ? to : from + (to - from) * k / samples;
        double[] values = [.. Enumerable.Range(0, samples + 1).Select(k => f(At(k)))];
        double Rise(int k) => k < 0 || k >= samples ? 0 : Math.Abs(values[k + 1] - values[k]);
        for (int k = 0; k < samples; k++)
        {
            bool leavesZero = IsOneZero(values[k], values[k + 1]);
            double smoothRise = JumpOverNeighbours * (Rise(k - 1) + Rise(k + 1));
            bool isSmooth = Rise(k) <= smoothRise + Rounding * Math.Abs(values[k]);
            if (leavesZero || !isSmooth)
                yield return Narrow(f, (At(k), values[k]), (At(k + 1), values[k + 1]));
        }
    }

    /// <summary>
    /// The ends of some equal panels, and both sides of every edge, in increasing order.
    /// </summary>
    public static double[] Breaks(
        Func<double, double> f,
        double from,
        double to,
        int samples,
        int panels
    )
    {
        IEnumerable<double> sides = Find(f, from, to, samples)
            .SelectMany(edge => new[] { edge.Before, edge.After });
        IEnumerable<double> starts = Enumerable
            .Range(0, panels)
            .Select(k => from + (to - from) * k / panels);
        return [.. sides.Concat(starts).Append(to).Distinct().Order()];
    }

    // Bisects, keeping the half in which f leaves zero or, if it does not, changes more.
    private static (double Before, double After) Narrow(
        Func<double, double> f,
        (double X, double Value) left,
        (double X, double Value) right
    )
    {
        bool leavesZero = IsOneZero(left.Value, right.Value);
        for (int k = 0; k < Halvings; k++)
        {
            double middle = (left.X + right.X) / 2;
            double value = f(middle);
            bool isInFirstHalf = leavesZero
                ? IsOneZero(left.Value, value)
                : Math.Abs(value - left.Value) > Math.Abs(right.Value - value);
            if (isInFirstHalf)
                right = (middle, value);
            else
                left = (middle, value);
        }

        return (left.X, right.X);
    }

    private static bool IsOneZero(double a, double b) => (a == 0) != (b == 0);
}
