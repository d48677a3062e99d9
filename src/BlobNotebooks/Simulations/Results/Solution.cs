namespace BlobNotebooks;

/// <summary>The result of a run: a snapshot at each output time that it reached.</summary>
public sealed partial class Solution
{
    internal Solution(
        Simulation simulation,
        IEnumerable<Snapshot> snapshots,
        Snapshot last,
        Verdict verdict,
        RunStatistics statistics,
        Bookmark bookmark
    )
    {
        Simulation = simulation;
        Snapshots = [.. snapshots];
        Last = last;
        Verdict = verdict;
        Statistics = statistics;
        Bookmark = bookmark;
    }

    /// <summary>What was run.</summary>
    public Simulation Simulation { get; }

    /// <summary>The snapshots in order of time, from t = 0.</summary>
    public IReadOnlyList<Snapshot> Snapshots { get; }

    /// <summary>Why and when the run stopped.</summary>
    public RunStatus Status => Verdict.Status;

    /// <summary>
    /// The reasons not to trust the run, in order of time; empty if it is resolved. It is also
    /// empty where there is no estimate, as for the particle method: see
    /// <see cref="Snapshot.Resolution"/>.
    /// </summary>
    public IReadOnlyList<RunWarning> Warnings => Verdict.Warnings;

    /// <summary>The work that it took, over all its continuations.</summary>
    public RunStatistics Statistics { get; }

    /// <summary>
    /// The snapshot at the last output time, the steady state, or the state in which a condition
    /// came to hold.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The run stopped before it; the message says why.
    /// </exception>
    public Snapshot Final
    {
        get
        {
            if (Status.IsComplete)
                return Snapshots[^1];
            if (Bookmark.PendingTimes is [.., var last])
                throw NotReached(last);
            throw new InvalidOperationException($"{Status}. Last holds the state that it reached.");
        }
    }

    /// <summary>
    /// The state in which the run ended, for whatever reason, even between two output times.
    /// </summary>
    public Snapshot Last { get; }

    internal Bookmark Bookmark { get; }

    internal Verdict Verdict { get; }

    /// <summary>False if it was cancelled during its first sum, and has only positions.</summary>
    internal bool HasBegun => Snapshots[0].Values.Velocity is not null;

    internal bool EndedEarlyAsAsked => Status.Reason is StopReason.Steady or StopReason.Condition;

    internal bool EndedBetweenOutputs => Last != Snapshots[^1];

    /// <summary>The status, which never stands alone if there are warnings.</summary>
    internal string Headline =>
        Warnings.Count switch
        {
            0 => $"{Status}",
            1 => $"{Status}, with a warning",
            var count => $"{Status}, with {Text.Count(count)} warnings",
        };

    /// <summary>
    /// What must be shown with any result of the run: its warnings, and that it has no estimate if
    /// it has none.
    /// </summary>
    private IEnumerable<string> Cautions
    {
        get
        {
            IEnumerable<string> warnings = Warnings.Select(warning =>
                $"Warning: {warning.Message}"
            );
            return Verdict.Ledger.WhyNoEstimate is null
                ? warnings
                : warnings.Append($"{Verdict.Ledger.ToResolution()}.");
        }
    }

    /// <summary>The snapshot at an output time.</summary>
    /// <exception cref="InvalidOperationException">
    /// The run stopped before it; the message says why.
    /// </exception>
    public Snapshot At(double time)
    {
        Require.Finite(time);
        if (Snapshots.FirstOrDefault(snapshot => Times.AreSame(snapshot.Time, time)) is { } found)
            return found;
        bool hasStoppedShort = !Status.IsComplete || Status.Reason == StopReason.Condition;
        if (hasStoppedShort && time >= Bookmark.Time)
            throw NotReached(time);
        IEnumerable<double> nearest = Snapshots
            .Select(snapshot => snapshot.Time)
            .OrderBy(t => Math.Abs(t - time))
            .Take(3)
            .Order();
        throw new ArgumentOutOfRangeException(
            nameof(time),
            $"time is {Text.Exact(time)}, but must be an output time of the run. "
                + $"The nearest are {string.Join(", ", nearest.Select(Text.Exact))}."
        );
    }

    /// <summary>
    /// A new solution that goes on to later output times, with the same bits as one run with all of
    /// them. With no times, it finishes those that a stopped run had left. An unfinished run to a
    /// steady state goes on seeking it.
    /// </summary>
    public Solution Continue(params double[] times) => Continue(times, CancellationToken.None);

    /// <inheritdoc cref="Continue(double[])"/>
    public Solution Continue(
        IEnumerable<double> times,
        CancellationToken cancellationToken = default,
        IProgress<RunProgress>? progress = null
    )
    {
        ArgumentNullException.ThrowIfNull(times);
        RequireAllSpecies("continued");
        double[] wanted = [.. times];
        if (wanted.Length == 0 && Bookmark.PendingTimes.Length == 0)
            return this;
        double[] outputs =
            wanted.Length == 0 ? Bookmark.PendingTimes : Times.Checked(wanted, Bookmark.Time);
        using var supervision = new Supervision(progress, cancellationToken);
        return Runner.Resume(this, outputs, supervision.Report, supervision.Token);
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string snapshots =
            $"{Text.Count(Snapshots.Count)} snapshots of {Simulation.InitialParticles}";
        if (Statistics.Remeshings > 0)
            snapshots += $", remeshed to {Text.Count(Last.Count)} particles";
        return string.Join('\n', Cautions.Prepend($"{Headline}. {snapshots}."));
    }

    private InvalidOperationException NotReached(double time) =>
        new(
            $"The run did not reach t = {Text.Exact(time)}. {Status}. "
                + "Last holds the state that it reached.",
            Status.Error
        );
}
