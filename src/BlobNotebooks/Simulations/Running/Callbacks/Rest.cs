namespace BlobNotebooks;

/// <summary>
/// Shortens the steps of a cloud at rest if it has a user's term. Rest tells the stepper nothing,
/// and one long step could pass over the time in which such a term acts.
/// </summary>
internal sealed class Rest(ActiveRun run) : StepCallback
{
    // With twelve stages to a step, a term that acts for 1% of the time so far is seen.
    private const double StepsToOutput = 32;

    public static Rest? For(ActiveRun run) =>
        run.Settings.UsersTerms.Any() && run.Settings.Stepper.FixedStep is null ? new(run) : null;

    public override RunStatus? BeforeStep()
    {
        if (IsAtRest())
            run.LimitStep(run.Outputs.NextTime / StepsToOutput);
        return null;
    }

    // Whether, at its present rate, nothing would move by the tolerance in all that time.
    private bool IsAtRest()
    {
        (_, double[] state, double[] rate) = run.Integrator.Now;
        for (int k = 0; k < state.Length; k++)
        {
            double allowed = run.Integrator.Tolerance * run.Dynamics.Unit(k, state[k]);
            if (Math.Abs(rate[k]) * run.Outputs.NextTime > allowed)
                return false;
        }

        return true;
    }
}
