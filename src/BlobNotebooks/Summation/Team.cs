using System.Runtime.ExceptionServices;

namespace BlobNotebooks;

/// <summary>
/// Runs numbered tasks on the caller and on pool threads, starting them in order. Unlike
/// <see cref="Parallel"/> it allocates nothing, and the caller never waits for a helper that has
/// not begun.
/// </summary>
internal sealed class Team(int threads) : IThreadPoolWorkItem
{
    private Action<int>? tasks;
    private ExceptionDispatchInfo? failure;

    // The number of tasks in the high half and the next one in the low half, so that one exchange
    // takes a task.
    private long ticket;
    private int unfinished;
    private int helpers;

    /// <summary>
    /// Looked at before each task, so that even one long evaluation can be stopped.
    /// </summary>
    public CancellationToken Cancellation { get; set; }

    /// <summary>Whether the remaining tasks are being skipped.</summary>
    public bool HasFailed => Volatile.Read(ref failure) is not null;

    public void Run(Action<int> work, int count, bool isWorthSharing = true)
    {
        tasks = work;
        failure = null;
        unfinished = count;
        Interlocked.Exchange(ref ticket, (long)count << 32);

        // Helpers that were called for earlier work, and have not yet left, take this work too.
        int wanted = isWorthSharing ? Math.Min(threads, count) - 1 : 0;
        for (int called = Volatile.Read(ref helpers); called < wanted; called++)
        {
            Interlocked.Increment(ref helpers);
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }

        TakeTasks();
        SpinWait spin = default;
        while (Volatile.Read(ref unfinished) > 0)
            spin.SpinOnce(sleep1Threshold: -1);
        failure?.Throw();
    }

    /// <summary>Runs the numbers from 0 up to count, as ranges from a first up to an end.</summary>
    public void RunRanges(int count, int length, Action<int, int> work) =>
        Run(
            task => work(task * length, Math.Min(count, (task + 1) * length)),
            (count + length - 1) / length
        );

    void IThreadPoolWorkItem.Execute()
    {
        TakeTasks();
        Interlocked.Decrement(ref helpers);
    }

    private void TakeTasks()
    {
        while (true)
        {
            long seen = Volatile.Read(ref ticket);
            int next = (int)seen;
            int count = (int)(seen >> 32);
            if (next >= count)
                return;

            bool isOurs = Interlocked.CompareExchange(ref ticket, seen + 1, seen) == seen;
            if (isOurs)
            {
                Attempt(next);
                Interlocked.Decrement(ref unfinished);
            }
        }
    }

    // The first failure is kept for the caller.
    private void Attempt(int task)
    {
        if (HasFailed)
            return;
        try
        {
            Cancellation.ThrowIfCancellationRequested();
            tasks!(task);
        }
        catch (Exception exception)
        {
            var captured = ExceptionDispatchInfo.Capture(exception);
            Interlocked.CompareExchange(ref failure, captured, null);
        }
    }
}
