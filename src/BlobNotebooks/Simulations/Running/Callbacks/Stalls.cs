namespace BlobNotebooks;

/// <summary>Ends a run whose steps are so short that it would never finish.</summary>
internal sealed class Stalls(ActiveRun run) : StepCallback
{
    // An adaptive run has stalled if this many steps gain this little of the time so far, at a pace
    // that leaves it so many to go.
    private const int StepsBetweenLooks = 20_000;
    private const double LittleGain = 0.05;
    private const double MostStepsLeft = 1e8;

    // Evaluations are counted in 32 bits, and a fixed step takes up to four.
    private const int MostFixedSteps = 500_000_000;

    private double TimeLeft => run.Outputs.LastTime - run.Time;

    public override RunStatus? BeforeStep()
    {
        if (run.Settings.Stepper.FixedStep is not { } step || TimeLeft / step <= MostFixedSteps)
            return null;
        return run.Status(
            StopReason.StepTooSmall,
            $"a fixed step of {Text.Short(step)} needs {Text.Count(TimeLeft / step)} steps "
                + $"to reach t = {Text.Short(run.Outputs.LastTime)}, "
                + $"and a run takes at most {Text.Count(MostFixedSteps)}"
        );
    }

    public override RunStatus? AfterStep()
    {
        StepControl control = run.Integrator.Control;
        if (control.Steps % StepsBetweenLooks != 0 || run.Settings.Stepper.FixedStep is not null)
            return null;
        double gain = run.Time - control.TimeAtStallCheck;
        control.TimeAtStallCheck = run.Time;

        bool gainsLittle = gain < LittleGain * run.Time;
        bool hasTooFarToGo = TimeLeft * StepsBetweenLooks > MostStepsLeft * gain;
        if (!gainsLittle || !hasTooFarToGo)
            return null;
        return run.Status(
            StopReason.StepTooSmall,
            "at this pace the run would need over a hundred million more steps"
        );
    }
}
