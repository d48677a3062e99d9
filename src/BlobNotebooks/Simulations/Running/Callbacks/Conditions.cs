using System.Runtime.CompilerServices;

namespace BlobNotebooks;

/// <summary>A user's reason to end a run.</summary>
internal sealed record StopCondition(string Name, Func<Snapshot, bool> Function)
{
    public bool HoldsAt(Snapshot snapshot) =>
        FunctionFailure.Guard($"The condition {Text.Quoted(Name)} of StopWhen", snapshot.Time, () =>
            Function(snapshot)
        );
}

/// <summary>
/// Ends a run when one of the user's conditions first holds, and finds that time within the step.
/// </summary>
internal sealed class Conditions(ActiveRun run) : StepCallback
{
    // A continuation gets past the condition that ended the run: that one counts again once it has
    // failed.
    private StopCondition[] armed = [];

    public static Conditions? For(ActiveRun run) =>
        run.Settings.Conditions.IsEmpty ? null : new(run);

    public override RunStatus? AtStart()
    {
        StopCondition[] holding = HoldingAt(run.Integrator.Now, run.Settings.Conditions);
        armed = [.. run.Settings.Conditions.Except(holding)];
        return holding.Length > 0 && !run.IsContinuation ? Stop(holding[0]) : null;
    }

    public override RunStatus? AfterStep()
    {
        StopCondition[] holding = HoldingAt(run.Integrator.Now, run.Settings.Conditions);
        StopCondition? first = holding.Intersect(armed).FirstOrDefault();
        if (first is null)
        {
            armed = [.. run.Settings.Conditions.Except(holding)];
            return null;
        }

        EventLocator.Locate(run.Integrator, point =>
        {
            StopCondition? earlier = HoldingAt(point, armed).FirstOrDefault();
            first = earlier ?? first;
            return earlier is not null;
        });
        return Stop(first);
    }

    private StopCondition[] HoldingAt(OdePoint point, IEnumerable<StopCondition> conditions)
    {
        Snapshot snapshot = run.SnapshotOf(point);
        return [.. conditions.Where(condition => condition.HoldsAt(snapshot))];
    }

    private RunStatus Stop(StopCondition condition) =>
        run.Status(StopReason.Condition, condition.Name);
}

public sealed partial class Simulation
{
    /// <summary>
    /// Ends a run when a condition first holds, with <see cref="StopReason.Condition"/>. That time
    /// is found to the run's tolerance, and its state is the last snapshot. Each call adds one
    /// more.
    /// </summary>
    /// <remarks>
    /// It is looked at after each step, so one that holds only within a step is missed.
    /// </remarks>
    /// <param name="condition">
    /// A function of the state alone. It is also called at trial times.
    /// </param>
    /// <param name="name">What the status calls it; by default, its own text.</param>
    public Simulation StopWhen(
        Func<Snapshot, bool> condition,
        [CallerArgumentExpression(nameof(condition))] string name = "condition"
    )
    {
        ArgumentNullException.ThrowIfNull(condition);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        string oneLine = string.Join(
            ' ',
            name.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries)
        );
        return new(
            Settings with
            {
                Conditions = Settings.Conditions.Add(new(oneLine, condition)),
            },
            this
        );
    }
}
