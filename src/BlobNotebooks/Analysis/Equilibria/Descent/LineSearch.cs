namespace BlobNotebooks;

/// <summary>
/// Finds a length of step at which the energy has nearly stopped falling. It reads only the slope,
/// which the velocity gives to full accuracy long after differences of energies are lost in
/// rounding. These are the approximate Wolfe conditions of Hager and Zhang.
/// </summary>
internal static class LineSearch
{
    // The slope that is accepted, as a share of that at the start: still falling, or rising again.
    private const double MostFall = 0.9;
    private const double MostRise = 0.8;

    private const double Growth = 4;
    private const int MostTrials = 30;

    // A new trial keeps this share of the bracket away from its ends.
    private const double Margin = 0.1;

    /// <summary>Whether it found a length, which is then the last that it tried.</summary>
    /// <param name="fallAt">
    /// How steeply the energy falls at a length, over that at 0. NaN where there is no field.
    /// </param>
    /// <param name="longest">The longest step allowed. It tries 1 first, if it may.</param>
    public static bool Find(Func<double, double> fallAt, double longest)
    {
        (double Length, double Fall) before = (0, 1);
        (double Length, double Fall)? beyond = null;
        double length = Math.Min(1, longest);
        for (int trial = 0; trial < MostTrials; trial++)
        {
            double fall = fallAt(length);
            bool isTooFar = !double.IsFinite(fall) || fall < -MostRise;
            if (isTooFar)
                beyond = (length, fall);
            else if (fall <= MostFall || length >= longest)
                return true;
            else
                before = (length, fall);
            length = beyond is { } end ? Between(before, end) : Math.Min(Growth * length, longest);
        }

        return false;
    }

    // Where the secant has its zero. Before a barrier or a steep rise that is always near the
    // start of the bracket, so once a trial has fallen short it halves the bracket instead.
    private static double Between(
        (double Length, double Fall) before,
        (double Length, double Fall) beyond
    )
    {
        bool isSteep = !(before.Fall > Margin * (before.Fall - beyond.Fall));
        if (isSteep && before.Length > 0)
            return (before.Length + beyond.Length) / 2;
        double share = double.IsFinite(beyond.Fall) ? before.Fall / (before.Fall - beyond.Fall) : 0;
        return double.Lerp(before.Length, beyond.Length, Math.Clamp(share, Margin, 1 - Margin));
    }
}
