namespace BlobNotebooks;

/// <summary>The particles of a run at one time.</summary>
public sealed partial class Snapshot : FlowState
{
    private static readonly Resolution NotYetAssessed = new("none has been made yet");

    private readonly Lazy<double> energy;

    internal Snapshot(
        Simulation simulation,
        double time,
        double[] masses,
        Quantities particles,
        Quantities tracers,
        double? knownEnergy = null
    )
        : base(time, particles, simulation.Settings.Box)
    {
        Simulation = simulation;
        Masses = masses;
        Mass = new Column(masses);
        StoredEnergy = knownEnergy;
        Tracers = new(time, tracers, Box);
        energy = new(() => knownEnergy ?? ComputeEnergy(), LazyThreadSafetyMode.PublicationOnly);
    }

    /// <summary>
    /// The blob size δ, or null for the particle method. Remeshing can change it.
    /// </summary>
    public double? Delta => Simulation.Delta;

    /// <summary>
    /// The spacing of the grid that these particles started on, or null if there was none.
    /// Remeshing can change it.
    /// </summary>
    public double? Spacing => Simulation.Spacing;

    /// <summary>The masses. Only remeshing changes them, and their count.</summary>
    public IReadOnlyList<double> Mass { get; }

    /// <summary>The tracers at the same time, in the order given.</summary>
    public FlowState Tracers { get; }

    /// <summary>
    /// Whether <see cref="Energy"/> is defined, which it is if every term has one.
    /// </summary>
    public bool HasEnergy => WhyNoEnergy is null;

    /// <summary>
    /// The regularised energy ½ Σᵢⱼ mᵢ mⱼ K_δ(xᵢ − xⱼ), plus those of the other terms. It is
    /// computed when first read.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// It is undefined; the message says why.
    /// </exception>
    public double Energy =>
        WhyNoEnergy is { } why
            ? throw new InvalidOperationException($"The energy is undefined: {why}.")
            : energy.Value;

    /// <summary>
    /// How far the state is from steady: the root of the mean squared speed, weighted by |m|.
    /// </summary>
    public double Residual => Moments.RootMeanSquare(Velocity, Masses);

    /// <summary>
    /// The estimated errors of this snapshot, which lie behind <see cref="Solution.Warnings"/>.
    /// </summary>
    public Resolution Resolution { get; internal set; } = NotYetAssessed;

    internal Simulation Simulation { get; }

    internal double[] Masses { get; }

    /// <summary>The energy that a file gave, if any.</summary>
    internal double? StoredEnergy { get; }

    internal string Title =>
        Text.Of($"{Text.Count(Count)} particles in {Dimension}-D at t = {Text.Short(Time, 7)}");

    /// <summary>
    /// The energy, or null if there is none or a user's function fails to give it. That must not
    /// keep a run from being saved.
    /// </summary>
    internal double? EnergyIfKnown
    {
        get
        {
            try
            {
                return HasEnergy ? Energy : null;
            }
            catch (FunctionFailure)
            {
                return null;
            }
        }
    }

    private string? WhyNoEnergy
    {
        get
        {
            if (Whole is not null)
                return "it belongs to all species together, and this snapshot is of one";

            // A display must not begin a sum as long as the one that was broken off.
            if (Time == 0 && Values.Velocity is null)
                return Values.WhyUndefined;
            return Simulation.Settings.Terms.FirstOrDefault(term => !term.HasEnergy)?.WhyNoEnergy;
        }
    }

    /// <summary>
    /// The particles as they stand, to start another run from or to evaluate a field with.
    /// </summary>
    public Particles ToParticles() =>
        new(Points.Flatten(Position), Masses, HasDensity ? [.. Density] : null) { Box = Box };

    /// <summary>
    /// The velocity and its divergence at any points, from one list of coordinates for each axis.
    /// </summary>
    public FieldValues FieldAt(
        IEnumerable<double> x,
        IEnumerable<double>? y = null,
        IEnumerable<double>? z = null
    )
    {
        if (Whole is null)
            Simulation.Model.Species?.RequireOneVelocity();
        return Simulation.CreateField().Evaluate(Time, (Whole ?? this).ToParticles(), x, y, z);
    }

    /// <summary>
    /// The density as a sum of blobs, Σⱼ mⱼ ψ_δ(x − xⱼ), at any points. With diffusion the blobs
    /// are its Gaussians. Their periodic images count too, and so do their mirror images in a wall.
    /// </summary>
    public IReadOnlyList<double> BlobDensityAt(
        IEnumerable<double> x,
        IEnumerable<double>? y = null,
        IEnumerable<double>? z = null
    )
    {
        double[] points = Points.FromAxes(x, y, z, Dimension);
        if (points.Length == 0)
            return [];
        CloudSums sums = Simulation.Model.CreateSums();
        ParticleState state = ParticleState.OfPositions(ToParticles(), points);
        Column densities = sums.Blobs(state, isForTracersOnly: true);
        sums.RequireNoRefusal();
        return Simulation.Settings.Walls is { } walls
            ? new Column(walls.ZeroOutside(points, densities))
            : densities;
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Resolution.IsUnresolved ? $"{Title}. {Resolution}." : Title;

    /// <summary>The same state, with another estimate of its errors.</summary>
    internal Snapshot With(Resolution resolution)
    {
        var copy = (Snapshot)MemberwiseClone();
        copy.Resolution = resolution;
        return copy;
    }

    internal override IEnumerable<(string Name, IReadOnlyList<double> Values)> NamedColumns() =>
        [.. base.NamedColumns(), ("mass", Mass), .. SpeciesColumn()];

    private double ComputeEnergy() =>
        Simulation.Model.Energy(ToParticles(), Simulation.InitialParticles, Time);
}
