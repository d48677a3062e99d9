namespace BlobNotebooks;

/// <summary>What wider blobs give at the particles.</summary>
/// <param name="Velocity">As [axis * count + i].</param>
/// <param name="DensityErrors">
/// With diffusion, the error of the run's sum of blobs that they show.
/// </param>
internal sealed record WiderField(double[] Velocity, double[]? DensityErrors);

/// <summary>How a flow answers a small dilation of the cloud.</summary>
/// <param name="Relaxation">See <see cref="Moments.Relaxation"/>.</param>
/// <param name="BalancedSpeed">See <see cref="Moments.BalancedSpeed"/>.</param>
internal readonly record struct DilationResponse(double Relaxation, double BalancedSpeed);

/// <summary>
/// Evaluates the field once more at the same particles, with wider blobs. The change holds both the
/// error of mollifying and that of summing over particles, and is zero where δ does no harm.
/// </summary>
internal sealed class FieldProbe
{
    // Of a density that has grown by more than e^10, only the logarithm is of use, and that stays
    // right.
    private const double MostFoldsCounted = 10;

    private readonly Dynamics dynamics;
    private readonly bool isSampled;
    private readonly bool isLoneParticle;
    private readonly double[]?[] logInitialDensities;

    // The particles that were last read, their weights in a mean, and their rate with the wider
    // blobs.
    private int[] indices;
    private double[] weights;
    private ParticleState wider;
    private double[] change = [];

    public FieldProbe(Simulation simulation, double widerDelta, Team team)
    {
        Settings settings = simulation.Settings;
        Particles initial = simulation.InitialParticles;
        Delta = widerDelta;
        isSampled = ProbeSample.Suits(simulation);
        isLoneParticle =
            initial.Count == 1 && settings.HasOnly(typeof(InteractionTerm), typeof(Diffusion));
        logInitialDensities = Array.ConvertAll(simulation.Parts, part =>
            part.InitialParticles.Densities is { } densities && !settings.HasDiffusion
                ? Array.ConvertAll(densities, density => Math.Log(Math.Abs(density)))
                : null
        );
        indices = isSampled ? [] : [.. Enumerable.Range(0, initial.Count)];
        weights = initial.Masses;
        dynamics = new(
            simulation.Model.Widened(widerDelta),
            settings.MeshTolerance,
            team,
            isSampled ? SummationMethod.Direct : null
        );
    }

    public double Delta { get; }

    /// <summary>Of the snapshot that was last read.</summary>
    public WiderField Field { get; private set; } = new([], null);

    /// <summary>Compares each species of a snapshot with the field of the wider blobs.</summary>
    /// <param name="snapshot">The state.</param>
    /// <param name="motions">Those of its species.</param>
    /// <param name="massError">The relative error of their total mass.</param>
    public Reading[] Read(Snapshot snapshot, CloudMotion[] motions, double massError)
    {
        if (isSampled)
            (indices, weights) = ProbeSample.Choose(snapshot);
        double[] positions = Points.Flatten(snapshot.UnwrappedPosition);
        wider = WiderRate(snapshot, positions);
        Field = new(wider.Coordinates.ToArray(), DensityErrors(snapshot, positions));
        change = VectorAlgebra.Sum(Pick(snapshot.Velocity), -1, Field.Velocity);

        // One particle does not move itself. What a mesh gives it is rounding.
        if (isLoneParticle)
            Array.Clear(change);

        Range[] ranges = snapshot.PartRanges;
        return
        [
            .. snapshot.Parts.Select(
                (part, k) => Read(part, k, ranges[k], motions[k].Speed, massError)
            ),
        ];
    }

