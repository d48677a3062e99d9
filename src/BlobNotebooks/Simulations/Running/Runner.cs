using System.Diagnostics;

namespace BlobNotebooks;

/// <summary>
/// How often to hand over the solution so far, and to whom. The first time is at the start, so that
/// a bad path shows at once.
/// </summary>
internal sealed record Checkpoints(TimeSpan Interval, Action<Solution> Save);

/// <summary>
/// Steps a simulation through its output times, until the last or until something stops it.
/// </summary>
internal sealed class Runner
{
    // An adaptive run has stalled if this many steps gain little, at a pace that leaves it a
    // hundred million to go.
    private const int StallSteps = 20_000;

    // Evaluations are counted in 32 bits, and a fixed step takes up to four.
    private const int MostFixedSteps = 500_000_000;

    // A snapshot's numbers, with the copies that saving makes; and its objects, which outweigh
    // those of a small cloud.
    private const double BytesPerComponent = 24;
    private const double BytesPerSnapshot = 2500;

    private readonly Simulation simulation;
    private readonly Model model;
    private readonly Team team;
    private readonly Dynamics dynamics;
    private readonly Integrator integrator;
    private readonly EncounterWatch? watch;
    private readonly ResolutionWatch resolution;
    private readonly List<Snapshot> snapshots;
    private readonly Queue<double> pending;
    private readonly Solution? previous;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly double tolerance;
    private readonly double lastTime;
    private readonly double? steadyResidual;
    private readonly int count;
    private bool isRateKnown;

    private Runner(Simulation simulation, Bookmark start, Solution? previous)
    {
        this.simulation = simulation;
        this.previous = previous;
        model = simulation.Model;
        Settings settings = simulation.Settings;
        snapshots = [.. previous?.Snapshots ?? []];
        pending = new(
            start.PendingTimes.Where(t =>
                snapshots.Count == 0 || !Times.AreSame(t, snapshots[^1].Time)
            )
        );
        lastTime = pending.LastOrDefault(start.Time);
        RequireRoom(pending.Count, start.State.Length);
        (tolerance, steadyResidual) = (settings.StepTolerance, start.SteadyResidual);
        count = start.State.Length / (simulation.Dimension + 1);
        team = settings.CreateTeam();
        dynamics = new(model, settings.MeshTolerance, team)
        {
            Scale = new(
                simulation.InitialParticles,
                settings.Delta,
                tolerance,
                settings.LengthScale
            ),
        };
        dynamics.Prepare(
            model.Encounter == Encounter.None ? InitialState(simulation) : start.State,
            Masses,
            count
        );
        integrator = new(
            dynamics,
            settings.Stepper,
            tolerance,
            start.Time,
            [.. start.State],
            start.Control with
            { }
        );
        resolution = new(simulation, team, start.Ledger);
        watch = model.Encounter == Encounter.None ? null : new(simulation.Dimension, Masses, count);
    }

    private double[] Masses => simulation.InitialParticles.Masses;

    public static Solution Start(
        Simulation simulation,
        double[] times,
        Action<RunProgress>? report,
        CancellationToken cancellationToken,
        double? steadyResidual = null,
        bool isWatched = true
    )
    {
        // A missing kernel is named before a large grid is made.
        _ = simulation.Model;
        ErrorLedger ledger = isWatched
            ? ResolutionWatch.Open(simulation)
            : ResolutionWatch.Unwatched;
        var start = new Bookmark(
            0,
            InitialState(simulation),
            new(),
            [.. times.Prepend(0).Distinct()],
            steadyResidual,
            ledger
        );
        return new Runner(simulation, start, null).Run(report, cancellationToken);
    }

    public static Solution Resume(
        Solution solution,
        double[] times,
        Action<RunProgress>? report,
        CancellationToken cancellationToken,
        Checkpoints? checkpoints = null
    ) =>
        new Runner(
            solution.Simulation,
            solution.Bookmark with
            {
                PendingTimes = times,
                SteadyResidual = solution.Status.IsComplete
                    ? null
                    : solution.Bookmark.SteadyResidual,
            },
            solution
        ).Run(report, cancellationToken, checkpoints);

    /// <summary>The memory that a run's snapshots take.</summary>
    public static double BytesFor(int snapshots, int stateSize) =>
        snapshots * (BytesPerSnapshot + BytesPerComponent * stateSize);

    private static double[] InitialState(Simulation simulation)
    {
        double[] positions = Points.Join(
            simulation.InitialParticles.Coordinates,
            simulation.Settings.Tracers,
            simulation.Dimension
        );
        return [.. positions, .. new double[positions.Length / simulation.Dimension]];
    }

