namespace BlobNotebooks;

/// <summary>How often to hand over the solution so far, and to whom.</summary>
internal sealed record Checkpoints(TimeSpan Interval, Action<Solution> Save);

/// <summary>
/// Hands over the solution so far. The first time is at the start, so that a bad path shows at
/// once.
/// </summary>
internal sealed class Checkpointing(ActiveRun run, Checkpoints checkpoints) : StepCallback
{
    private TimeSpan nextSave = TimeSpan.Zero;

    public override RunStatus? BeforeStep()
    {
        if (run.Elapsed >= nextSave)
        {
            checkpoints.Save(run.Outputs.Result(run.Status(StopReason.Checkpoint)));
            nextSave = run.Elapsed + checkpoints.Interval;
        }

        return null;
    }
}
