namespace BlobNotebooks;

/// <summary>The particles of a run at one output time.</summary>
public sealed class Snapshot : FlowState
{
    private static readonly Resolution NotYetAssessed = new("none has been made yet");

    private readonly Lazy<double> energy;

    internal Snapshot(
        Simulation simulation,
        double time,
        Quantities particles,
        Quantities tracers,
        double? knownEnergy = null
    )
        : base(time, particles)
    {
        Simulation = simulation;
        Tracers = new(time, tracers);
        energy = new(
            () =>
                knownEnergy ?? simulation.Model.Energy(ToParticles(), simulation.InitialParticles),
            LazyThreadSafetyMode.PublicationOnly
        );
    }

    /// <summary>The masses, which do not change.</summary>
    public IReadOnlyList<double> Mass => Simulation.InitialParticles.Mass;

    /// <summary>The tracers at the same time, in the order given.</summary>
    public FlowState Tracers { get; }

    /// <summary>
    /// The regularised energy ½ Σᵢⱼ mᵢ mⱼ K_δ(xᵢ − xⱼ), plus those of a potential and of diffusion.
    /// It is computed when first read.
    /// </summary>
    public double Energy => energy.Value;

    /// <summary>
    /// How far the state is from steady: the root of the mean squared speed, weighted by mass.
    /// </summary>
    public double Residual => RootMeanSquare(Velocity, Mass);

    /// <summary>
    /// The estimated errors of this snapshot, which lie behind <see cref="Solution.Warnings"/>.
    /// </summary>
    public Resolution Resolution { get; internal set; } = NotYetAssessed;

    internal Simulation Simulation { get; }

    internal string Title =>
        Text.Of($"{Text.Count(Count)} particles in {Dimension}-D at t = {Text.Short(Time, 7)}");

    /// <summary>
    /// The particles as they stand, to start another run from or to evaluate a field with.
    /// </summary>
    public Particles ToParticles() =>
        new(
            Points.Flatten(Position),
            Simulation.InitialParticles.Masses,
            HasDensity ? [.. Density] : null
        );

    /// <summary>
    /// The velocity and its divergence at any points, from one list of coordinates for each axis.
    /// </summary>
    public FieldValues FieldAt(
        IEnumerable<double> x,
        IEnumerable<double>? y = null,
        IEnumerable<double>? z = null
    ) => Simulation.CreateField().Evaluate(ToParticles(), x, y, z);

    /// <summary>
    /// The density as a sum of blobs, Σⱼ mⱼ ψ_δ(x − xⱼ), at any points. With diffusion the blobs
    /// are its Gaussians.
    /// </summary>
    public IReadOnlyList<double> BlobDensityAt(
        IEnumerable<double> x,
        IEnumerable<double>? y = null,
        IEnumerable<double>? z = null
    ) =>
        Points.FromAxes(x, y, z, Dimension) is { Length: > 0 } points
            ? new Column(Simulation.Model.Scalars(Simulation.Model.Blobs, ToParticles(), points))
            : [];

    /// <inheritdoc/>
    public override string ToString() =>
        Resolution.IsUnresolved ? $"{Title}. {Resolution}." : Title;

    internal override IEnumerable<(string Name, IReadOnlyList<double> Values)> NamedColumns() =>
        base.NamedColumns().Append(("mass", Mass));

    internal static double RootMeanSquare(
        IReadOnlyList<IReadOnlyList<double>> vectors,
        IReadOnlyList<double> masses
    ) => Math.Sqrt(vectors.Sum(axis => axis.Zip(masses, (v, m) => m * v * v).Sum()) / masses.Sum());
}
