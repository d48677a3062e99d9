namespace BlobNotebooks;

/// <summary>
/// Looks into a step that met the tolerance, for a condition that gives only true or false. So it
/// works by halving: with true steps, or along Hermite's cubic where that is good enough.
/// </summary>
/// <param name="integrator">It stands before the step, and is not moved.</param>
internal sealed class EventLocator(Integrator integrator)
{
    // A cubic that is off by less than this, in the system's units, serves for a look.
    private const double LooksError = 1e-3;

    /// <summary>
    /// True points from one up to another, in order of time, with the second as the last. Between
    /// two of them, a close enough look has seen no change.
    /// </summary>
    /// <param name="from">The start.</param>
    /// <param name="to">The end.</param>
    /// <param name="areClose">Whether two points need no look between them.</param>
    /// <param name="hasChanged">Whether a point differs from the last that was returned.</param>
    public IEnumerable<OdePoint> Scan(
        OdePoint from,
        OdePoint to,
        Func<OdePoint, OdePoint, bool> areClose,
        Func<OdePoint, bool> hasChanged
    )
    {
        bool NeedsLook(OdePoint a, OdePoint b) => HasMiddle(a, b) && !areClose(a, b);
        bool CubicShowsChange(OdePoint a, OdePoint b)
        {
            if (!NeedsLook(a, b))
                return false;
            OdePoint look = CubicMiddle(a, b);
            return CubicShowsChange(a, look) || hasChanged(look) || CubicShowsChange(look, b);
        }

        bool isDoubtful =
            NeedsLook(from, to) && (!CubicFits(from, to) || CubicShowsChange(from, to));
        if (!isDoubtful || TrueMiddle(from, to) is not { IsFinite: true } middle)
        {
            yield return to;
            yield break;
        }

        foreach (OdePoint point in Scan(from, middle, areClose, hasChanged))
            yield return point;
        foreach (OdePoint point in Scan(middle, to, areClose, hasChanged))
            yield return point;
    }

    /// <summary>
    /// The first point at which a condition holds, between one where it does not and one where it
    /// does. Its time is right to the tolerance times their distance.
    /// </summary>
    public OdePoint Locate(OdePoint before, OdePoint after, Func<OdePoint, bool> holds)
    {
        double precision = integrator.Tolerance * (after.Time - before.Time);

        // Once the cubic has met a true step within the tolerance, it costs one evaluation.
        bool isCubicExact = false;
        while (after.Time - before.Time > precision && HasMiddle(before, after))
        {
            OdePoint middle = CubicMiddle(before, after);
            if (isCubicExact)
            {
                integrator.System.Rate(middle.Time, middle.State, middle.Rate);
            }
            else
            {
                double[] guess = middle.State;
                middle = TrueMiddle(before, after);
                isCubicExact = Distance(guess, middle.State, middle.State) <= integrator.Tolerance;
            }

            if (!middle.IsFinite)
                break;
            if (holds(middle))
                after = middle;
            else
                before = middle;
        }

        return after;
    }

    private static double MiddleTime(OdePoint a, OdePoint b) => (a.Time + b.Time) / 2;

    // False if it is lost in rounding.
    private static bool HasMiddle(OdePoint a, OdePoint b) =>
        a.Time < MiddleTime(a, b) && MiddleTime(a, b) < b.Time;

    // The cubic is (y₀ + y₁)/2 + h (y₀' − y₁')/8, and its slope 3 (y₁ − y₀)/2h − (y₀' + y₁')/4.
    private static OdePoint CubicMiddle(OdePoint a, OdePoint b)
    {
        OdePoint middle = OdePoint.Blank(a.State.Length) with { Time = MiddleTime(a, b) };
        double step = b.Time - a.Time;
        for (int i = 0; i < middle.State.Length; i++)
        {
            middle.State[i] = (a.State[i] + b.State[i]) / 2 + step * (a.Rate[i] - b.Rate[i]) / 8;
            middle.Rate[i] = 1.5 * (b.State[i] - a.State[i]) / step - (a.Rate[i] + b.Rate[i]) / 4;
        }

        return middle;
    }

    // Part of a step that met the tolerance needs no control of its own.
    private OdePoint TrueMiddle(OdePoint a, OdePoint b)
    {
        OdePoint middle = OdePoint.Blank(a.State.Length) with { Time = MiddleTime(a, b) };
        double error = integrator.Method.Attempt(a, middle.Time - a.Time, middle);
        bool hasRate = error <= 1;
        if (!hasRate)
            integrator.System.Rate(middle.Time, middle.State, middle.Rate);
        return middle;
    }

    // The cubic's error goes like s²(1 − s)². Its largest value is a third of its slope at s = ¼.
    private bool CubicFits(OdePoint a, OdePoint b)
    {
        OdePoint quarter = CubicMiddle(a, CubicMiddle(a, b));
        var rate = new double[quarter.Rate.Length];
        integrator.System.Rate(quarter.Time, quarter.State, rate);
        return (b.Time - a.Time) * Distance(rate, quarter.Rate, quarter.State) / 3 <= LooksError;
    }

    // The largest difference, in the system's units at a state.
    private double Distance(double[] one, double[] other, double[] state)
    {
        double largest = 0;
        for (int i = 0; i < state.Length; i++)
        {
            double unit = integrator.System.Unit(i, state[i]);
            largest = Math.Max(largest, Math.Abs(one[i] - other[i]) / unit);
        }

        return largest;
    }
}
