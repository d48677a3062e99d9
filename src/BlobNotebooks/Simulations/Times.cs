namespace BlobNotebooks;

/// <summary>Lists of output times.</summary>
public static class Times
{
    /// <summary>Equally spaced times from 0 to the end, both included.</summary>
    public static double[] UpTo(double end, int intervals) => Between(0, end, intervals);

    /// <summary>Equally spaced times from the start to the end, both included.</summary>
    public static double[] Between(double start, double end, int intervals)
    {
        Require.That(
            Require.Finite(end) > Require.NonNegative(start),
            end,
            $"after the start, {Text.Exact(start)}"
        );
        Require.Between(intervals, 1, 1e7);
        return
        [
            .. Enumerable
                .Range(0, intervals + 1)
                .Select(k => k == intervals ? end : start + (end - start) * k / intervals),
        ];
    }

    /// <summary>Whether two times differ only by rounding, as 0.3 and 3 · 0.1 do.</summary>
    internal static bool AreSame(double a, double b) => Math.Abs(a - b) <= 1e-13 * Math.Max(a, b);

    /// <summary>Whether a time is later than another by more than rounding.</summary>
    internal static bool IsAfter(double time, double other) =>
        time > other && !AreSame(time, other);

    /// <summary>
    /// A user's times in increasing order, each once, none before the time already reached.
    /// </summary>
    internal static double[] Checked(IEnumerable<double> times, double reached)
    {
        double[] all = Require.Each(
            times,
            t => double.IsFinite(t) && (t >= reached || AreSame(t, reached)),
            $"a finite time, {Text.Exact(reached)} or later"
        );
        Require.That(
            all.Length > 0,
            all.Length,
            "1 or more: give the times at which you want a snapshot",
            "times.Length"
        );
        Array.Sort(all);
        return [.. all.Where((t, k) => k == 0 || !AreSame(t, all[k - 1]))];
    }
}
