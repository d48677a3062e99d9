namespace BlobNotebooks;

/// <summary>
/// Evaluates the field once more at the same particles, with wider blobs. The change holds both the
/// error of mollifying and that of summing over particles, and is zero where δ does no harm.
/// </summary>
internal sealed class FieldProbe
{
    // Of a density that has grown by more than e^10, only the logarithm is of use, and that stays
    // right.
    private const double MostFoldsCounted = 10;

    // The sum of Gaussians is off by O(δ²), so its change is this many times its error.
    private const double BlobChangePerError = BlobWidths.Widening * BlobWidths.Widening - 1;

    private readonly Dynamics dynamics;
    private readonly double[] masses;
    private readonly double[] rate;
    private readonly double[]? logInitialDensities;
    private readonly Moments moments;
    private readonly int dimension;

    public FieldProbe(Simulation simulation, double widerDelta, Team team)
    {
        Particles initial = simulation.InitialParticles;
        Delta = widerDelta;
        dimension = initial.Dimension;
        masses = initial.Masses;
        moments = new(masses, dimension);
        logInitialDensities = initial.Densities is { } densities
            ? Array.ConvertAll(densities, Math.Log)
            : null;
        rate = new double[(dimension + 1) * masses.Length];
        dynamics = new(
            simulation.Model.Widened(widerDelta),
            simulation.Settings.MeshTolerance,
            team
        );
        dynamics.Prepare(initial.Coordinates, masses, masses.Length);
    }

    public double Delta { get; }

    /// <summary>Compares a snapshot with the field of the wider blobs.</summary>
    public Reading Read(Snapshot snapshot, double[] positions, double[] velocity, double massError)
    {
        dynamics.Rate(positions, rate);
        var change = new double[velocity.Length];
        for (int k = 0; k < change.Length; k++)
            change[k] = rate[k] - velocity[k];

        // One particle does not move itself. What a mesh gives it is rounding.
        if (masses.Length == 1 && snapshot.Simulation.Settings.Potential is null)
            Array.Clear(change);

        // The velocity is in proportion to the mass, so it shares the mass's error.
        double fromMass = massError * moments.RootMeanSquare(velocity);
        var reading = new Reading
        {
            SpeedError = double.Hypot(moments.RootMeanSquare(change), fromMass),
            SpeedErrorFromMass = fromMass,
        };
        if (!snapshot.HasDensity)
            return reading;
        return snapshot.HasDivergence
            ? WithCarriedDensity(reading, snapshot, massError)
            : WithSumOfBlobs(reading, snapshot, positions, massError);
    }

    /// <summary>The rate λ at the positions that were last read.</summary>
    public double Relaxation(double[] positions) => moments.Relaxation(positions, rate, dilated =>
        {
            var dilatedRate = new double[rate.Length];
            dynamics.Rate(dilated, dilatedRate);
            return dilatedRate;
        });

    // It works with log ρ, which stays finite when ρ overflows.
    private Reading WithCarriedDensity(Reading reading, Snapshot snapshot, double massError)
    {
        ReadOnlySpan<double> compression = Column.SpanOf(snapshot.LogCompression);
        ReadOnlySpan<double> divergence = Column.SpanOf(snapshot.Divergence);
        ReadOnlySpan<double> widerRate = rate.AsSpan(dimension * masses.Length);
        var logDensities = new double[masses.Length];
        int densest = 0;
        for (int i = 0; i < masses.Length; i++)
        {
            logDensities[i] = logInitialDensities![i] + compression[i];
            densest = logDensities[i] > logDensities[densest] ? i : densest;
        }

        double largest = 0;
        for (int i = 0; i < masses.Length; i++)
        {
            // The rate of log ρ is minus the divergence. The weight is at most 1, so most particles
            // need none.
            double change = Math.Abs(widerRate[i] + divergence[i]);
            if (change > largest && double.IsFinite(logDensities[i]))
            {
                largest = Math.Max(
                    largest,
                    change * Math.Exp(logDensities[i] - logDensities[densest])
                );
            }
        }

        // A wrong mass makes the clock run fast or slow, and so gives log(ρ/ρ₀) the same relative
        // error.
        double fromMass = massError * Math.Min(Math.Abs(compression[densest]), MostFoldsCounted);
        return reading with { CompressionRateError = largest, DensityErrorFromMass = fromMass };
    }

    private Reading WithSumOfBlobs(
        Reading reading,
        Snapshot snapshot,
        double[] positions,
        double massError
    )
    {
        ReadOnlySpan<double> densities = Column.SpanOf(snapshot.Density);
        double[] wider = dynamics.DiffusedDensities(positions);
        double peak = 0;
        double largestChange = 0;
        for (int i = 0; i < masses.Length; i++)
        {
            peak = Math.Max(peak, densities[i]);
            largestChange = Math.Max(largestChange, Math.Abs(wider[i] - densities[i]));
        }

        return reading with
        {
            BlobError = largestChange / (peak * BlobChangePerError),
            DensityErrorFromMass = massError,
        };
    }
}
