namespace BlobNotebooks;

/// <summary>
/// The velocity field of a simulation as a function of the particles. Make one with
/// <see cref="Simulation.CreateField"/>.
/// </summary>
/// <remarks>
/// It keeps its tables and work space, so reuse it. Calls from several threads take turns.
/// </remarks>
public sealed class VelocityField
{
    private readonly Model model;
    private readonly Dynamics dynamics;
    private readonly Lock turn = new();

    internal VelocityField(Model model, CancellationToken cancellation = default)
    {
        this.model = model;
        Team team = model.Settings.CreateTeam();
        team.Cancellation = cancellation;
        dynamics = new(model, model.StaticMeshTolerance, team);
    }

    /// <summary>The velocity and its divergence at the particles themselves, at t = 0.</summary>
    public FieldValues Evaluate(Particles particles) => Evaluate(time: 0, particles);

    /// <summary>
    /// The field of the particles at other points, from one list of coordinates for each axis, at t
    /// = 0.
    /// </summary>
    public FieldValues Evaluate(
        Particles particles,
        IEnumerable<double> x,
        IEnumerable<double>? y = null,
        IEnumerable<double>? z = null
    ) => Evaluate(time: 0, particles, x, y, z);

    /// <summary>The field at the particles, for terms that depend on the time.</summary>
    public FieldValues Evaluate(double time, Particles particles) =>
        EvaluateAt(time, particles, points: null);

    /// <summary>The field at other points, for terms that depend on the time.</summary>
    public FieldValues Evaluate(
        double time,
        Particles particles,
        IEnumerable<double> x,
        IEnumerable<double>? y = null,
        IEnumerable<double>? z = null
    ) => EvaluateAt(time, particles, Points.FromAxes(x, y, z, model.Dimension));

    /// <inheritdoc/>
    public override string ToString() =>
        Text.Of($"The velocity field in {model.Dimension}-D of the {model.Settings.MethodName}");

    private FieldValues EvaluateAt(double time, Particles particles, double[]? points)
    {
        ArgumentNullException.ThrowIfNull(particles);
        Require.Finite(time);
        particles.In(model.Dimension, nameof(particles));
        ParticleState given = ParticleState.OfPositions(particles, points ?? []);
        ParticleState state = PeriodicTwins.Join(given, model.Settings);
        ParticleState rate = state.With(GC.AllocateUninitializedArray<double>(state.Size));
        lock (turn)
            WriteRate(time, state, rate, isForTracersOnly: points is not null);
        return new(rate, points is null ? rate.Particles : rate.Tracers, model.WhyNoDivergence);
    }

    private void WriteRate(
        double time,
        ParticleState state,
        ParticleState rate,
        bool isForTracersOnly
    )
    {
        dynamics.Prepare(state);
        try
        {
            dynamics.Rate(time, state.Values, rate.Values, isForTracersOnly);
        }
        catch (FunctionFailure failure)
        {
            failure.ThrowIfRefusal();
            throw;
        }

        dynamics.Sums.RequireNoRefusal();

        // A potential may be undefined at points that a chart asks for, and its NaN stays NaN.
        if (dynamics.LastNotFinite is { Term: not ExternalPotential } notFinite)
            throw notFinite;
    }
}