    /// <summary>
    /// That of each species, for the snapshot that was last read. A single particle has no size,
    /// and takes that of the whole cloud.
    /// </summary>
    public DilationResponse[] Dilate(Snapshot snapshot)
    {
        int d = snapshot.Dimension;
        double[] positions = Points.Flatten(snapshot.UnwrappedPosition);
        double[] allArms = new Moments(snapshot.Masses, d, snapshot.Box).Arms(positions);
        double[] dilated = WiderRate(snapshot, Moments.Dilated(positions, allArms))
            .Coordinates.ToArray();
        double[] arms = Pick(Column.Axes(allArms, d));
        DilationResponse Of(Range range)
        {
            if (weights[range].Length == 1)
                range = Range.All;
            var moments = new Moments(weights[range], d);
            double[] before = Part(Field.Velocity, range);
            double[] after = Part(dilated, range);
            return new(
                moments.Relaxation(Part(arms, range), before, after),
                moments.BalancedSpeed(before, after)
            );
        }

        return Array.ConvertAll(snapshot.PartRanges, Of);
    }

    /// <summary>
    /// The rate at which the flow undoes the error of the density that a displacement by e makes,
    /// for the velocity's error e that was last read; 0 if it does not.
    /// </summary>
    /// <remarks>
    /// The displacement decays at −⟨e, Je⟩/⟨e, e⟩. The part of that which comes from the cloud's
    /// own shrinking leaves the relative error of the density as it is.
    /// </remarks>
    public double RelaxationOfError(Snapshot snapshot)
    {
        // Small enough to be linear.
        const double ShareOfDelta = 1e-3;

        double time = ShareOfDelta * Delta / change.Max(Math.Abs);
        if (!double.IsFinite(time))
            return 0;
        var moments = new Moments(weights, snapshot.Dimension);
        double[] positions = Points.Flatten(snapshot.UnwrappedPosition);
        double[] displaced = [.. positions.Zip(change, (x, e) => x + time * e)];
        double response =
            moments.Dot(change, wider.Values)
            - moments.Dot(change, WiderRate(snapshot, displaced).Values);
        double rate = response / (time * moments.Dot(change, change));
        rate += ShapeErrors.Stretching(snapshot, positions, change);
        return double.IsFinite(rate) && rate > 0 ? rate : 0;
    }

    private Reading Read(Snapshot species, int k, Range range, double speed, double massError)
    {
        // The velocity is in proportion to the mass, so it shares the mass's error.
        double fromMass = massError * speed;
        double fromDelta = new Moments(weights[range], species.Dimension).RootMeanSquare(
            Part(change, range)
        );
        var reading = new Reading
        {
            SpeedError = double.Hypot(fromDelta, fromMass),
            SpeedErrorFromMass = fromMass,
        };
        if (!species.HasDensity)
            return reading;
        if (Field.DensityErrors is { } errors)
            return WithSumOfBlobs(reading, species, errors[range], massError);
        return species.Simulation.Settings.Remeshing is null
            ? WithCarriedDensity(reading, species, logInitialDensities[k]!, range, massError)
            : WithShapeErrors(reading, species, Part(change, range), massError);
    }

    private double[] Part(double[] vectors, Range range) =>
        Points.Slice(vectors, indices.Length, range);

    // The values of the particles that are read, axis after axis.
    private double[] Pick(IReadOnlyList<IReadOnlyList<double>> axes)
    {
        var picked = new double[axes.Count * indices.Length];
        int next = 0;
        foreach (IReadOnlyList<double> axis in axes)
        {
            ReadOnlySpan<double> values = Column.SpanOf(axis);
            foreach (int i in indices)
                picked[next++] = values[i];
        }

        return picked;
    }

    // A sample's field is that of tracers at its places.
    private ParticleState WiderRate(Snapshot snapshot, double[] positions)
    {
        int d = snapshot.Dimension;
        double[] tracers = isSampled ? Pick(Column.Axes(positions, d)) : [];
        ParticleState state = ParticleState.OfPositions(new(positions, snapshot.Masses), tracers);
        ParticleState rate = state.With(GC.AllocateUninitializedArray<double>(state.Size));
        dynamics.Prepare(state);
        dynamics.Rate(snapshot.Time, state.Values, rate.Values, isForTracersOnly: isSampled);
        if (!isSampled)
            return rate;
        double[] ofTracers = Points.Flatten([
            .. rate.AxesOf(rate.Tracers),
            rate.CompressionOf(rate.Tracers),
        ]);
        return new(d, [], rate.TracerCount, ofTracers);
    }

