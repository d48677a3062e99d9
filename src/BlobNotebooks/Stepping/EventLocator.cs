namespace BlobNotebooks;

/// <summary>
/// Finds when, within the last step, a condition came to hold. A condition gives only true or
/// false, so this is bisection.
/// </summary>
internal static class EventLocator
{
    // The first halvings take true steps. On the 1/32 of a step that is left, a cubic is as exact
    // as the method, and costs one evaluation.
    private const int HalvingsByStepping = 5;

    /// <summary>
    /// Moves the integrator back to the first point of its last step at which the condition holds,
    /// to the tolerance times that step. If this is broken off, it stands before the step.
    /// </summary>
    public static void Locate(Integrator integrator, Func<OdePoint, bool> holds)
    {
        OdePoint after = integrator.Now.Copy();
        StepControl control = integrator.Control;
        integrator.Undo();
        OdePoint before = integrator.Now;

        double precision = integrator.Tolerance * (after.Time - before.Time);
        for (int halvings = 0; after.Time - before.Time > precision; halvings++)
        {
            double time = (before.Time + after.Time) / 2;
            bool isLostInRounding = time <= before.Time || time >= after.Time;
            if (isLostInRounding)
                break;
            OdePoint middle = OdePoint.Blank(after.State.Length) with { Time = time };
            if (halvings < HalvingsByStepping)
                StepTo(middle, before, integrator);
            else
                Interpolate(middle, before, after, integrator.System);
            if (holds(middle))
                after = middle;
            else
                before = middle;
        }

        integrator.MoveTo(after, control);
    }

    // Part of a step that met the tolerance needs no control of its own.
    private static void StepTo(OdePoint middle, OdePoint before, Integrator integrator)
    {
        double error = integrator.Method.Attempt(before, middle.Time - before.Time, middle);
        bool hasRate = error <= 1;
        if (!hasRate)
            integrator.System.Rate(middle.Time, middle.State, middle.Rate);
    }

    // Hermite's cubic at the midpoint: (y₀ + y₁)/2 + h (y₀' − y₁')/8.
    private static void Interpolate(
        OdePoint middle,
        OdePoint before,
        OdePoint after,
        IOdeSystem system
    )
    {
        double step = after.Time - before.Time;
        for (int i = 0; i < middle.State.Length; i++)
        {
            double mean = (before.State[i] + after.State[i]) / 2;
            middle.State[i] = mean + step * (before.Rate[i] - after.Rate[i]) / 8;
        }

        system.Rate(middle.Time, middle.State, middle.Rate);
    }
}
