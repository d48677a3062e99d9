namespace BlobNotebooks;

/// <summary>What a host, such as a notebook, lends to one run or study while it lasts.</summary>
internal interface IRunWatcher : IProgress<RunProgress>, IDisposable
{
    /// <summary>Cancelled when the user asks the host to stop.</summary>
    CancellationToken Stop { get; }
}

/// <summary>
/// The door through which a notebook host shows progress and stops runs, without any argument in
/// the cell.
/// </summary>
internal static class RunHost
{
    /// <summary>
    /// Called on the caller's thread as each run or study begins; the runs inside a study do not
    /// call it. The watcher hears of every step, perhaps from other threads, and is disposed at the
    /// end.
    /// </summary>
    public static Func<IRunWatcher?>? Watch { get; set; }
}