    // The sum of Gaussians is off by O(δ²).
    private double[]? DensityErrors(Snapshot snapshot, double[] positions)
    {
        if (!snapshot.Simulation.Settings.HasDiffusion)
            return null;
        double[] widerDensities = dynamics.Sums.SumOfGaussians(wider.With(positions));
        double changePerError = Math.Pow(Delta / snapshot.Delta!.Value, 2) - 1;
        double[] changes = VectorAlgebra.Sum(widerDensities, -1, [.. snapshot.Density]);
        return VectorAlgebra.Product(1 / changePerError, changes);
    }

    // It works with log ρ, which stays finite when ρ overflows.
    private Reading WithCarriedDensity(
        Reading reading,
        Snapshot species,
        double[] logInitial,
        Range range,
        double massError
    )
    {
        ReadOnlySpan<double> compression = Column.SpanOf(species.LogCompression);
        ReadOnlySpan<double> divergence = Column.SpanOf(species.Divergence);
        ReadOnlySpan<double> widerRate = wider.Compression[range];
        var logDensities = new double[widerRate.Length];

        // A sample is of the only species, and otherwise the indices count from 0.
        ReadOnlySpan<int> own = indices.AsSpan(0, logDensities.Length);
        int densest = 0;
        for (int k = 0; k < own.Length; k++)
        {
            logDensities[k] = compression[own[k]] + logInitial[own[k]];

            // A point that has reached a wall has no density to be wrong.
            if (double.IsPositiveInfinity(logDensities[k]))
                logDensities[k] = double.NegativeInfinity;
            if (logDensities[k] > logDensities[densest])
                densest = k;
        }

        double largest = 0;
        int worst = densest;
        for (int k = 0; k < own.Length; k++)
        {
            // The rate of log ρ is minus the divergence. The weight is at most 1, so most particles
            // need none.
            double error = Math.Abs(widerRate[k] + divergence[own[k]]);
            if (!(error > largest && double.IsFinite(logDensities[k])))
                continue;
            error *= Math.Exp(logDensities[k] - logDensities[densest]);
            if (error > largest)
                (largest, worst) = (error, k);
        }

        // A wrong mass makes the clock run fast or slow, and so gives log(ρ/ρ₀) the same relative
        // error.
        double folds = Math.Min(Math.Abs(compression[own[densest]]), MostFoldsCounted);
        return reading with
        {
            CompressionRateError = largest,
            Place = Column.Point(species.Position, own[worst]),
            DensityErrorFromMass = massError * folds,
        };
    }

    private static Reading WithShapeErrors(
        Reading reading,
        Snapshot species,
        double[] speedErrors,
        double massError
    )
    {
        (double drift, PlacedError densityRate) = ShapeErrors.Of(species, speedErrors);

        // As along trajectories, but the compression is that of the peak since the start.
        double firstPeak = species.Simulation.Origin.InitialParticles.Densities!.Max(Math.Abs);
        double folds = Math.Min(
            Math.Abs(Math.Log(species.Density.Max(Math.Abs) / firstPeak)),
            MostFoldsCounted
        );
        return reading with
        {
            DriftError = double.Hypot(drift, reading.SpeedErrorFromMass),
            CompressionRateError = densityRate.Size,
            Place = densityRate.Place,
            DensityErrorFromMass = massError * folds,
        };
    }

    private static Reading WithSumOfBlobs(
        Reading reading,
        Snapshot species,
        double[] errors,
        double massError
    )
    {
        double largest = VectorAlgebra.Largest(errors);
        int worst = Array.FindIndex(errors, error => !(Math.Abs(error) < largest));
        return reading with
        {
            BlobError = largest / species.Density.Max(),
            Place = Column.Point(species.Position, worst),
            DensityErrorFromMass = massError,
        };
    }
}
