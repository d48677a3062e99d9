using System.Collections.Concurrent;
using System.Diagnostics;

namespace BlobNotebooks;

/// <summary>
/// Finds out which cases of a sweep are left, and runs them on this machine. Cases with the same id
/// share one run.
/// </summary>
internal sealed class SweepRunner
{
    // The id of the cases that a cancelled survey did not reach.
    private const string Unsurveyed = "";

    // A cancelled survey goes on for this long, so that a small sweep still lists its saved cases.
    private static readonly TimeSpan ShortSurvey = TimeSpan.FromSeconds(1);

    private readonly SweepFolder? folder;
    private readonly CaseIds? ids;
    private readonly SweepIndex index;
    private readonly ConcurrentDictionary<string, CaseOutcome> outcomes = [];
    private readonly List<(string Id, Func<CaseRun> Make)> pending = [];

    // Finished cases from an older folder. Making one's run keeps the sample of its functions.
    private readonly List<Func<CaseRun>> withoutSample = [];

    /// <summary>
    /// Looks at the folder, and changes nothing. A caller who will write there claims it first.
    /// </summary>
    public SweepRunner(
        Sweep sweep,
        SweepFolder? folder,
        CancellationToken cancellationToken = default
    )
    {
        this.folder = folder;
        ids = folder is null ? null : new(folder);
        var clock = Stopwatch.StartNew();
        IndexEntry EntryOf(CaseRecipe recipe)
        {
            bool mustStop =
                cancellationToken.IsCancellationRequested && clock.Elapsed > ShortSurvey;
            return mustStop ? PassOver(recipe) : Survey(recipe, sweep.Names);
        }

        index = new(sweep.Names, [.. sweep.Cases.Select(EntryOf)]);
    }

    /// <summary>The runs that have not ended for good.</summary>
    public IReadOnlyList<(string Id, Func<CaseRun> Make)> Pending => pending;

    /// <summary>
    /// Whether the latest summary could not be written. A warning has said why.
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
        if (folder is null)
            return result;
        folder.Adopt(index);

        // On Windows a summary that Excel has open cannot be replaced. No case depends on it.
        Exception? failure = WriteErrors.Attempt(() => folder.Summarise(result));
        IsSummaryStale = failure is not null;
        if (failure is not null)
            folder.Policy.Warn($"{failure.Message} For now it keeps its old rows.");
        return result;
    }

    public SweepResult Run(
        int casesAtOnce,
        TimeSpan? interval,
        Action<RunProgress>? report,
        CancellationToken cancellationToken
    )
    {
        // The index of a survey that was cut short must not replace the folder's.
        if (outcomes.ContainsKey(Unsurveyed))
            return Result();

        // If the process is killed, the summary must not be that of an earlier sweep.
        Summarise();
        KeepMissingSamples(cancellationToken);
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
            SummariseAtEnd(folder);
        return Result();
    }

    // The work is done by now, so nothing that happens to the summary may cost the caller the
    // result.
    private void SummariseAtEnd(SweepFolder results)
    {
        string? obstacle = TrySummarise(results);
        IsSummaryStale = obstacle is not null;
        if (IsSummaryStale)
        {
            results.Policy.Warn(
                $"{obstacle} This sweep's summary is not written. "
                    + "Running it again writes that, and skips the saved cases."
            );
        }
    }

    // Null if the summary is written; otherwise what stood in the way.
    private string? TrySummarise(SweepFolder results)
    {
        void Write()
        {
            results.Adopt(index);
            results.Summarise(Result());
        }

        try
        {
            if (IsFolderAnothers)
                return "Another sweep has taken over the folder.";
            SavePolicy policy = results.Policy;
            return WriteErrors.Persist(Write, policy.PatienceAtEnd, policy.Warn)?.Message;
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

    private void KeepMissingSamples(CancellationToken cancellationToken)
    {
        foreach (
            var make in withoutSample.TakeWhile(_ => !cancellationToken.IsCancellationRequested)
        )
        {
            try
            {
                make();
            }
            catch (InvalidDataException)
            {
                // Its functions have changed since the survey, so this sample is not the case's.
            }
        }
    }

    // A sweep holds no particles, so a case is made again when its turn comes.
    private CaseRun MakeAgain(CaseRecipe recipe, string label, string id, string bitwiseId)
    {
        var known = new KnownCase(recipe.Make(), label);
        if (known.BitwiseId != bitwiseId)
        {
            throw new InvalidDataException(
                "An input file or a custom function changed while the sweep was running."
            );
        }

        ids?.KeepSample(id, known);
        return known.Run;
    }

    private IndexEntry PassOver(CaseRecipe recipe)
    {
        outcomes[Unsurveyed] = new(
            CaseStatus.NotStarted,
            "The sweep was cancelled before it looked for this case's solution."
        );
        return new(recipe.Values, Unsurveyed, null);
    }

    private IndexEntry Survey(CaseRecipe recipe, IReadOnlyList<string> names)
    {
        string label = SweptValues.Label(names, recipe.Values);
        try
        {
            var known = new KnownCase(recipe.Make(), label);
            string bitwiseId = known.BitwiseId;
            string id = ids?.Of(known) ?? bitwiseId;
            if (!outcomes.ContainsKey(id))
            {
                CaseOutcome? saved = folder?.Inspect(id, known.Run.Simulation.Settings);
                outcomes[id] = saved ?? CaseOutcome.NotStarted;
                CaseRun Make() => MakeAgain(recipe, label, id, bitwiseId);
                if (!outcomes[id].IsFinal)
                    pending.Add((id, Make));
                else if (ids?.LacksSample(id, known) == true)
                    withoutSample.Add(Make);
            }

            return new(recipe.Values, id, null);
        }
        catch (Exception error)
        {
            return new(recipe.Values, null, CaseOutcome.Describe(error));
        }
    }
}
