namespace BlobNotebooks;

/// <summary>
/// The snapshots that a run has kept, and the output times that it has yet to reach.
/// </summary>
internal sealed class Outputs
{
    // A snapshot's numbers, with the copies that saving makes; and its objects, which outweigh
    // those of a small cloud.
    private const double BytesPerComponent = 24;
    private const double BytesPerSnapshot = 2700;

    // Beside its snapshots, a saved run holds its first grid, its last state and that state's grid.
    private const int SnapshotsOfOverhead = 3;

    private readonly ActiveRun run;
    private readonly Solution? previous;
    private readonly List<Snapshot> snapshots;
    private readonly Queue<double> pending;
    private int largestState;

    public Outputs(ActiveRun run, Bookmark start, Solution? previous)
    {
        this.run = run;
        this.previous = previous;
        snapshots = [.. previous?.Snapshots ?? []];
        bool IsKept(double time) => snapshots.Count > 0 && Times.AreSame(time, snapshots[^1].Time);
        pending = new(start.PendingTimes.Where(time => !IsKept(time)));
        LastTime = pending.LastOrDefault(start.Time);
        largestState = snapshots.Select(SizeOf).DefaultIfEmpty().Max();
        if (Shortage(start.State.Size) is { } shortage)
            Require.That(false, pending.Count, $"fewer: {shortage}", "times.Length");
    }

    public bool AreLeft => pending.Count > 0;

    public IEnumerable<double> TimesLeft => pending;

    public double NextTime => pending.Peek();

    public double LastTime { get; }

    private bool IsBetweenOutputs => Times.IsAfter(run.Time, snapshots[^1].Time);

    /// <summary>The memory that a run's snapshots take.</summary>
    public static double BytesFor(int snapshots, int stateSize) =>
        snapshots * (BytesPerSnapshot + BytesPerComponent * stateSize);

    /// <summary>Ends a run whose particles have become too many for its output times.</summary>
    public RunStatus? StopIfOutOfRoom() =>
        Shortage(run.State.Size) is { } shortage
            ? run.Status(
                StopReason.MeshTooLarge,
                $"remeshing has made {Text.Count(run.State.ParticleCount)} particles, so "
                    + $"{shortage}. Continue with fewer output times, or set mostParticles"
            )
            : null;

    /// <summary>Estimates the errors of the present state.</summary>
    public void CheckResolution() => run.Watch.Check(run.Unassessed(run.Integrator.Now), snapshots);

    /// <summary>Keeps a snapshot if the run stands at an output time.</summary>
    public void KeepDue()
    {
        while (AreLeft && NextTime <= run.Time)
        {
            Keep(NextTime);
            pending.Dequeue();
        }
    }

    /// <summary>
    /// The solution so far. A run that has done what was asked keeps its last state as a snapshot.
    /// </summary>
    public Solution Result(RunStatus status)
    {
        if (snapshots.Count == 0)
            snapshots.Add(Unevaluated());
        if (status.IsComplete && IsBetweenOutputs)
            Keep(run.Time);
        if (status.Reason == StopReason.Steady)
            pending.Clear();

        Simulation present = run.Simulation;
        var bookmark = new Bookmark(
            run.Time,
            run.State.Copy(),
            run.Integrator.Control,
            [.. pending],
            run.SteadyResidual,
            run.Watch.Ledger
        )
        {
            Remeshed = present.Generation is null ? null : present,
            IsResidualRelative = run.IsResidualRelative,
        };
        List<Snapshot> kept = [.. snapshots];
        (Snapshot last, ErrorLedger ledger) = LastState(kept, status.Reason == StopReason.Steady);
        if (!IsBetweenOutputs)
            kept[^1] = last;
        Verdict verdict = Verdict.On(status, kept, ledger);
        return new(present.Origin, kept, last, verdict, run.Statistics(), bookmark);
    }

    private Snapshot Unevaluated()
    {
        const string Why = "the run was cancelled during its first sum";
        Snapshot start = SnapshotMaker.PositionsOnly(
            run.Simulation,
            run.Time,
            run.State.Copy(),
            Why
        );
        start.Resolution = new(Why);
        return start;
    }

    private void Keep(double time)
    {
        Snapshot snapshot = run.Unassessed(run.Integrator.Now with { Time = time });
        using (new Uncancelled(run.Team))
            run.Watch.Keep(snapshot, snapshots);
        largestState = Math.Max(largestState, SizeOf(snapshot));
    }

    private (Snapshot Last, ErrorLedger Ledger) LastState(List<Snapshot> kept, bool isSteady)
    {
        // A run that was cancelled at once stands where it began.
        if (!run.HasBegun)
            return (previous?.Last ?? snapshots[^1], previous?.Verdict.Ledger ?? run.Watch.Ledger);

        // The particles may have been replaced since the last snapshot, at its very time.
        bool isKept = !IsBetweenOutputs && snapshots[^1].Simulation == run.Simulation;
        Snapshot now = isKept ? snapshots[^1] : run.Unassessed(run.Integrator.Now);
        using var uncancelled = new Uncancelled(run.Team);
        ErrorLedger ledger = run.Watch.Conclude(now, kept, isSteady);
        Snapshot last = IsBetweenOutputs ? now : snapshots[^1];
        return (last.With(ledger.ToResolution()), ledger);
    }

    private static int SizeOf(Snapshot snapshot) =>
        (snapshot.Dimension + 1) * (snapshot.Count + snapshot.Tracers.Count);

    // A saved run gives each snapshot the room of the largest, and must fit when it is loaded.
    private string? Shortage(int stateSize)
    {
        int count = snapshots.Count + pending.Count + SnapshotsOfOverhead;
        double bytes = BytesFor(count, Math.Max(largestState, stateSize));
        return bytes <= Require.MemoryBudget
            ? null
            : $"the snapshots would take {Text.Bytes(bytes)}, "
                + $"and the limit is {Text.Bytes(Require.MemoryBudget)}";
    }

    // What has been reached is kept, so its check is not broken off.
    private readonly struct Uncancelled : IDisposable
    {
        private readonly Team team;
        private readonly CancellationToken cancellation;

        public Uncancelled(Team team)
        {
            this.team = team;
            (cancellation, team.Cancellation) = (team.Cancellation, default);
        }

        public void Dispose() => team.Cancellation = cancellation;
    }
}
