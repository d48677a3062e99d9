namespace BlobNotebooks;

/// <summary>The results of a sweep on disk.</summary>
/// <remarks>
/// A sweep locks the folder. A case writes and locks only its own files, so the tasks of one sweep
/// work side by side on many machines.
/// </remarks>
internal sealed class SweepFolder
{
    private readonly SweepIndexFile indexFile;

    // Once a case has waited in vain for the folder, the others do not wait too.
    private volatile bool seemsUnwritable;

    public SweepFolder(string folder, SavePolicy? policy = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(folder);
        Root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        Policy = policy ?? new();
        indexFile = new(Root);
    }

    public string Root { get; }

    public SavePolicy Policy { get; }

    public string SummaryPath => Path.Combine(Root, "summary.csv");

    public string SolutionPath(string id) => Path.Combine(Root, $"case-{id}.npz");

    /// <summary>The file with the values of a case's custom functions.</summary>
    public string SamplePath(string id) => Path.Combine(Root, $"case-{id}.functions");

    /// <summary>Locks the folder. Null if a sweep, or a task of one, is running in it.</summary>
    public FileLock? TryClaim()
    {
        FileLock? claim = FileLock.TryTake(Path.Combine(Root, "sweep"));
        if (claim is null || !FileLock.IsAnyHeld(Root, "case-*.npz"))
            return claim;
        claim.Dispose();
        return null;
    }

    /// <exception cref="IOException">
    /// A sweep, or a task of one, is running in the folder.
    /// </exception>
    public FileLock Claim() => TryClaim() ?? throw InUse();

    public IOException InUse() =>
        FileLock.Refusal(
            $"Another sweep is running in {Root}. Wait for it to end, or choose another folder."
        );

    /// <summary>
    /// Makes this the folder of a sweep. The solutions of earlier sweeps stay, for any that has
    /// those cases again.
    /// </summary>
    public void Adopt(SweepIndex index)
    {
        // With a sound index the summary is not read, as another program may have locked it.
        bool wasListed = indexFile.RequireReplaceable(HasSweepsSummary);
        bool hasSummary = new FileInfo(SummaryPath) is { Exists: true, Length: > 0 };
        if (!wasListed && hasSummary && !HasSweepsSummary())
        {
            throw new IOException(
                $"{SummaryPath} is not from a sweep, and would be overwritten: "
                    + "choose another folder."
            );
        }

        AtomicFile.RequireReplaceable(SummaryPath);
        indexFile.Save(index);
    }

    /// <summary>Whether the folder lists other cases than these.</summary>
    public bool BelongsToAnother(SweepIndex index) => indexFile.ListsOtherCasesThan(index);

    /// <summary>The ids in the folder's index, by their swept values.</summary>
    public ILookup<string, string> ListedIds()
    {
        SweepIndex index = indexFile.TryLoad() ?? new([], []);
        return index
            .Entries.Where(entry => entry.Id is not null)
            .ToLookup(entry => SweptValues.Label(index.Names, entry.Values), entry => entry.Id!);
    }

    /// <summary>Writes the index again if it has been lost.</summary>
    public void MendIndex() => indexFile.Mend();

    public SweepResult Read()
    {
        SweepIndex index = indexFile.Load();
        var cases = index.Entries.Select(entry => (entry.Values, entry.Outcome(id => Inspect(id))));
        return new(index.Names, cases);
    }

    public void Summarise(SweepResult result) =>
        AtomicFile.Write(SummaryPath, SweepSummary.Csv(result));

