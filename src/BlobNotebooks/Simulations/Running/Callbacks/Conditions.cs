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
    // From one look to the next, at most this share of the next output time passes, and no
    // coordinate moves by more than this share of its unit.
    private const double ShareOfTime = 0.01;
    private const double ShareOfLength = 0.05;

    // A continuation gets past the condition that ended the run: that one counts again once it has
    // failed.
    private StopCondition[] armed = [];
    private double stepStart;

    public static Conditions? For(ActiveRun run) =>
        run.Settings.Conditions.IsEmpty ? null : new(run);

    public override RunStatus? AtStart()
    {
        StopCondition[] holding = HoldingAt(run.Integrator.Now, run.Settings.Conditions);
        armed = [.. run.Settings.Conditions.Except(holding)];
        return holding.Length > 0 && !run.IsContinuation ? Stop(holding[0]) : null;
    }

    public override RunStatus? BeforeStep()
    {
        stepStart = run.Time;
        return null;
    }

    // If this is broken off, the run stands before the step.
    public override RunStatus? AfterStep()
    {
        // The step was to be taken again, and that has failed.
        if (run.Time == stepStart)
            return null;

        Integrator integrator = run.Integrator;
        (OdePoint end, StepControl control) = (integrator.Now.Copy(), integrator.Control);

        // The next step reads what the walls took at the end of this one.
        double[] taken = run.Dynamics.Contacts?.Taken ?? [];
        double[] takenAtEnd = [.. taken];
        integrator.Undo();
        (OdePoint reached, StopCondition? first) = FirstStop(integrator.Now, end);
        integrator.MoveTo(reached, control);
        takenAtEnd.CopyTo(taken, 0);
        return first is null ? null : Stop(first);
    }

    // The end of the step, if no condition comes to hold within it.
    private (OdePoint Point, StopCondition? Condition) FirstStop(OdePoint start, OdePoint end)
    {
        StopCondition[] Failing(OdePoint point) =>
            [.. run.Settings.Conditions.Except(HoldingAt(point, run.Settings.Conditions))];
        bool HasChanged(OdePoint point) => !Failing(point).SequenceEqual(armed);

        var locator = new EventLocator(run.Integrator);
        OdePoint before = start;
        foreach (OdePoint point in locator.Scan(start, end, AreClose, HasChanged))
        {
            StopCondition[] failing = Failing(point);
            if (armed.Except(failing).FirstOrDefault() is { } first)
            {
                OdePoint found = locator.Locate(before, point, trial =>
                {
                    StopCondition? earlier = HoldingAt(trial, armed).FirstOrDefault();
                    first = earlier ?? first;
                    return earlier is not null;
                });
                return (found, first);
            }

            (before, armed) = (point, failing);
        }

        return (end, null);
    }

    private bool AreClose(OdePoint a, OdePoint b)
    {
        // A scan of many looks may make no sum, which would hear the token.
        run.Cancellation.ThrowIfCancellationRequested();
        double span = b.Time - a.Time;
        if (span > ShareOfTime * run.Outputs.NextTime)
            return false;

        PeriodicBox? box = run.Settings.Box;
        for (int k = 0; k < run.Dynamics.CoupledSize; k++)
        {
            int axis = run.State.AxisOf(k);
            double unit = run.Dynamics.Unit(k, a.State[k]);
            if (box?.IsPeriodic(axis) == true)
                unit = Math.Min(unit, box.Lengths[axis]);
            double speed = Math.Max(Math.Abs(a.Rate[k]), Math.Abs(b.Rate[k]));
            double way = Math.Max(Math.Abs(b.State[k] - a.State[k]), span * speed);
            if (way > ShareOfLength * unit)
                return false;
        }

        return true;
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
    /// It is looked at after each step, and within long ones. Between two looks at most 1% of the
    /// next output time passes, and no coordinate moves by more than 5% of the cloud's size or of a
    /// period. One that holds for less can be missed.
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
