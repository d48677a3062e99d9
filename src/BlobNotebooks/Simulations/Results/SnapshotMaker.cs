namespace BlobNotebooks;

/// <summary>
/// Makes the snapshot of a state and its rate, laid out as in <see cref="Dynamics"/>. The snapshot
/// keeps the arrays.
/// </summary>
internal sealed class SnapshotMaker
{
    private readonly Simulation simulation;
    private readonly double[] state;
    private readonly double[] rate;
    private readonly double[]? blobs;
    private readonly int dimension;
    private readonly int count;

    private SnapshotMaker(Simulation simulation, double[] state, double[] rate)
    {
        this.simulation = simulation;
        this.state = state;
        this.rate = rate;
        dimension = simulation.Dimension;
        count = state.Length / (dimension + 1);
        blobs = simulation.Model.DiffusedDensities(
            state,
            simulation.InitialParticles.Masses,
            count
        );
        if (simulation.Model is { Encounter: Encounter.Collision, WhyNoDivergence: null })
            MarkCaptured();
    }

    public static Snapshot Make(Simulation simulation, double time, double[] state, double[] rate)
    {
        var maker = new SnapshotMaker(simulation, state, rate);
        Particles initial = simulation.InitialParticles;
        Quantities particles = maker.Part(0, initial.Count, initial.Densities);
        Quantities tracers = maker.Part(
            initial.Count,
            maker.count - initial.Count,
            simulation.TracerDensities
        );
        return new(simulation, time, particles, tracers);
    }

    // A massless point that falls into a particle takes a whole neighbourhood with it. The flow's
    // Jacobian there is 0, so the compression is infinite, whatever the stepper had reached when it
    // joined the two.
    private void MarkCaptured()
    {
        Particles initial = simulation.InitialParticles;
        double[] start = Points.Join(initial.Coordinates, simulation.Settings.Tracers, dimension);
        double[] massAtStart = new Coincidence(start, initial.Masses, count, dimension).GroupMass;
        double[] massNow = new Coincidence(state, initial.Masses, count, dimension).GroupMass;
        for (int i = 0; i < count; i++)
        {
            if (massAtStart[i] == 0 && massNow[i] > 0)
                state[dimension * count + i] = double.PositiveInfinity;
        }
    }

    private Quantities Part(int first, int length, double[]? initialDensities)
    {
        var moving = new Quantities(Column.Axes(state, dimension, count, first, length))
        {
            Velocity = Column.Axes(rate, dimension, count, first, length),
        };
        if (simulation.Model.WhyNoDivergence is { } reason)
        {
            return moving with
            {
                Density = blobs is null ? null : new Column(blobs, first, length),
                WhyUndefined = reason,
            };
        }

        int start = dimension * count + first;
        var divergence = new double[length];
        for (int i = 0; i < length; i++)
            divergence[i] = 0 - rate[start + i];
        var carried = moving with
        {
            Divergence = new Column(divergence),
            LogCompression = new Column(state, start, length),
        };
        if (initialDensities is not null)
            return carried with { Density = new Column(Compressed(initialDensities, start)) };
        return carried with
        {
            WhyUndefined =
                first == 0
                    ? "the particles were given without densities; use Particles.WithDensities"
                    : "tracers take theirs from an initial density, and there is none",
        };
    }

    // ρ = ρ₀ e^g, in two halves, so that a tiny ρ₀ with a huge compression does not overflow.
    private double[] Compressed(double[] initialDensities, int start)
    {
        var densities = new double[initialDensities.Length];
        for (int i = 0; i < densities.Length; i++)
        {
            double half = Math.Exp(state[start + i] / 2);
            densities[i] = initialDensities[i] > 0 ? initialDensities[i] * half * half : 0;
        }

        return densities;
    }
}
