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

    internal VelocityField(Model model)
    {
        this.model = model;
        dynamics = new(model, model.StaticMeshTolerance, model.Settings.CreateTeam());
    }

    /// <summary>The velocity and its divergence at the particles themselves.</summary>
    public FieldValues Evaluate(Particles particles) => Evaluate(particles, points: null);

    /// <summary>
    /// The field of the particles at other points, from one list of coordinates for each axis.
    /// </summary>
    public FieldValues Evaluate(
        Particles particles,
        IEnumerable<double> x,
        IEnumerable<double>? y = null,
        IEnumerable<double>? z = null
    ) => Evaluate(particles, points: Points.FromAxes(x, y, z, model.Dimension));

    /// <inheritdoc/>
    public override string ToString() =>
        Text.Of($"The velocity field in {model.Dimension}-D of the {model.Settings.MethodName}");

    private FieldValues Evaluate(Particles particles, double[]? points)
    {
        ArgumentNullException.ThrowIfNull(particles);
        int d = particles.In(model.Dimension, nameof(particles)).Dimension;
        double[] positions = points is null
            ? particles.Coordinates
            : Points.Join(particles.Coordinates, points, d);
        int count = positions.Length / d;
        int first = points is null ? 0 : particles.Count;
        double[] rate = GC.AllocateUninitializedArray<double>((d + 1) * count);
        lock (turn)
        {
            dynamics.Prepare(positions, particles.Masses, count);
            dynamics.Rate(positions, rate, isForTracersOnly: points is not null);
            dynamics.Summer?.RequireNoRefusal();
        }

        for (int i = d * count; i < rate.Length; i++)
            rate[i] = 0 - rate[i];
        return new(
            Column.Axes(rate, d, count, first, count - first),
            new Column(rate, d * count + first, count - first),
            model.WhyNoDivergence
        );
    }
}

/// <summary>A velocity field and its divergence at some points.</summary>
public sealed class FieldValues
{
    private readonly IReadOnlyList<double> divergence;
    private readonly string? whyNoDivergence;

    internal FieldValues(
        IReadOnlyList<IReadOnlyList<double>> velocity,
        IReadOnlyList<double> divergence,
        string? whyNoDivergence
    )
    {
        Velocity = velocity;
        this.divergence = divergence;
        this.whyNoDivergence = whyNoDivergence;
    }

    /// <summary>The velocities, as Velocity[axis][i].</summary>
    public IReadOnlyList<IReadOnlyList<double>> Velocity { get; }

    /// <summary>Whether <see cref="Divergence"/> is defined.</summary>
    public bool HasDivergence => whyNoDivergence is null;

    /// <summary>The divergence of the velocity at each point.</summary>
    /// <exception cref="InvalidOperationException">
    /// It is undefined; the message says why.
    /// </exception>
    public IReadOnlyList<double> Divergence =>
        HasDivergence
            ? divergence
            : throw new InvalidOperationException(
                $"The divergence is undefined: {whyNoDivergence}."
            );

    /// <inheritdoc/>
    public override string ToString() =>
        Text.Of($"A velocity field at {Text.Count(divergence.Count)} points in {Velocity.Count}-D");
}
