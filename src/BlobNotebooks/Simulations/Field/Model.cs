using System.Collections.Concurrent;
using System.Collections.Immutable;

namespace BlobNotebooks;

/// <summary>
/// The terms of a simulation, with the tables that they need. Runs and snapshots share it, on any
/// threads.
/// </summary>
internal sealed class Model
{
    // A term that makes a new kernel at every call must not fill the memory with their tables.
    private const int MostOtherKernels = 64;

    private readonly Model? narrower;
    private readonly Lazy<RadialProfile> blobs;
    private readonly Lazy<double?> unitLength;
    private readonly ConcurrentDictionary<double, Model> widened = new();
    private readonly ConcurrentDictionary<VelocityTerm, object> prepared = new(
        ReferenceEqualityComparer.Instance
    );
    private readonly ConcurrentDictionary<VelocityTerm, bool> passed = new(
        ReferenceEqualityComparer.Instance
    );
    private volatile Interaction[] otherInteractions = [];

    /// <param name="settings">The terms, the mollifier and δ.</param>
    /// <param name="narrower">The model whose error this one serves to estimate, if any.</param>
    public Model(Settings settings, Model? narrower = null)
    {
        if (settings.Fault is { } fault)
            throw new InvalidOperationException(fault);
        Settings = settings;
        this.narrower = narrower;
        blobs = new(PrepareBlobs);
        unitLength = new(() => CloudBox.Of(settings)?.UnitFor(settings));
        foreach (InteractionKernel kernel in settings.AllKernels)
        {
            if (!Interactions.Any(interaction => interaction.IsOf(kernel)))
            {
                Interactions.Add(
                    new(
                        kernel,
                        settings.Rotation,
                        settings,
                        narrower?.InteractionOf(kernel, settings.Rotation)
                    )
                );
            }
        }

        Encounter = Encounters.Of(this);
        WhyNoDivergence = Terms
            .Select(term => term.WhyNoDivergence(this))
            .FirstOrDefault(reason => reason is not null);
    }

    public Settings Settings { get; private set; }

    public ImmutableArray<VelocityTerm> Terms => Settings.Terms;

    public int Dimension => Settings.Dimension;

    public bool IsParticleMethod => Settings.Mollifier is null;

    /// <summary>That of the simulation's own kernel.</summary>
    public Interaction? Interaction => Settings.Kernel is null ? null : Interactions[0];

    /// <summary>That, or those of the pairs of species.</summary>
    public List<Interaction> Interactions { get; } = [];

    /// <summary>Null if there are no species.</summary>
    public SpeciesLayout? Species { get; private set; }

    public RadialProfile Blobs => blobs.Value;

    public Encounter Encounter { get; }

    /// <summary>
    /// Why the divergence, and so the density along trajectories, is undefined; null if it is
    /// defined.
    /// </summary>
    public string? WhyNoDivergence { get; }

    /// <summary>
    /// The error that a mesh may make outside a run, where no step's tolerance says how accurate it
    /// need be.
    /// </summary>
    public double StaticMeshTolerance =>
        Settings.SummationTolerance ?? MeshCalibration.TightestTolerance;

    /// <summary>
    /// The same terms with wider blobs, to estimate this model's error. It is kept, so that its
    /// tables serve again.
    /// </summary>
    public Model Widened(double delta) =>
        widened
            .GetOrAdd(delta, _ => new(Settings with { FixedDelta = delta }, narrower: this))
            .For(Species);

    /// <summary>The same terms and tables, for species with these counts.</summary>
    public Model For(SpeciesLayout? layout)
    {
        if (layout == Species)
            return this;
        var copy = (Model)MemberwiseClone();
        copy.Species = layout;
        return copy;
    }

    /// <summary>
    /// The other terms, with the same tables and δ. They take masses of either sign.
    /// </summary>
    public Model WithoutDiffusion()
    {
        var copy = (Model)MemberwiseClone();
        copy.Settings = Settings with
        {
            Terms = Terms.RemoveAll(Diffusion.Matches),
            FixedDelta = Settings.Delta,
            Stepper = Steppers.Auto(),
        };
        return copy;
    }

    /// <summary>
    /// Any kernel that a term asks for, with this model's mollifier and δ. With no rotation given,
    /// any will do.
    /// </summary>
    public Interaction InteractionOf(InteractionKernel kernel, double? rotation = null)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        foreach (Interaction own in Interactions)
        {
            if (Serves(own, kernel, rotation))
                return own;
        }

        foreach (Interaction other in otherInteractions)
        {
            if (Serves(other, kernel, rotation))
                return other;
        }

        double angle = Require.Finite(rotation ?? 0, nameof(rotation));
        Require.That(angle == 0 || Dimension == 2, angle, "0 outside the plane", nameof(rotation));
        kernel.RequireIntegrable(Dimension);
        if (DomainFaults.OfKernel(kernel, Settings) is { } fault)
            throw new InvalidOperationException(fault);
        var added = new Interaction(
            kernel,
            angle,
            Settings,
            narrower?.InteractionOf(kernel, angle)
        );
        otherInteractions = [added, .. otherInteractions.Take(MostOtherKernels - 1)];
        return added;
    }

    /// <summary>What a term prepares from the settings. It is made once.</summary>
    public TTables Prepared<TTerm, TTables>(TTerm term, Func<TTerm, Settings, TTables> prepare)
        where TTerm : VelocityTerm
        where TTables : class
    {
        if (!prepared.TryGetValue(term, out object? tables))
            tables = prepared.GetOrAdd(term, prepare(term, Settings));
        return (TTables)tables;
    }

    /// <summary>Makes a term's check, unless it has passed before.</summary>
    public void CheckOnce(VelocityTerm term, Action check)
    {
        if (passed.ContainsKey(term))
            return;
        check();
        passed[term] = true;
    }

    /// <summary>
    /// L, as given or as guessed from the initial data; with none, from the points at hand.
    /// </summary>
    public double UnitLengthAt(ParticleState state) =>
        unitLength.Value ?? CloudBox.Of(state.AxesOf(..)).UnitFor(Settings);

    /// <summary>
    /// The energy of particles, of which the particle method leaves out the pairs that coincided at
    /// the start.
    /// </summary>
    public double Energy(Particles now, Particles initial, double time = 0)
    {
        var dynamics = new Dynamics(this, StaticMeshTolerance, Settings.CreateTeam());
        dynamics.Prepare(
            ParticleState.OfPositions(now, []),
            ParticleState.OfPositions(initial, [])
        );
        try
        {
            return dynamics.Energy(time, now.Coordinates);
        }
        catch (FunctionFailure failure)
        {
            failure.ThrowIfRefusal();
            throw;
        }
    }

    /// <summary>Sums for use outside a run.</summary>
    public CloudSums CreateSums() =>
        new(this, Settings.Summation, StaticMeshTolerance, Settings.CreateTeam());

    private static bool Serves(
        Interaction interaction,
        InteractionKernel kernel,
        double? rotation
    ) => interaction.IsOf(kernel) && interaction.Rotation == (rotation ?? interaction.Rotation);

    private RadialProfile PrepareBlobs()
    {
        Mollifier? mollifier = Settings.HasDiffusion ? Mollifiers.Gaussian() : Settings.Mollifier;
        if (mollifier is null)
            throw new InvalidOperationException("The particle method has no blobs to sum.");
        return RadialProfile.Blobs(mollifier.In(Dimension), Settings.Delta!.Value);
    }
}