    /// <summary>
    /// What the files say of a case. The settings, if given, bring back its custom functions.
    /// </summary>
    public CaseOutcome Inspect(string id, Settings? settings = null)
    {
        try
        {
            CaseOutcome saved = File.Exists(SolutionPath(id))
                ? Saved(id, Solution.Load(SolutionPath(id)), settings)
                : CaseOutcome.NotStarted;
            if (saved.IsFinal || !File.Exists(FailurePath(id)))
                return saved;
            string reason = SharedFile.ReadText(FailurePath(id));
            return saved with { Status = CaseStatus.Failed, Reason = reason };
        }
        catch (Exception error)
            when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            return CaseOutcome.Of(error);
        }
    }

    /// <summary>
    /// Runs a case from its checkpoint. An error is its outcome, and is kept for whoever opens the
    /// folder.
    /// </summary>
    public CaseOutcome Run(
        string id,
        Func<CaseRun> make,
        TimeSpan? interval,
        Action<RunProgress>? report,
        CancellationToken cancellationToken
    )
    {
        try
        {
            ForgetFailure(id);
            CaseRun run = make();

            // The sweep has written here before, so an error at the start of a case may well pass.
            TimeSpan patience = seemsUnwritable ? TimeSpan.Zero : Policy.PatienceAtEnd;
            SavePolicy policy = Policy with { PatienceAtStart = patience };
            SavedRun saved = run.Simulation.RunAndSave(
                SolutionPath(id),
                run.Times,
                interval,
                policy,
                report,
                cancellationToken
            );
            seemsUnwritable = false;
            if (!saved.Solution.HasBegun)
                return CaseOutcome.NotStarted;
            if (saved.Mishap is not null)
                return Misplaced(id, saved.Solution, saved.Mishap);
            ForgetFailure(id);
            return Saved(id, saved.Solution, run.Simulation.Settings);
        }
        catch (IOException error) when (FileLock.IsRefusal(error))
        {
            // The case is in other hands, and so are its files.
            return new(CaseStatus.Unfinished, error.Message);
        }
        catch (Exception error)
        {
            if (WriteErrors.Includes(error))
                seemsUnwritable = true;
            return Failed(id, error);
        }
    }

    /// <summary>
    /// Deletes the note of a case's last error, if it can. A finished case's note is not read.
    /// </summary>
    public void ForgetFailure(string id) => WriteErrors.Attempt(() => File.Delete(FailurePath(id)));

    // The columns that every release has written, whatever stands between them.
    private bool HasSweepsSummary()
    {
        if (!File.Exists(SummaryPath))
            return false;
        string[] header = SharedFile.ReadLines(SummaryPath).FirstOrDefault("").Split(',');
        string[] ours =
        [
            SweepSummary.Status,
            "time_reached",
            "particle_count",
            "file",
            SweepSummary.Reason,
        ];
        return ours.All(header.Contains);
    }

    // The case ran, but its file does not hold the result. So it has failed, and keeps its
    // solution.
    private CaseOutcome Misplaced(string id, Solution solution, string mishap)
    {
        Policy.Warn(mishap);
        WriteErrors.Attempt(() => AtomicFile.Write(FailurePath(id), mishap));
        return CaseOutcome.Of(solution) with
        {
            Status = CaseStatus.Failed,
            Reason = mishap,
            Open = () => solution,
        };
    }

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

    private CaseOutcome Saved(string id, Solution solution, Settings? settings)
    {
        bool hasCustomFunctions = settings?.CustomFunctions.Any() == true;
        return CaseOutcome.Of(solution) with
        {
            FinalEnergy = solution.Status.IsComplete ? solution.Final.EnergyIfKnown : null,
            File = Path.GetFileName(SolutionPath(id)),
            Open = Opener(SolutionPath(id), hasCustomFunctions ? settings : null),
        };
    }

    // All the solutions together may not fit in memory, so each is kept only while it is in use.
    private static Func<Solution> Opener(string path, Settings? custom)
    {
        var recent = new WeakReference<Solution?>(null);
        return () =>
        {
            if (recent.TryGetTarget(out Solution? solution))
                return solution;
            solution = custom is null ? Solution.Load(path) : Solution.Load(path, new(custom));
            recent.SetTarget(solution);
            return solution;
        };
    }

    private string FailurePath(string id) => Path.Combine(Root, $"case-{id}.failed.txt");
}
