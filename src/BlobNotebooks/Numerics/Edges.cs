namespace BlobNotebooks;

/// <summary>
/// Finds where a user's function jumps or leaves zero, which adaptive quadrature can step over.
/// </summary>
internal static class Edges
{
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
            bool leavesZero = values[k] == 0 != (values[k + 1] == 0);
            if (
                !leavesZero
                && Rise(k) <= 3 * (Rise(k - 1) + Rise(k + 1)) + 1e-12 * Math.Abs(values[k])
            )
            {
                continue;
            }

            (double a, double b, double left, double right) = (
                At(k),
                At(k + 1),
                values[k],
                values[k + 1]
            );
            for (int halvings = 0; halvings < 40; halvings++)
            {
                double middle = (a + b) / 2;
                double value = f(middle);
                bool isInFirstHalf = leavesZero
                    ? value == 0 != (left == 0)
                    : Math.Abs(value - left) > Math.Abs(right - value);
                (a, b, left, right) = isInFirstHalf
                    ? (a, middle, left, value)
                    : (middle, b, value, right);
            }

            yield return (a, b);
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
    ) =>
        [
            .. Find(f, from, to, samples)
                .SelectMany(edge => new[] { edge.Before, edge.After })
                .Concat(Enumerable.Range(0, panels).Select(k => from + (to - from) * k / panels))
                .Append(to)
                .Distinct()
                .Order(),
        ];
}
