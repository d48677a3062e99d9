namespace BlobNotebooks;

/// <summary>
/// An experiment with the aggregation equation ρ_t = ∇·(ρ ∇K ∗ ρ): its kernel, initial data and
/// discretisation. It is immutable: each With… returns a new simulation, and a later choice
/// replaces an earlier one of the same kind.
/// </summary>
public sealed partial class Simulation
{
    private readonly Lazy<Model> model;
    private readonly Lazy<Particles> particles;
    private readonly Lazy<double[]?> tracerDensities;
    private Model? modelWithSpecies;

    internal Simulation(Settings settings, bool isGridChecked = false)
    {
        Settings = settings;
        if (!isGridChecked && settings is { Spacing: { } spacing, Domain: null })
        {
            Lattice.RequireFits(
                [.. settings.AllDensities.SelectMany(density => density.Support(Dimension))],
                spacing,
                Dimension
            );
        }

        model = new(() => new(settings), LazyThreadSafetyMode.PublicationOnly);
        particles = new(() => InitialPlaces.Of(settings), LazyThreadSafetyMode.PublicationOnly);
        tracerDensities = new(SampleAtTracers, LazyThreadSafetyMode.PublicationOnly);
    }

    /// <summary>
    /// For particles that are known without the density: loaded ones, or those of a remeshing.
    /// </summary>
    internal Simulation(
        Settings settings,
        Particles initial,
        double[]? initialTracerDensities,
        Lazy<Model>? sharedModel = null
    )
    {
        Settings = settings;
        model = sharedModel ?? new(() => new(settings), LazyThreadSafetyMode.PublicationOnly);
        particles = new(initial);
        tracerDensities = new(initialTracerDensities);
    }

    // For a change that touches neither the forces nor the particles, so that their tables serve
    // again.
    private Simulation(Settings settings, Simulation relative)
    {
        Settings = settings;
        model = relative.model;
        particles = relative.particles;
        tracerDensities =
            settings.Tracers == relative.Settings.Tracers
                ? relative.tracerDensities
                : new(SampleAtTracers, LazyThreadSafetyMode.PublicationOnly);
    }

    /// <summary>The dimension of space.</summary>
    public int Dimension => Settings.Dimension;

    /// <summary>The interaction kernel, or null if there is none.</summary>
    public InteractionKernel? Kernel => Settings.Kernel;

    /// <summary>The mollifier, or null for the particle method.</summary>
    public Mollifier? Mollifier => Settings.Mollifier;

    /// <summary>ρ₀, or null if there is none.</summary>
    public InitialDensity? InitialDensity => Settings.Density;

    /// <summary>The error allowed in one step.</summary>
    public double Tolerance => Settings.StepTolerance;

    /// <summary>The grid spacing h, fitted to the domain; null if there is no grid.</summary>
    public double? Spacing => Settings.GridSpacing;

    /// <summary>
    /// The blob size δ, or null for the particle method and while nothing sets it.
    /// </summary>
    public double? Delta => Settings.Delta;

    /// <summary>The particles at t = 0.</summary>
    public Particles InitialParticles => particles.Value;

    internal Settings Settings { get; }

    /// <summary>The tracers at t = 0, as [axis * count + i].</summary>
    internal double[] InitialTracers => PeriodicTwins.Tracers(InitialParticles, Settings);

    internal Model Model =>
        Settings.Species.IsEmpty
            ? model.Value
            : modelWithSpecies ??= model.Value.For(
                new(Settings, (Whole ?? this).InitialParticles.Parts!)
            );

    /// <summary>ρ₀ at the tracers, if there is an initial density.</summary>
    internal double[]? TracerDensities => tracerDensities.Value;

    /// <summary>Begins a simulation in 1, 2 or 3 dimensions.</summary>
    public static Simulation InDimension(int dimension) => new(new(Require.Dimension(dimension)));

    /// <summary>Sets the mollifier, which by default is <c>Mollifiers.OfOrder(4)</c>.</summary>
    public Simulation WithMollifier(Mollifier mollifier)
    {
        ArgumentNullException.ThrowIfNull(mollifier);
        if (!mollifier.IsAbsent)
            mollifier.In(Dimension);
        return new(Settings with { Mollifier = mollifier });
    }

    /// <summary>
    /// Chooses the particle method: the kernel itself, leaving out pairs at distance 0.
    /// </summary>
    public Simulation WithoutMollifier() => new(Settings with { Mollifier = null });

    /// <summary>Sets ρ₀, which is sampled on the grid of <see cref="WithSpacing"/>.</summary>
    public Simulation WithInitialDensity(InitialDensity density)
    {
        ArgumentNullException.ThrowIfNull(density);
        return new(
            Settings with
            {
                Density = density.In(Dimension, nameof(density)),
                Particles = null,
            }
        );
    }

    /// <summary>
    /// Starts from given particles. They have no grid, so they need <see cref="WithDelta"/> or no
    /// mollifier.
    /// </summary>
    public Simulation WithParticles(Particles particles)
    {
        ArgumentNullException.ThrowIfNull(particles);
        return new(
            Settings with
            {
                Particles = particles.In(Dimension, nameof(particles)),
                Density = null,
            }
        );
    }

