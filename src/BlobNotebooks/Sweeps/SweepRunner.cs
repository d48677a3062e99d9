using System.Collections.Concurrent;

namespace BlobNotebooks;

/// <summary>
/// Finds out which cases of a sweep are left, and runs them on this machine. Cases with the same id
/// share one run.
/// </summary>
internal sealed class SweepRunner
{
    private readonly SweepFolder? folder;
    private readonly SweepIndex index;
    private readonly ConcurrentDictionary<string, CaseOutcome> outcomes = [];
    private readonly List<(string Id, Func<CaseRun> Make)> pending = [];

    /// <summary>
    /// Looks at the folder, and changes nothing. A caller who will write there claims it first.
    /// </summary>
    public SweepRunner(Sweep sweep, SweepFolder? folder)
    {
        this.folder = folder;
        IndexEntry[] entries = [.. sweep.Cases.Select(recipe => Survey(recipe, sweep.Names))];
        index = new(sweep.Names, entries);
    }

    /// <summary>The runs that have not ended for good.</summary>
    public IReadOnlyList<(string Id, Func<CaseRun> Make)> Pending => pending;

    /// <summary>
    /// Whether the sweep ended without writing its last summary. A warning has said why.
    /// </summary>
    public bool IsSummaryStale { get; private set; }

    /// <summary>Whether the folder lists another sweep's cases.</summary>
    public bool IsFolderAnothers => folder?.BelongsToAnother(index) == true;

    /// <summary>The cases as they stand.</summary>
    public SweepResult Result() =>
        new(index.Names, index.Entries.Select(entry => (entry.Values, OutcomeOf(entry))));

    /// <summary>The cases as they stand, which also go to the folder's index and summary.</summary>
    public SweepResult Summarise()
    {
        SweepResult result = Result();
        folder?.Adopt(index);
        folder?.Summarise(result);
        return result;
    }

    public SweepResult Run(
        int casesAtOnce,
        TimeSpan? interval,
        Action<RunProgress>? report,
        CancellationToken cancellationToken
    )
    {
        // If the process is killed, the summary must not be that of an earlier sweep.
        Summarise();
        var progress = new SweepProgress(pending.Count, report);

        // Runs differ greatly in length, so each thread takes one at a time. Idle cores then help
        // the last runs with their sums.
        var queue = Partitioner.Create(
            pending.TakeWhile(_ => !cancellationToken.IsCancellationRequested),
            EnumerablePartitionerOptions.NoBuffering
        );
        Parallel.ForEach(queue, new ParallelOptions { MaxDegreeOfParallelism = casesAtOnce }, run =>
        {
            Action<RunProgress>? reportCase = progress.For(run.Id);
            outcomes[run.Id] = folder is null
                ? InMemory(run.Make, reportCase, cancellationToken)
                : folder.Run(run.Id, run.Make, interval, reportCase, cancellationToken);
            if (!cancellationToken.IsCancellationRequested)
                progress.End(run.Id);
        });
        if (folder is not null)
            SummariseAtEnd(folder.Policy);
        return Result();
    }

    // The work is done by now, so nothing that happens to the summary may cost the caller the
    // result.
    private void SummariseAtEnd(SavePolicy policy)
    {
        string? obstacle = TrySummarise(policy);
        IsSummaryStale = obstacle is not null;
        if (IsSummaryStale)
        {
            policy.Warn(
                $"{obstacle} This sweep's summary is not written. "
                    + "Running it again writes that, and skips the saved cases."
            );
        }
    }

    // Null if the summary is written; otherwise what stood in the way.
    private string? TrySummarise(SavePolicy policy)
    {
        try
        {
            if (IsFolderAnothers)
                return "Another sweep has taken over the folder.";
            return WriteErrors
                .Persist(() => Summarise(), policy.PatienceAtEnd, policy.Warn)
                ?.Message;
        }
        catch (Exception error) when (error is InvalidDataException || WriteErrors.Includes(error))
        {
            return error.Message;
        }
    }

    private CaseOutcome OutcomeOf(IndexEntry entry) => entry.Outcome(id => outcomes[id]);

    private static CaseOutcome InMemory(
        Func<CaseRun> make,
        Action<RunProgress>? report,
        CancellationToken cancellationToken
    )
    {
        try
        {
            CaseRun run = make();
            Solution solution = Runner.Start(run.Simulation, run.Times, report, cancellationToken);
            return CaseOutcome.Of(solution) with { Open = () => solution };
        }
        catch (Exception error)
        {
            return CaseOutcome.Of(error);
        }
    }

    private static CaseRun Unchanged(CaseRun run, string id, string label) =>
        run.Id(label) == id
            ? run
            : throw new InvalidDataException(
                "An input file or a custom function changed while the sweep was running."
            );

    private IndexEntry Survey(CaseRecipe recipe, IReadOnlyList<string> names)
    {
        string label = SweptValues.Label(names, recipe.Values);
        try
        {
            CaseRun run = recipe.Make();
            string id = run.Id(label);
            if (!outcomes.ContainsKey(id))
            {
                CaseOutcome? saved = folder?.Inspect(id, run.Simulation.Settings);
                outcomes[id] = saved ?? CaseOutcome.NotStarted;
                if (!outcomes[id].IsFinal)
                    pending.Add((id, () => Unchanged(recipe.Make(), id, label)));
            }

            return new(recipe.Values, id, null);
        }
        catch (Exception error)
        {
            return new(recipe.Values, null, CaseOutcome.Describe(error));
        }
    }
}
