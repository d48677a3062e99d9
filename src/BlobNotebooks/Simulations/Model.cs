namespace BlobNotebooks;

/// <summary>What happens when two particles of the particle method draw together.</summary>
internal enum Encounter
{
    /// <summary>They never meet.</summary>
    None,

    /// <summary>They meet at a non-zero speed, which ends the run.</summary>
    Collision,

    /// <summary>They meet as their relative speed falls to zero, and go on as one.</summary>
    Merger,
}

/// <summary>The forces of a simulation, prepared for summing. Runs and snapshots share it, and so its tables.</summary>
internal sealed class Model
{
    private readonly Lazy<RadialProfile> potential, blobs;

    public Model(Settings settings)
    {
        Settings = settings;
        int d = settings.Dimension;
        InteractionKernel kernel = settings.Kernel ?? throw new InvalidOperationException("The simulation has no kernel: call WithKernel.");
        if (settings.Mollifier is { } mollifier)
        {
            double delta = settings.Delta ?? throw new InvalidOperationException(settings.Particles is null
                ? "The blob size delta is not set: call WithSpacing or WithDelta."
                : "Particles given directly have no grid to set delta from: call WithDelta, or WithoutMollifier.");
            MollifiedKernel mollified = kernel.Mollify(mollifier, delta, d);
            Field = RadialProfile.Field(mollified);
            potential = new(() => RadialProfile.Potential(mollified));
            blobs = new(() => RadialProfile.Blobs(mollifier.In(d), delta));
            return;
        }

        if (settings.Summation == SummationMethod.Mesh)
            throw new InvalidOperationException("SummationMethod.Mesh needs a mollifier: the particle method's kernel is not smooth enough for a mesh.");
        Origin = kernel.NearOrigin(d);
        Encounter = Origin.Factor <= 0 || Origin.Exponent >= 2 ? Encounter.None : Origin.Exponent <= 1 ? Encounter.Collision : Encounter.Merger;
        WhyNoDivergence = Origin.Exponent <= 2 - d
            ? $"in the particle method the Laplacian of {kernel} is a point mass, or worse, at each particle"
            : Encounter == Encounter.Merger ? $"in the particle method {kernel} merges particles in finite time, where the density becomes infinite" : null;

        // Particles that only draw closer come to coincide by rounding, so the sums take the limit at distance 0.
        // The pairs that truly coincide are then taken out again: see Coincidence.
        Field = RadialProfile.Field(kernel, d, Origin.Exponent == 2 ? d * Origin.Factor : 0);
        potential = new(() => RadialProfile.Potential(kernel, d, Origin.Exponent > 0 ? kernel.Value(1e-100, d) : 0));
        blobs = new(() => throw new InvalidOperationException("The particle method has no blobs to sum."));
    }

    public Settings Settings { get; }

    public int Dimension => Settings.Dimension;

    public bool IsParticleMethod => Settings.Mollifier is null;

    public RadialProfile Field { get; }

    public RadialProfile Potential => potential.Value;

    public RadialProfile Blobs => blobs.Value;

    /// <summary>The unmollified kernel's leading power.</summary>
    public Singularity Origin { get; }

    public Encounter Encounter { get; }

    /// <summary>Why the divergence and the density are undefined, or null if they are defined.</summary>
    public string? WhyNoDivergence { get; }

    /// <summary>A summer for evaluations outside a run, where no step's tolerance says how accurate they need be.</summary>
    public Summer CreateSummer(RadialProfile profile) =>
        new(profile, Settings.Summation, Settings.SummationTolerance ?? MeshCalibration.TightestTolerance, Settings.CreateTeam());

    /// <summary>½ Σᵢⱼ mᵢ mⱼ K_δ(xᵢ − xⱼ). The particle method leaves out the pairs that coincided at the start.</summary>
    public double Energy(Particles now, Particles initial)
    {
        double[] potentials = Scalars(Potential, now, []);
        double[]? excluded = IsParticleMethod ? new Coincidence(initial.Coordinates, initial.Masses, initial.Count, Dimension).GroupMass : null;
        double atOrigin = excluded is null ? 0 : Potential.At(0).Scalar;
        return Enumerable.Range(0, now.Count).Sum(i => now.Masses[i] * (potentials[i] - atOrigin * (excluded?[i] ?? 0))) / 2;
    }

    /// <summary>A profile's scalar sum at some points or, if there are none, at the particles.</summary>
    public double[] Scalars(RadialProfile profile, Particles particles, double[] points)
    {
        int count = particles.Count + points.Length / Dimension;
        var sums = new double[(Dimension + 1) * count];
        Summer summer = CreateSummer(profile);
        summer.Evaluate(Points.Join(particles.Coordinates, points, Dimension), particles.Masses, count, sums, points.Length > 0);
        summer.RequireNoRefusal();
        return sums[(Dimension * count + (points.Length > 0 ? particles.Count : 0))..];
    }
}
