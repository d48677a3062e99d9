namespace BlobNotebooks;

/// <summary>
/// Ends a run that has been cancelled. A long evaluation also looks for that by itself.
/// </summary>
internal sealed class Cancellation(ActiveRun run) : StepCallback
{
    public override RunStatus? BeforeStep() =>
        run.Cancellation.IsCancellationRequested ? run.Status(StopReason.Cancelled) : null;
}
