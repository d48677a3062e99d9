namespace BlobNotebooks;

/// <summary>Makes the snapshot of a state and its rate. The snapshot keeps their arrays.</summary>
internal sealed class SnapshotMaker
{
    private const string NoDensitiesGiven =
        "the particles were given without densities; use Particles.WithDensities";
    private const string NoInitialDensity =
        "tracers take theirs from an initial density, and there is none";

    private readonly Simulation simulation;
    private readonly ParticleState state;
    private readonly ParticleState rate;
    private readonly double[]? sumOfBlobs;

    private SnapshotMaker(Simulation simulation, ParticleState state, ParticleState rate)
    {
        this.simulation = simulation;
        this.state = state;
        this.rate = rate;
        if (simulation.Settings.Walls is { } walls)
            WallArrivals.Show(walls, state);
        if (simulation.Settings.HasDiffusion)
            sumOfBlobs = simulation.Model.CreateSums().SumOfGaussians(state);
        if (simulation.Model is { Encounter: Encounter.Collision, WhyNoDivergence: null })
            MarkCaptured();
        if (HasDensityFromMap)
            MapDensity.Correct(simulation, state);
    }

    private bool HasDensityFromMap =>
        simulation.Settings is { Remeshing: not null, HasDiffusion: false };

    public static Snapshot Make(
        Simulation simulation,
        double time,
        ParticleState state,
        ParticleState rate
    )
    {
        var maker = new SnapshotMaker(simulation, state, rate);
        Quantities particles = maker.Part(
            state.Particles,
            simulation.InitialParticles.Densities,
            NoDensitiesGiven
        );
        if (maker.HasDensityFromMap && particles.Density is null)
        {
            particles = particles with
            {
                Density = Compressed(simulation.InitialParticles.Densities!, state.Compression),
            };
        }
        Quantities tracers = maker.Part(
            state.Tracers,
            simulation.TracerDensities,
            NoInitialDensity
        );
        return new(simulation, time, state.Masses, particles, tracers);
    }

    /// <summary>A snapshot of a state whose rate is not known, with the reason.</summary>
    public static Snapshot PositionsOnly(
        Simulation simulation,
        double time,
        ParticleState state,
        string why
    )
    {
        Quantities Part(Range points) => new(state.AxesOf(points)) { WhyUndefined = why };
        return new(simulation, time, state.Masses, Part(state.Particles), Part(state.Tracers));
    }

    // ρ = ρ₀ e^g, in two halves, so that a tiny ρ₀ with a huge compression does not overflow.
    public static Column Compressed(double[] initialDensities, ReadOnlySpan<double> compression)
    {
        var densities = new double[initialDensities.Length];
        for (int i = 0; i < densities.Length; i++)
        {
            double half = Math.Exp(compression[i] / 2);
            densities[i] = initialDensities[i] != 0 ? initialDensities[i] * half * half : 0;
        }

        return new(densities);
    }

    // A massless point that falls into a particle takes a whole neighbourhood with it. The flow's
    // Jacobian there is 0, so the compression is infinite, whatever the stepper had reached when it
    // joined the two.
    private void MarkCaptured()
    {
        ParticleState start = ParticleState.OfPositions(
            simulation.InitialParticles,
            simulation.InitialTracers
        );
        double[] massAtStart = new Coincidence(start, simulation.Model.Species).GroupMass;
        double[] massNow = new Coincidence(state, simulation.Model.Species).GroupMass;
        for (int i = 0; i < state.Count; i++)
        {
            if (massAtStart[i] == 0 && massNow[i] > 0)
                state.Compression[i] = double.PositiveInfinity;
        }
    }

    private Quantities Part(Range points, double[]? initialDensities, string whyNoDensity)
    {
        var moving = new Quantities(state.AxesOf(points)) { Velocity = rate.AxesOf(points) };
        if (simulation.Model.WhyNoDivergence is { } reason)
        {
            return moving with
            {
                Density = sumOfBlobs is null ? null : new Column(sumOfBlobs[points]),
                WhyUndefined = reason,
            };
        }

        Quantities carried = moving with
        {
            Divergence = rate.DivergenceOf(points),
            LogCompression = state.CompressionOf(points),
        };
        if (initialDensities is null)
            return carried with { WhyUndefined = whyNoDensity };
        return carried with { Density = Compressed(initialDensities, state.Compression[points]) };
    }
}
