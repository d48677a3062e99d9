namespace BlobNotebooks;

/// <summary>
/// The snapshots that a run has kept, and the output times that it has yet to reach.
/// </summary>
internal sealed class Outputs
{
    // A snapshot's numbers, with the copies that saving makes; and its objects, which outweigh
    // those of a small cloud.
    private const double BytesPerComponent = 24;
    private const double BytesPerSnapshot = 2500;

    public Outputs(IReadOnlyList<Snapshot> kept, Bookmark start)
    {
        bool IsKept(double time) => kept.Count > 0 && Times.AreSame(time, kept[^1].Time);

        Snapshots = [.. kept];
        Pending = new(start.PendingTimes.Where(time => !IsKept(time)));
        LastTime = Pending.LastOrDefault(start.Time);
        RequireRoom(Pending.Count, start.State.Size);
    }

    public List<Snapshot> Snapshots { get; }

    public Queue<double> Pending { get; }

    public double LastTime { get; }

    /// <summary>The memory that a run's snapshots take.</summary>
    public static double BytesFor(int snapshots, int stateSize) =>
        snapshots * (BytesPerSnapshot + BytesPerComponent * stateSize);

    private static void RequireRoom(int times, int stateSize)
    {
        double bytes = BytesFor(times, stateSize);
        string fewer =
            $"fewer: the snapshots would take {Text.Bytes(bytes)}, "
            + $"and the limit is {Text.Bytes(Require.MemoryBudget)}";
        Require.That(bytes <= Require.MemoryBudget, times, fewer, "times.Length");
    }
}
