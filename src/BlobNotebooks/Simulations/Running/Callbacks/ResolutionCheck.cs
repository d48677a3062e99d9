namespace BlobNotebooks;

/// <summary>
/// Lets the steps pay for checks of the error, and makes one if the next output time is too far
/// off.
/// </summary>
internal sealed class ResolutionCheck(ActiveRun run) : StepCallback
{
    public override RunStatus? BeforeStep()
    {
        if (run.Watch.IsOverdue)
            run.Outputs.CheckResolution();
        return null;
    }

    public override RunStatus? AfterStep()
    {
        run.Watch.Earn(run.EvaluationsOfLastStep);
        return null;
    }
}