    private static void RequireRoom(int times, int stateSize)
    {
        double bytes = BytesFor(times, stateSize);
        Require.That(
            bytes <= Require.MemoryBudget,
            times,
            $"fewer: the snapshots would take {Text.Bytes(bytes)}, and the limit is {Text.Bytes(Require.MemoryBudget)}",
            "times.Length"
        );
    }

    private Solution Run(
        Action<RunProgress>? report,
        CancellationToken cancellationToken,
        Checkpoints? checkpoints = null
    )
    {
        double from = integrator.Time;
        double to = lastTime;
        TimeSpan nextSave = TimeSpan.Zero;
        try
        {
            report?.Invoke(Progress(from, to));

            // The snapshot at t = 0 is always kept, so only later evaluations can be broken off.
            team.Cancellation = snapshots.Count > 0 ? cancellationToken : default;
            integrator.Start();
            isRateKnown = true;
            dynamics.Summer?.RequireNoRefusal();
            RequireFiniteRate();
            team.Cancellation = cancellationToken;
            while (pending.TryPeek(out double until))
            {
                if (integrator.Time >= until)
                {
                    KeepOutput();
                    continue;
                }

                if (IsSteady())
                    break;

                cancellationToken.ThrowIfCancellationRequested();
                if (resolution.IsOverdue)
                    resolution.Assess(SnapshotNow(integrator.Time), mustCheck: true);
                if (checkpoints is not null && clock.Elapsed >= nextSave)
                {
                    checkpoints.Save(Result(new(StopReason.Checkpoint, integrator.Time)));
                    nextSave = clock.Elapsed + checkpoints.Interval;
                }

                int evaluations = dynamics.Evaluations;
                if (Step(until) is { } stop)
                    return Result(stop);
                resolution.Earn(dynamics.Evaluations - evaluations);
                report?.Invoke(Progress(from, to));
            }

            return Result(Finish());
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            return Result(
                new(
                    pending.Count > 0 ? StopReason.Cancelled : StopReason.Completed,
                    integrator.Time
                )
            );
        }
    }

    private void RequireFiniteRate()
    {
        if (Array.FindIndex(integrator.Rate, value => !double.IsFinite(value)) is >= 0 and var bad)
        {
            double[] place = Column.Point(
                Column.Axes(integrator.State, simulation.Dimension, count, 0, count),
                bad % count
            );
            throw new InvalidOperationException(
                $"The velocity or its divergence is not finite at {Text.Call("", place)}: the kernel or the potential overflows or is undefined there."
            );
        }
    }

    private Snapshot SnapshotNow(double time) =>
        SnapshotMaker.Make(simulation, time, [.. integrator.State], [.. integrator.Rate]);

    private void KeepOutput()
    {
        KeepSnapshot(pending.Peek(), isLast: pending.Count == 1);
        pending.Dequeue();
    }

    private void KeepSnapshot(double time, bool isLast)
    {
        Snapshot snapshot = SnapshotNow(time);
        snapshot.Resolution = Uncancelled(() => resolution.Assess(snapshot, mustCheck: isLast));
        snapshots.Add(snapshot);
    }

    private double Residual() =>
        Snapshot.RootMeanSquare(
            Column.Axes(integrator.Rate, simulation.Dimension, count, 0, Masses.Length),
            Masses
        );

    private bool IsSteady() => steadyResidual is { } limit && Residual() <= limit;

    private RunStatus Finish()
    {
        if (steadyResidual is not { } limit)
            return new(StopReason.Completed, integrator.Time);
        if (!IsSteady())
        {
            return new(
                StopReason.NotSteady,
                integrator.Time,
                $"the residual is {Text.Short(Residual(), 3)}, and was to be at most {Text.Short(limit)}"
            );
        }

        if (integrator.Time > snapshots[^1].Time)
            KeepSnapshot(integrator.Time, isLast: true);
        pending.Clear();
        return new(
            StopReason.Steady,
            integrator.Time,
            $"the residual is {Text.Short(Residual(), 3)}"
        );
    }

