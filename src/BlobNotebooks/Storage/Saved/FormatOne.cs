namespace BlobNotebooks;

/// <summary>
/// Gives a run that was saved in format 1 what that format lacks: estimates of its error, and its
/// last state.
/// </summary>
internal static class FormatOne
{
    // So that opening a run costs no more than about one of its steps.
    private const int MostChecks = 12;

    /// <summary>
    /// The ledger of such a run until it has been checked, which needs its functions.
    /// </summary>
    public static ErrorLedger Unchecked { get; } =
        new()
        {
            WhyNoEstimate =
                "the run was saved without one, and it has a function of yours; "
                + "Solution.Load(path, simulation) makes one for the blob method",
        };

    /// <summary>
    /// Checks the snapshots of a solution that no one else has yet. Other solutions stay as they
    /// are.
    /// </summary>
    public static Solution Upgrade(Solution saved, bool hasFunctions)
    {
        Simulation simulation = saved.Simulation;
        if (saved.Bookmark.Ledger != Unchecked || !hasFunctions)
            return saved;
        var watch = new ResolutionWatch(
            simulation,
            simulation.Settings.CreateTeam(),
            ResolutionWatch.Open(simulation)
        )
        {
            IsReplay = true,
        };
        List<Snapshot> kept = [];
        int stride = (saved.Snapshots.Count + MostChecks - 1) / MostChecks;
        foreach ((int k, Snapshot snapshot) in saved.Snapshots.Index())
        {
            if (k % stride == 0 || k == saved.Snapshots.Count - 1)
                watch.Check(snapshot, kept);
            watch.Keep(snapshot, kept);
        }

        Snapshot last = saved.EndedBetweenOutputs
            ? Evaluated(simulation, saved.Bookmark)
            : kept[^1];
        ErrorLedger ledger = watch.Conclude(last, kept, saved.Status.Reason == StopReason.Steady);
        last.Resolution = ledger.ToResolution();
        Verdict verdict = Verdict.On(saved.Status, kept, ledger);
        return new(
            simulation,
            kept,
            last,
            verdict,
            saved.Statistics,
            saved.Bookmark with
            {
                Ledger = watch.Ledger,
            }
        );
    }

    /// <summary>
    /// The last state of a run that cannot be evaluated: its positions are all that was saved.
    /// </summary>
    public static Snapshot PositionsOnly(Simulation simulation, Bookmark bookmark)
    {
        const string Why =
            "only the last positions were saved; "
            + "Solution.Load(path, simulation) works out the rest";
        Snapshot last = SnapshotMaker.PositionsOnly(simulation, bookmark.Time, bookmark.State, Why);
        last.Resolution = Unchecked.ToResolution();
        return last;
    }

    private static Snapshot Evaluated(Simulation simulation, Bookmark bookmark)
    {
        Settings settings = simulation.Settings;
        ParticleState state = bookmark.State.Copy();
        ParticleState rate = state.Blank();
        var dynamics = new Dynamics(
            simulation.Model,
            settings.MeshTolerance,
            settings.CreateTeam()
        );
        dynamics.Prepare(state);
        dynamics.Rate(bookmark.Time, state.Values, rate.Values);
        return SnapshotMaker.Make(simulation, bookmark.Time, state, rate);
    }
}