    /// <summary>Sets the grid of points (i + offset)·spacing.</summary>
    public Simulation WithSpacing(double spacing, double offset = 0) =>
        new(
            Settings with
            {
                Spacing = Require.Positive(spacing),
                Offset = Require.Between(offset, -1, 1),
            }
        );

    /// <summary>
    /// Sets the problem's typical length L, such as the radius of the initial cloud; by default it
    /// is 1. Then δ = L (h/L)^q, and L is the unit of every other length that the library assumes,
    /// so that a problem takes the same steps to the same digits in any unit.
    /// </summary>
    public Simulation WithLengthScale(double length) =>
        new(Settings with { LengthScale = Magnitudes.RequireLength(length, nameof(length)) });

    /// <summary>
    /// Ties the blob size to the grid by δ = h^q, or L (h/L)^q with a length scale. The default is
    /// q = 0.9; the theorem needs ½ &lt; q &lt; 1.
    /// </summary>
    public Simulation WithDeltaExponent(double q)
    {
        Require.That(q is > 0 and <= 2, q, "above 0 and at most 2");
        return new(Settings with { DeltaExponent = q, DeltaFactor = 1, FixedDelta = null });
    }

    /// <summary>Fixes the blob size δ, whatever the spacing.</summary>
    public Simulation WithDelta(double delta) =>
        new(
            Settings with
            {
                FixedDelta = Magnitudes.RequireLength(delta, nameof(delta)),
                DeltaExponent = null,
            }
        );

    /// <summary>
    /// Adds massless points that follow the flow (the paper's Definition 2.3), from one list of
    /// coordinates for each axis.
    /// </summary>
    public Simulation WithTracers(
        IEnumerable<double> x,
        IEnumerable<double>? y = null,
        IEnumerable<double>? z = null
    ) => WithTracerPoints(Points.FromAxes(x, y, z, Dimension));

    /// <summary>
    /// Moves each grid particle along each axis by a seeded, uniform amount of at most fraction·h.
    /// Masses stay as they are.
    /// </summary>
    public Simulation WithJitter(double fraction, int seed) =>
        new(Settings with { Jitter = (Require.Between(fraction, 0, 1), seed) });

    /// <summary>
    /// Sets the error allowed in one step, relative and absolute, on positions and log-densities.
    /// The default is 1e-8.
    /// </summary>
    public Simulation WithTolerance(double tolerance) =>
        new(
            Settings with
            {
                Tolerance = Require.Between(tolerance, Settings.TightestTolerance, 0.1),
            },
            this
        );

    /// <summary>
    /// Sets the method of time stepping, which by default is <see cref="Steppers.Auto"/>.
    /// </summary>
    public Simulation WithStepper(Stepper stepper)
    {
        ArgumentNullException.ThrowIfNull(stepper);
        return new(Settings with { Stepper = stepper });
    }

    /// <summary>
    /// Sets how the sums over particles are evaluated; by default,
    /// <see cref="SummationMethod.Auto"/>.
    /// </summary>
    /// <param name="method">The method.</param>
    /// <param name="tolerance">
    /// The error that a mesh or a tree may make, relative to the field's largest value, from 1e-12
    /// to 1e-2; below, Auto takes neither. By default it is a hundredth of the steps' tolerance in
    /// a run, and 1e-12 otherwise. If only this one is set, steps are no tighter than it.
    /// </param>
    public Simulation WithSummation(SummationMethod method, double? tolerance = null)
    {
        Require.That(
            Enum.IsDefined(method),
            (int)method,
            "Auto, Direct, Mesh or Tree",
            nameof(method)
        );
        if (tolerance is { } given)
        {
            bool isFast = method is SummationMethod.Mesh or SummationMethod.Tree;
            double tightest = isFast ? MeshCalibration.TightestTolerance : 1e-16;
            Require.Between(given, tightest, 1e-2, nameof(tolerance));
        }

        return new(
            Settings with
            {
                Summation = method,
                SummationTolerance = method == SummationMethod.Direct ? null : tolerance,
            }
        );
    }

    /// <summary>
    /// Limits the number of threads; the default is one a core. It changes no bit of the result.
    /// </summary>
    public Simulation WithThreads(int threads) =>
        new(Settings with { Threads = Require.AtLeast(threads, 1) });

    /// <inheritdoc/>
    public override string ToString() =>
        string.Join(
            "; ",
            SettingsSummary.Lines(Settings).Select(line => $"{line.Name}: {line.Value}")
        );

    internal Simulation WithDeltaFactor(double factor) =>
        new(Settings with { DeltaFactor = Require.Positive(factor) });

    internal Simulation WithTracerPoints(double[] points) =>
        new(Settings with { Tracers = points }, this);

    private double[]? SampleAtTracers()
    {
        if (Settings.FollowedDensity is not { } given)
            return null;
        if (Settings.Tracers.Length == 0)
            return [];
        InitialDensity density = given.Within(Settings.Domain);
        var starts = Column.Axes(Settings.Tracers, Dimension);
        return [.. starts[0].Select((_, i) => density.At(Column.Point(starts, i)))];
    }
}