    // One step, or the reason why there can be none.
    private RunStatus? Step(double until)
    {
        double time = integrator.Time;
        double longest = double.PositiveInfinity;
        if (WhyFixedStepIsTooShort() is { } why)
            return new(StopReason.StepTooSmall, time, why);
        RunStatus? collision = null;
        if (
            watch?.Soonest(
                integrator.State,
                integrator.Rate,
                8 * Math.Min(until - time, integrator.PlannedStep)
            ) is
            { } pair
        )
        {
            // Under K' ∝ r^(a−1) the distance goes like (t* − t)^(1/(2−a)).
            double remaining = pair.Wait / Math.Max(1, 2 - model.Interaction!.Origin.Exponent);
            bool isLostInRounding = pair.Distance <= 1e-13 * pair.Scale;
            if (
                model.Encounter == Encounter.Merger
                && (
                    isLostInRounding
                    || pair.Distance
                        <= tolerance * Math.Min(dynamics.Scale!.UnitLength, dynamics.Scale.Length)
                )
            )
            {
                return Merge(pair);
            }

            if (watch.HasMasslessPoint(pair) && (isLostInRounding || remaining <= 1e-7 * time))
                return Merge(pair);

            // If the stepper gives out this close to a collision, the collision is the reason.
            if (
                model.Encounter == Encounter.Collision
                && !watch.HasMasslessPoint(pair)
                && (
                    isLostInRounding
                    || (remaining <= 1e-3 * time && time + remaining <= until * (1 + 1e-12))
                )
            )
            {
                collision = new(
                    StopReason.Collision,
                    Math.Min(until, time + remaining),
                    $"{EncounterWatch.Name(pair.First)} met {EncounterWatch.Name(pair.Second)}"
                );
            }

            if (collision is not null && (isLostInRounding || remaining <= 1e-7 * time))
                return collision;
            longest = 0.75 * remaining;
        }

        if (integrator.Step(until, longest))
        {
            return HasStalled()
                ? new(
                    StopReason.StepTooSmall,
                    integrator.Time,
                    "at this pace the run would need over a hundred million more steps"
                )
                : null;
        }

        if (dynamics.Summer?.Refusal is { } refusal)
            return new(StopReason.MeshTooLarge, integrator.Time, refusal);
        return collision
            ?? new(
                StopReason.StepTooSmall,
                integrator.Time,
                simulation.Settings.Stepper.FixedStep is null
                    ? "the solution or its velocity is no longer finite and smooth"
                    : "the fixed step is unstable, and the solution is no longer finite"
            );
    }

    private string? WhyFixedStepIsTooShort()
    {
        if (simulation.Settings.Stepper.FixedStep is not { } step)
            return null;
        double needed = (lastTime - integrator.Time) / step;
        return needed > MostFixedSteps
            ? $"a fixed step of {Text.Short(step)} needs {Text.Count(needed)} steps to reach t = {Text.Short(lastTime)}, and a run takes at most {Text.Count(MostFixedSteps)}"
            : null;
    }

    private RunStatus? Merge(Approach pair)
    {
        watch!.Merge(pair, integrator.State);
        dynamics.Prepare(integrator.State, Masses, count);
        integrator.Start();
        return null;
    }

    private bool HasStalled()
    {
        if (
            integrator.Control.Steps % StallSteps != 0
            || simulation.Settings.Stepper.FixedStep is not null
        )
        {
            return false;
        }

        double gain = integrator.Time - integrator.Control.TimeAtStallCheck;
        integrator.Control.TimeAtStallCheck = integrator.Time;
        return gain < 0.05 * integrator.Time
            && (lastTime - integrator.Time) * StallSteps > 1e8 * gain;
    }

    private RunProgress Progress(double from, double to) =>
        new(
            to > from ? (integrator.Time - from) / (to - from) : 1,
            $"t = {Text.Short(integrator.Time)} of {Text.Short(to)}, {Text.Count(Masses.Length)} particles, {Text.Count(integrator.Control.Steps)} steps"
        );

    private Solution Result(RunStatus status)
    {
        RunStatistics? earlier = previous?.Statistics;
        int onMesh = dynamics.Summer?.MeshEvaluations ?? 0;
        var statistics = new RunStatistics(
            integrator.Control,
            (earlier?.DirectEvaluations ?? 0) + dynamics.Evaluations - onMesh,
            (earlier?.MeshEvaluations ?? 0) + onMesh,
            (earlier?.Elapsed ?? TimeSpan.Zero) + clock.Elapsed
        );
        var bookmark = new Bookmark(
            integrator.Time,
            [.. integrator.State],
            integrator.Control,
            [.. pending],
            steadyResidual,
            resolution.Ledger
        );
        (Snapshot last, ErrorLedger ledger) = bookmark.IsPast(snapshots[^1])
            ? StateBetweenOutputs()
            : (snapshots[^1], resolution.Ledger);
        return new(
            simulation,
            snapshots,
            last,
            Verdict.On(status, snapshots, ledger),
            statistics,
            bookmark
        );
    }

    private (Snapshot Last, ErrorLedger Ledger) StateBetweenOutputs()
    {
        // A continuation that was cancelled at once stands where it began.
        if (!isRateKnown)
            return (previous!.Last, previous.Verdict.Ledger);
        Snapshot last = SnapshotNow(integrator.Time);
        return (last, Uncancelled(() => resolution.AssessAside(last)));
    }

    // What has been reached is kept, so its check is not broken off.
    private T Uncancelled<T>(Func<T> check)
    {
        (CancellationToken cancellation, team.Cancellation) = (team.Cancellation, default);
        T result = check();
        team.Cancellation = cancellation;
        return result;
    }
}
