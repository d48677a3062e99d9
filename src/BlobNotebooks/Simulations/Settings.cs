using System.Collections.Immutable;

namespace BlobNotebooks;

/// <summary>Everything that a <see cref="Simulation"/> has been told.</summary>
internal sealed record Settings(int Dimension)
{
    public const double DefaultDeltaExponent = 0.9;
    public const double DefaultTolerance = 1e-8;
    public const double TightestTolerance = 1e-14;

    /// <summary>The tightest steps for which a plain run lets Auto take a mesh or a tree.</summary>
    public const double TightestForMesh = 1e-11;

    // A mesh's error is noise to the stepper, so by default it is this many times below the steps'.
    private const double MeshMargin = 100;
    private const double LoosestMesh = 1e-6;

    // Tighter than any mesh or tree, so that Auto takes neither.
    private const double BeyondAnyMesh = 1e-13;

    private static readonly Mollifier DefaultMollifier = Mollifiers.OfOrder(4);

    // The equation.

    /// <summary>The terms of the velocity, in the order of <see cref="TermKinds"/>.</summary>
    public ImmutableArray<VelocityTerm> Terms { get; init; } = [];

    /// <summary>The angle by which the interaction's velocity is turned.</summary>
    public double Rotation { get; init; }

    /// <summary>Null for free space.</summary>
    public Domain? Domain { get; init; }

    // The initial data.

    public InitialDensity? Density { get; init; }

    public Particles? Particles { get; init; }

    /// <summary>In the order given. They take the place of the density and the particles.</summary>
    public ImmutableArray<Species> Species { get; init; } = [];

    /// <summary>The species that the tracers move with, and that a study measures.</summary>
    public string? Followed { get; init; }

    /// <summary>As [axis * count + i].</summary>
    public double[] Tracers { get; init; } = [];

    // The method.

    /// <summary>Null for the particle method.</summary>
    public Mollifier? Mollifier { get; init; } = DefaultMollifier;

    public double? Spacing { get; init; }

    public double Offset { get; init; }

    public (double Fraction, int Seed) Jitter { get; init; }

    /// <summary>L, if it was given.</summary>
    public double? LengthScale { get; init; }

    public double? FixedDelta { get; init; }

    public double? DeltaExponent { get; init; }

    /// <summary>
    /// The factor before the power in the rule for δ. It counts only beside a given exponent.
    /// </summary>
    public double DeltaFactor { get; init; } = 1;

    public Remeshing? Remeshing { get; init; }

    public double? Tolerance { get; init; }

    public Stepper Stepper { get; init; } = Steppers.Auto();

    public SummationMethod Summation { get; init; }

    public double? SummationTolerance { get; init; }

    public int? Threads { get; init; }

    // What watches a run, or ends it early.

    public ImmutableArray<Action<Snapshot>> Observers { get; init; } = [];

    public ImmutableArray<StopCondition> Conditions { get; init; } = [];

    public SteadyGoal? Steady { get; init; }

    // What follows from these.

    public InteractionKernel? Kernel => Find<InteractionTerm>()?.Kernel;

    public ExternalPotential? Potential => Find<ExternalPotential>();

    public Diffusion? Diffusion => Find<Diffusion>();

    /// <summary>The terms, with those of single species as they were given.</summary>
    public IEnumerable<VelocityTerm> InnerTerms =>
        Terms.Select(term => term is SpeciesTerm one ? one.Inner : term);

    /// <summary>The kernels that were given for pairs of species.</summary>
    public ImmutableArray<PairKernel> Pairs => Find<PairKernels>()?.Pairs ?? [];

    /// <summary>The kernel, or those of the pairs of species.</summary>
    public IEnumerable<InteractionKernel> AllKernels =>
        Kernel is { } kernel ? [kernel] : Pairs.Select(pair => pair.Kernel);

    /// <summary>Whether anything diffuses, so that densities are sums of Gaussians.</summary>
    public bool HasDiffusion => Terms.Any(Diffusion.Matches);

    /// <summary>Whether the built-in terms descend an energy, for positive masses.</summary>
    public bool HasSymmetricForces =>
        Turn.Sine == 0 && Find<PairKernels>() is not { HasEnergy: false } && !ReflectsInSphere;

    /// <summary>Diffusion's images in a curved wall do not act on each other equally.</summary>
    public bool ReflectsInSphere => Domain is BallWall && Dimension > 1 && HasDiffusion;

    public PeriodicBox? Box => Domain as PeriodicBox;

    public Walls? Walls => Domain as Walls;

    /// <summary>The density, or those of the species that have one.</summary>
    public IEnumerable<InitialDensity> AllDensities =>
        Species.Select(species => species.Density).Prepend(Density).OfType<InitialDensity>();

