namespace BlobNotebooks;

/// <summary>
/// Joins a caller's progress and cancellation with the host's, for one run or study.
/// </summary>
internal sealed class Supervision : IDisposable
{
    private readonly IRunWatcher? watcher = RunHost.Watch?.Invoke();
    private readonly IProgress<RunProgress>? progress;
    private readonly CancellationTokenSource linked;

    public Supervision(IProgress<RunProgress>? progress, CancellationToken cancellationToken)
    {
        this.progress = progress;
        linked = CancellationTokenSource.CreateLinkedTokenSource(
            cancellationToken,
            watcher?.Stop ?? CancellationToken.None
        );
    }

    public CancellationToken Token => linked.Token;

    /// <summary>Null if nobody listens.</summary>
    public Action<RunProgress>? Report => progress is null && watcher is null ? null : Tell;

    public void Dispose()
    {
        linked.Dispose();
        watcher?.Dispose();
    }

    private void Tell(RunProgress update)
    {
        progress?.Report(update);
        watcher?.Report(update);
    }
}
