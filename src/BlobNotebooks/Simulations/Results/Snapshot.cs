namespace BlobNotebooks;

/// <summary>The particles of a run at one output time.</summary>
public sealed class Snapshot : FlowState
{
    private readonly Lazy<double> energy;

    internal Snapshot(Simulation simulation, double time, Quantities particles, Quantities tracers, double? knownEnergy = null)
        : base(time, particles)
    {
        Simulation = simulation;
        Tracers = new(time, tracers);
        energy = new(() => knownEnergy ?? simulation.Model.Energy(ToParticles(), simulation.InitialParticles), LazyThreadSafetyMode.PublicationOnly);
    }

    /// <summary>The masses, which do not change.</summary>
    public IReadOnlyList<double> Mass => Simulation.InitialParticles.Mass;

    /// <summary>The tracers at the same time, in the order given.</summary>
    public FlowState Tracers { get; }

    /// <summary>The regularised energy ½ Σᵢⱼ mᵢ mⱼ K_δ(xᵢ − xⱼ), plus those of a potential and of diffusion. It is computed when first read.</summary>
    public double Energy => energy.Value;

    /// <summary>How far the state is from steady: the root of the mean squared speed, weighted by mass.</summary>
    public double Residual => RootMeanSquare(Velocity, Mass);

    internal Simulation Simulation { get; }

    /// <summary>The particles as they stand, to start another run from or to evaluate a field with.</summary>
    public Particles ToParticles() => new(Points.Flatten(Position), Simulation.InitialParticles.Masses, HasDensity ? [.. Density] : null);

    /// <summary>The velocity and its divergence at any points, from one list of coordinates for each axis.</summary>
    public FieldValues FieldAt(IEnumerable<double> x, IEnumerable<double>? y = null, IEnumerable<double>? z = null) =>
        Simulation.CreateField().Evaluate(ToParticles(), x, y, z);

    /// <summary>The density as a sum of blobs, Σⱼ mⱼ ψ_δ(x − xⱼ), at any points. With diffusion the blobs are its Gaussians.</summary>
    public IReadOnlyList<double> BlobDensityAt(IEnumerable<double> x, IEnumerable<double>? y = null, IEnumerable<double>? z = null) =>
        Points.FromAxes(x, y, z, Dimension) is { Length: > 0 } points ? new Column(Simulation.Model.Scalars(Simulation.Model.Blobs, ToParticles(), points)) : [];

    /// <inheritdoc/>
    public override string ToString() => Text.Of($"{Text.Count(Count)} particles in {Dimension}-D at t = {Text.Short(Time, 7)}");

    internal override IEnumerable<(string Name, IReadOnlyList<double> Values)> NamedColumns() => base.NamedColumns().Append(("mass", Mass));

    internal static double RootMeanSquare(IReadOnlyList<IReadOnlyList<double>> vectors, IReadOnlyList<double> masses) =>
        Math.Sqrt(vectors.Sum(axis => axis.Zip(masses, (v, m) => m * v * v).Sum()) / masses.Sum());

    /// <summary>The snapshot of a state and its rate, laid out as in <see cref="Dynamics"/>. It keeps the arrays.</summary>
    internal static Snapshot Of(Simulation simulation, double time, double[] state, double[] rate)
    {
        int d = simulation.Dimension, count = state.Length / (d + 1), particles = simulation.InitialParticles.Count;
        double[]? blobs = simulation.Model.DiffusedDensities(state, simulation.InitialParticles.Masses, count);
        return new(simulation, time, Part(0, particles, simulation.InitialParticles.Densities), Part(particles, count - particles, simulation.TracerDensities));

        Quantities Part(int first, int length, double[]? initial)
        {
            var moving = new Quantities(Column.Axes(state, d, count, first, length)) { Velocity = Column.Axes(rate, d, count, first, length) };
            if (simulation.Model.WhyNoDivergence is { } reason)
                return moving with { Density = blobs is null ? null : new Column(blobs, first, length), WhyUndefined = reason };
            var compression = new Column(state, d * count + first, length);
            return moving with
            {
                Divergence = new Column([.. new Column(rate, d * count + first, length).Select(growth => 0 - growth)]),
                LogCompression = compression,
                Density = initial is null ? null : new Column([.. initial.Zip(compression, (start, g) => start > 0 ? start * Math.Exp(g / 2) * Math.Exp(g / 2) : 0)]),
                WhyUndefined = initial is not null ? null
                    : first == 0 ? "the particles were given without densities; use Particles.WithDensities"
                    : "tracers take theirs from an initial density, and there is none",
            };
        }
    }
}