    /// <summary>The density that the tracers take theirs from.</summary>
    public InitialDensity? FollowedDensity =>
        Density ?? Species.FirstOrDefault(species => species.Name == Followed)?.Density;

    /// <summary>False if all particles are given directly.</summary>
    public bool HasGrid => Particles is null && (Species.IsEmpty || AllDensities.Any());

    /// <summary>h, fitted to the domain; null if there is no grid.</summary>
    public double? GridSpacing =>
        HasGrid && Spacing is { } given ? Domain?.FittedSpacing(given) ?? given : null;

    /// <summary>
    /// The terms of which the library knows nothing. They may depend on the time.
    /// </summary>
    public IEnumerable<VelocityTerm> UsersTerms => Terms.Where(term => !TermKinds.IsBuiltIn(term));

    /// <summary>The sine and cosine of the rotation, exact at multiples of a right angle.</summary>
    public (double Sine, double Cosine) Turn => double.SinCosPi(Rotation / Math.PI);

    /// <summary>Whether the equation is the paper's, with nothing but a kernel.</summary>
    public bool IsPureAggregation => HasOnly(typeof(InteractionTerm)) && Turn.Cosine == 1;

    /// <summary>The unit of every length that the library assumes.</summary>
    public double UnitLength => LengthScale ?? 1;

    /// <summary>
    /// A mesh's error is noise to the stepper, so a looser mesh loosens the default too.
    /// </summary>
    public double StepTolerance
    {
        get
        {
            double usual = Math.Max(DefaultTolerance, SummationTolerance ?? 0);
            return Tolerance ?? Steady?.StepTolerance(usual, UnitLength) ?? usual;
        }
    }

    /// <summary>The error that a mesh or a tree may make in a run.</summary>
    public double MeshTolerance
    {
        get
        {
            if (SummationTolerance is { } given)
                return given;
            if (StepTolerance < TightestForMesh)
                return BeyondAnyMesh;
            return Math.Clamp(
                StepTolerance / MeshMargin,
                MeshCalibration.TightestTolerance,
                LoosestMesh
            );
        }
    }

    /// <summary>δ, or null if there is no mollifier or nothing yet to set it.</summary>
    public double? Delta
    {
        get
        {
            if (Mollifier is null)
                return null;
            if (DeltaRule is { } rule && GridSpacing is { } spacing)
                return rule.Delta(spacing, UnitLength);
            return FixedDelta;
        }
    }

    /// <summary>How δ follows the grid, or null if it does not.</summary>
    public DeltaRule? DeltaRule
    {
        get
        {
            if (Mollifier is null || FixedDelta is not null || !HasGrid)
                return null;
            if (DeltaExponent is { } q)
                return new(DeltaFactor, q);
            return HasDiffusion
                ? BlobNotebooks.DeltaRule.ForDiffusion
                : new(1, DefaultDeltaExponent);
        }
    }

    /// <summary>q if δ = L (h/L)^q.</summary>
    public double? ExponentInUse => DeltaRule is { Factor: 1 } rule ? rule.Exponent : null;

    /// <summary>A few words that tell this method from others in a legend.</summary>
    public string MethodName => SettingsSummary.MethodName(this);

    /// <summary>The names of the user's C# functions that decide a result.</summary>
    public IEnumerable<string> CustomFunctions =>
        [
            .. Terms.Where(term => term.CustomFunction is not null).Select(term => term.Name),
            .. Mollifier is { IsCustom: true } ? new[] { Mollifier.Expression } : [],
            .. AllDensities
                .SelectMany(density => density.Parts)
                .Where(part => part.IsCustom)
                .Select(part => part.Expression),
            .. Conditions.Select(condition => $"StopWhen({condition.Name})"),
        ];

    /// <summary>Why the settings are incomplete or make no sense together, or null.</summary>
    public string? Fault => SettingsFaults.First(this);

    /// <summary>
    /// Whether there is one species in free space, and every term is of one of these classes. A
    /// formula lists those that it solves.
    /// </summary>
    public bool HasOnly(params Type[] known) =>
        Domain is null
        && Species.IsEmpty
        && Terms.All(term => known.Any(type => type.IsInstanceOfType(term)));

    /// <summary>
    /// For the runs inside a study, which must reach their time and are not the user's to watch.
    /// </summary>
    public Settings Unwatched() => this with { Observers = [], Conditions = [], Steady = null };

    public Team CreateTeam() => new(Threads ?? Environment.ProcessorCount);

    private T? Find<T>()
        where T : VelocityTerm
    {
        foreach (VelocityTerm term in Terms)
        {
            if (term is T found)
                return found;
        }

        return null;
    }
}
