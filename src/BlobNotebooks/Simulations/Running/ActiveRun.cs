using System.Diagnostics;

namespace BlobNotebooks;

/// <summary>
/// A run while it lasts: where it stands, and how to go on. Callbacks read and steer it.
/// </summary>
internal sealed class ActiveRun
{
    // A cancelled run still keeps its whole start, if the first sum ends within this time.
    private static readonly TimeSpan GraceForFirstSum = TimeSpan.FromSeconds(2);

    private readonly Solution? previous;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private ParticleState layout;
    private EvaluationCounts earlierEvaluations;
    private double longestStep = double.PositiveInfinity;

    public ActiveRun(
        Simulation simulation,
        Bookmark start,
        Solution? previous,
        CancellationToken cancellation
    )
    {
        RunMemory.RequireRoom(simulation.Settings, start.State.Count);
        Cancellation = cancellation;
        SteadyResidual = start.SteadyResidual;
        IsResidualRelative = start.IsResidualRelative;
        this.previous = previous;
        earlierEvaluations = previous?.Statistics.Evaluations ?? default;
        Team = simulation.Settings.CreateTeam();

        Simulation = simulation;
        layout = start.State.With([]);
        Watch = new(simulation, Team, start.Ledger);
        Outputs = new(this, start, previous);
        Dynamics = new(simulation.Model, Settings.MeshTolerance, Team);
        Integrator = IntegratorFor(
            simulation,
            Dynamics,
            start.Time,
            start.State.Copy(),
            start.Control with
            { }
        );
    }

    /// <summary>That of the present particles, which after a remeshing is not the user's.</summary>
    public Simulation Simulation { get; private set; }

    public Settings Settings => Simulation.Settings;

    public Dynamics Dynamics { get; private set; }

    public Integrator Integrator { get; private set; }

    public ResolutionWatch Watch { get; private set; }

