namespace BlobNotebooks;

/// <summary>The results of a sweep on disk. A case writes only its own files, so that tasks on many machines need no locks.</summary>
internal sealed class SweepFolder
{
    public SweepFolder(string folder)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(folder);
        Root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
    }

    public string Root { get; }

    public string SummaryPath => Path.Combine(Root, "summary.csv");

    private string IndexPath => Path.Combine(Root, "index.json");

    /// <summary>Makes this the folder of a sweep. The solutions of earlier sweeps stay, for any that has those cases again.</summary>
    public void Adopt(SweepIndex index)
    {
        if (File.Exists(IndexPath))
            SweepIndex.Load(IndexPath);
        else if (File.Exists(SummaryPath))
            throw new IOException($"{SummaryPath} is not from a sweep, and would be overwritten: choose another folder.");
        index.Save(IndexPath);
    }

    public SweepResult Read()
    {
        SweepIndex index = File.Exists(IndexPath) ? SweepIndex.Load(IndexPath) : throw new InvalidDataException($"{Root} holds no sweep's results: it has no index.json.");
        return new(index.Names, index.Entries.Select(entry => (entry.Values, entry.Id is null ? new(CaseStatus.Failed, entry.Fault!) : Inspect(entry.Id))));
    }

    public SweepResult Summarise(SweepResult result)
    {
        AtomicFile.Write(SummaryPath, SweepSummary.Csv(result));
        return result;
    }

    /// <summary>What the files say of a case. The settings, if given, bring back its custom functions.</summary>
    public CaseOutcome Inspect(string id, Settings? settings = null)
    {
        try
        {
            CaseOutcome saved = File.Exists(SolutionPath(id)) ? Saved(id, Solution.Load(SolutionPath(id)), settings) : CaseOutcome.NotStarted;
            return !saved.IsFinal && File.Exists(FailurePath(id)) ? saved with { Status = CaseStatus.Failed, Reason = File.ReadAllText(FailurePath(id)) } : saved;
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            return CaseOutcome.Of(error);
        }
    }

    /// <summary>Runs a case from its checkpoint. An error is its outcome, and is kept for whoever opens the folder.</summary>
    public CaseOutcome Run(string id, Func<CaseRun> make, TimeSpan? interval, Action<RunProgress>? report, CancellationToken cancellationToken)
    {
        try
        {
            ForgetFailure(id);
            CaseRun run = make();
            return Saved(id, run.Simulation.RunWithCheckpoints(SolutionPath(id), run.Times, interval, report, cancellationToken), run.Simulation.Settings);
        }
        catch (Exception error)
        {
            return Failed(id, error);
        }
    }

    public void ForgetFailure(string id) => File.Delete(FailurePath(id));

    private CaseOutcome Failed(string id, Exception error)
    {
        try
        {
            AtomicFile.Write(FailurePath(id), CaseOutcome.Describe(error));
            return Inspect(id);
        }
        catch (Exception unwritable) when (unwritable is IOException or UnauthorizedAccessException)
        {
            return CaseOutcome.Of(error);
        }
    }

    private CaseOutcome Saved(string id, Solution solution, Settings? settings) => CaseOutcome.Of(solution) with
    {
        FinalEnergy = solution.Status.IsComplete ? solution.Final.Energy : null,
        File = Path.GetFileName(SolutionPath(id)),
        Open = Opener(SolutionPath(id), settings?.CustomFunctions.Any() == true ? settings : null),
    };

    // All the solutions together may not fit in memory, so each is kept only while it is in use.
    private static Func<Solution> Opener(string path, Settings? custom)
    {
        var recent = new WeakReference<Solution?>(null);
        return () =>
        {
            if (!recent.TryGetTarget(out Solution? solution))
                recent.SetTarget(solution = custom is null ? Solution.Load(path) : Solution.Load(path, new(custom)));
            return solution;
        };
    }

    private string SolutionPath(string id) => Path.Combine(Root, $"case-{id}.npz");

    private string FailurePath(string id) => Path.Combine(Root, $"case-{id}.failed.txt");
}
