using System.Collections.Concurrent;

namespace BlobNotebooks;

/// <summary>
/// The forces of a simulation, prepared for summing. Runs and snapshots share it, and so its
/// tables.
/// </summary>
internal sealed class Model
{
    private readonly Lazy<RadialProfile> blobs;
    private readonly ConcurrentDictionary<double, Model> widened = new();

    public Model(Settings settings, Model? narrower = null)
    {
        if (settings.Fault is { } fault)
            throw new InvalidOperationException(fault);
        Settings = settings;
        Interaction = settings.Kernel is { } kernel
            ? new(kernel, settings, narrower?.Interaction)
            : null;
        Potential = settings.Potential?.Prepare(settings);
        WhyNoDivergence = settings.Diffusion is null
            ? Interaction?.WhyNoDivergence ?? Potential?.WhyNoLaplacian
            : "with diffusion the density is the sum of blobs, and nothing is carried along trajectories";
        blobs = new(() =>
            RadialProfile.Blobs(
                (settings.Diffusion is null ? settings.Mollifier : Mollifiers.Gaussian())?.In(
                    Dimension
                )
                    ?? throw new InvalidOperationException(
                        "The particle method has no blobs to sum."
                    ),
                settings.Delta!.Value
            )
        );
    }

    public Settings Settings { get; }

    public int Dimension => Settings.Dimension;

    public bool IsParticleMethod => Settings.Mollifier is null;

    public Interaction? Interaction { get; }

    public IPreparedPotential? Potential { get; }

    public RadialProfile Blobs => blobs.Value;

    public Encounter Encounter => Interaction?.Encounter ?? Encounter.None;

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
    /// The same forces with wider blobs, to estimate this model's error. It is kept, so that its
    /// tables serve again.
    /// </summary>
    public Model Widened(double delta) =>
        widened.GetOrAdd(delta, _ => new(Settings with { FixedDelta = delta }, narrower: this));

    public BlobDiffusion? CreateDiffusion(Team team) =>
        Settings.Diffusion is { } diffusion
            ? new(diffusion, Dimension, Settings.Delta!.Value, team)
            : null;

    /// <summary>
    /// The diffusion's sum of blobs at count points, of which the first have masses; null if there
    /// is no diffusion.
    /// </summary>
    public double[]? DiffusedDensities(double[] positions, double[] masses, int count)
    {
        BlobDiffusion? diffusion = CreateDiffusion(Settings.CreateTeam());
        diffusion?.Prepare(masses, count);
        return diffusion?.Densities(positions);
    }

    /// <summary>
    /// ½ Σᵢⱼ mᵢ mⱼ K_δ(xᵢ − xⱼ) + Σᵢ mᵢ V(xᵢ) + ν Σᵢ mᵢ F(uᵢ). The particle method leaves out the
    /// pairs that coincided at the start.
    /// </summary>
    public double Energy(Particles now, Particles initial)
    {
        double[]? potentials = Interaction is null ? null : Scalars(Interaction.Potential, now, []);
        double[]? excluded = IsParticleMethod
            ? new Coincidence(
                initial.Coordinates,
                initial.Masses,
                initial.Count,
                Dimension
            ).GroupMass
            : null;
        double[]? densities = DiffusedDensities(now.Coordinates, now.Masses, now.Count);
        double atOrigin = Interaction?.Potential.Table.ScalarAtOrigin ?? 0;
        return Enumerable
            .Range(0, now.Count)
            .Where(i => now.Masses[i] > 0)
            .Sum(i =>
                now.Masses[i]
                * (
                    ((potentials?[i] ?? 0) - atOrigin * (excluded?[i] ?? 0)) / 2
                    + (Potential?.Value(Column.Point(now.Position, i)) ?? 0)
                    + (Settings.Diffusion?.EnergyPerMass(densities![i]) ?? 0)
                )
            );
    }

    /// <summary>
    /// A profile's scalar sum at some points or, if there are none, at the particles.
    /// </summary>
    public double[] Scalars(RadialProfile profile, Particles particles, double[] points)
    {
        int count = particles.Count + points.Length / Dimension;
        var sums = new double[(Dimension + 1) * count];
        var summer = new Summer(
            profile,
            Settings.Summation,
            StaticMeshTolerance,
            Settings.CreateTeam()
        );
        summer.Evaluate(
            Points.Join(particles.Coordinates, points, Dimension),
            particles.Masses,
            count,
            sums,
            points.Length > 0
        );
        summer.RequireNoRefusal();
        return sums[(Dimension * count + (points.Length > 0 ? particles.Count : 0))..];
    }
}