    public Team Team { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>What may break off the first sum, if not <see cref="Cancellation"/>.</summary>
    public CancellationToken? FirstSumCancellation { get; init; }

    /// <summary>The residual at which the run is to end, if any.</summary>
    public double? SteadyResidual { get; private set; }

    /// <summary>Whether that is still a share of the first speed.</summary>
    public bool IsResidualRelative { get; private set; }

    /// <summary>The root mean square of the particles' speeds.</summary>
    public double Residual => Rate.Speed();

    public bool IsContinuation => previous is not null;

    /// <summary>Whether the first rate is known.</summary>
    public bool HasBegun { get; private set; }

    public TimeSpan Elapsed => clock.Elapsed;

    public TimeSpan RemeshingTime { get; set; }

    public double Time => Integrator.Time;

    public ParticleState State => layout.With(Integrator.State);

    public ParticleState Rate => layout.With(Integrator.Rate);

    public Outputs Outputs { get; }

    /// <summary>Evaluates the first rate, and refuses a start at which there is none.</summary>
    public void Begin()
    {
        using var overdue = new CancellationTokenSource();
        using CancellationTokenRegistration timer = (FirstSumCancellation ?? Cancellation).Register(
            () =>
                overdue.CancelAfter(GraceForFirstSum)
        );
        Team.Cancellation = IsContinuation ? Cancellation : overdue.Token;
        Integrator.Start();
        Dynamics.Sums.RequireNoRefusal();
        RequireFiniteRate();
        Team.Cancellation = Cancellation;
        HasBegun = true;
        if (IsResidualRelative)
            (SteadyResidual, IsResidualRelative) = (SteadyResidual * Residual, false);
    }

    /// <summary>Holds the next step to a length.</summary>
    public void LimitStep(double longest) => longestStep = Math.Min(longestStep, longest);

    public bool TryStep()
    {
        int before = Dynamics.Evaluations.Total;
        bool hasStepped = Integrator.Step(Outputs.NextTime, longestStep);
        longestStep = double.PositiveInfinity;
        int evaluations = Dynamics.Evaluations.Total - before;
        if (hasStepped)
            Watch.AddStep(evaluations, layout.With(Integrator.EarlierRate), Rate);
        return hasStepped;
    }

    /// <summary>
    /// Goes on from a state that a callback has changed in place. If that has no finite rate, the
    /// run goes back to a point that had one, and this says why it ends there.
    /// </summary>
    public RunStatus? Restart(OdePoint fallback)
    {
        // The state has changed, so its rate must follow even if the run is being cancelled.
        Team.Cancellation = default;
        bool hasRate = false;
        try
        {
            Dynamics.Prepare(State);
            Integrator.Start();
            hasRate = Integrator.Now.IsFinite;
        }
        finally
        {
            Team.Cancellation = Cancellation;
            if (!hasRate)
                Integrator.MoveTo(fallback, Integrator.Control);
        }

        return hasRate ? null : KnownObstacle() ?? NoStep();
    }

    /// <summary>
    /// Goes on with the particles of another simulation. The tracers stay. If the new particles
    /// have no finite rate, this says why. Then, or if it is broken off, the old ones are kept.
    /// </summary>
    public RunStatus? Replace(Simulation next)
    {
        ParticleState state = State.WithParticles(next.InitialParticles);
        bool keepsTables = next.Model == Simulation.Model;
        Dynamics dynamics = keepsTables ? Dynamics : new(next.Model, Settings.MeshTolerance, Team);

        // The new particles have a stiffness of their own.
        Integrator integrator = IntegratorFor(
            next,
            dynamics,
            Time,
            state,
            Integrator.Control with
            {
                RadiusLife = 0,
            }
        );
        integrator.Start();
        if (!integrator.Now.IsFinite)
            return ObstacleIn(dynamics) ?? NoStep();

        if (!keepsTables)
            earlierEvaluations += Dynamics.Evaluations;
        Watch = Watch.After(next, State);
        Simulation = next;
        Dynamics = dynamics;
        Integrator = integrator;
        layout = state.With([]);
        return null;
    }

    /// <summary>
    /// A snapshot of a point of the run, with the errors as they were last estimated.
    /// </summary>
    public Snapshot SnapshotOf(OdePoint point)
    {
        Snapshot snapshot = Unassessed(point);
        snapshot.Resolution = Watch.Extrapolate(snapshot);
        return snapshot;
    }

    public RunStatus Status(StopReason reason, string detail = "") => new(reason, Time, detail);

    /// <summary>
    /// Why no step could be taken, if a sum was refused or a user's function had no value.
    /// </summary>
    public RunStatus? KnownObstacle() => ObstacleIn(Dynamics);

    public RunStatus NoStep() =>
        Status(
            StopReason.StepTooSmall,
            Settings.Stepper.FixedStep is null
                ? "the solution or its velocity is no longer finite and smooth"
                : "the fixed step is unstable, and the solution is no longer finite"
        );

    /// <summary>The work so far, over all continuations.</summary>
    public RunStatistics Statistics()
    {
        TimeSpan elapsed = clock.Elapsed + (previous?.Statistics.Elapsed ?? TimeSpan.Zero);
        return new(Integrator.Control, earlierEvaluations + Dynamics.Evaluations, elapsed)
        {
            Remeshings = Simulation.Generation?.Number ?? 0,
            RemeshingTime = RemeshingTime,
        };
    }

    /// <summary>A snapshot of a point of the run, with no estimate of its errors yet.</summary>
    public Snapshot Unassessed(OdePoint point)
    {
        (double time, double[] state, double[] rate) = point.Copy();
        return SnapshotMaker.Make(Simulation, time, layout.With(state), layout.With(rate));
    }

    private static Integrator IntegratorFor(
        Simulation simulation,
        Dynamics dynamics,
        double time,
        ParticleState state,
        StepControl control
    )
    {
        Settings settings = simulation.Settings;
        Particles initial = simulation.InitialParticles;
        dynamics.Scale = new(initial, settings.Delta, settings.StepTolerance, settings.LengthScale);

        // Where particles cannot meet, those that coincide by now do so only by rounding.
        bool canMeet = simulation.Model.Encounter != Encounter.None || settings.Walls is not null;
        dynamics.Prepare(
            state,
            canMeet ? state : ParticleState.OfPositions(initial, simulation.InitialTracers)
        );
        return new(dynamics, settings.Stepper, settings.StepTolerance, time, state.Values, control);
    }

    private RunStatus? ObstacleIn(Dynamics dynamics)
    {
        if (dynamics.LastRefusal is { } refusal && refusal.Time >= Time)
            return Status(StopReason.MeshTooLarge, refusal.Reason);
        if (dynamics.LastNotFinite is not { } failure || failure.Time < Time)
            return null;

        // A potential's NaN has always ended a run as a step that is too small.
        return failure.Term is ExternalPotential
            ? Status(StopReason.StepTooSmall, failure.Message.TrimEnd('.'))
            : RunStatus.Of(failure, Time);
    }

    private void RequireFiniteRate()
    {
        int bad = Array.FindIndex(Integrator.Rate, value => !double.IsFinite(value));
        if (bad < 0)
            return;
        if (Dynamics.LastNotFinite is { } failure)
            throw failure;
        string place = Text.Call("", State.Point(layout.PointOf(bad)));
        throw new InvalidOperationException(
            $"The velocity or its divergence is not finite at {place}: "
                + "the kernel or the potential overflows or is undefined there."
        );
    }
}
