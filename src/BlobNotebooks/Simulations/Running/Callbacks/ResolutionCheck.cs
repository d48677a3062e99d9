namespace BlobNotebooks;

/// <summary>Checks the error if that is due, and the next output time is too far off.</summary>
internal sealed class ResolutionCheck(ActiveRun run) : StepCallback
{
    public override RunStatus? BeforeStep()
    {
        if (run.Watch.IsOverdue)
            run.Outputs.CheckResolution();
        return null;
    }
}
