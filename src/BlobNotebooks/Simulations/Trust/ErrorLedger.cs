namespace BlobNotebooks;

/// <summary>The size of an error, and where it is largest.</summary>
internal readonly record struct PlacedError(double Size, double[]? Place);

/// <summary>What one look at a species finds. <see cref="FieldProbe"/> says how.</summary>
internal sealed record Reading
{
    /// <summary>The root mean square of the velocity's error.</summary>
    public double SpeedError { get; init; }

    /// <summary>With remeshing: the part of that which changes the cloud's shape.</summary>
    public double? DriftError { get; init; }

    /// <summary>The largest error in the rate of log ρ, each weighted by ρ/max ρ.</summary>
    public double CompressionRateError { get; init; }

    /// <summary>The relative error of the sum of blobs, with diffusion.</summary>
    public double BlobError { get; init; }

    /// <summary>Where the density's error is largest.</summary>
    public double[]? Place { get; init; }

    /// <summary>
    /// The part of <see cref="SpeedError"/> that the error of the total mass makes.
    /// </summary>
    public double SpeedErrorFromMass { get; init; }

    /// <summary>The relative error of the density that it makes.</summary>
    public double DensityErrorFromMass { get; init; }
}

/// <summary>What the estimate remembers of one species.</summary>
internal sealed record SpeciesError
{
    public Reading Reading { get; init; } = new();

    /// <summary>With diffusion, what the error equation last found.</summary>
    public Finding? Finding { get; init; }

    /// <summary>The rate λ at which the flow undoes a change in the cloud's size.</summary>
    public double Relaxation { get; init; }

    /// <summary>
    /// With remeshing: the rate at which the flow undoes the error of its density.
    /// </summary>
    public double DensityRelaxation { get; init; }

    /// <summary>Without diffusion, how far the velocity's error has moved the particles.</summary>
    public double Displacement { get; init; }

    /// <summary>The error that log ρ has gathered.</summary>
    public double CompressionError { get; init; }

    public double LargestRadius { get; init; }

    public double FastestSpeed { get; init; }

    /// <summary>The three relative errors at the last check.</summary>
    public double Velocity { get; init; }

    public double Position { get; init; }

    public double? Density { get; init; }

    public Resolution ToResolution() => new(Velocity, Position, Density);
}

/// <summary>
/// All that the estimate of a run's error remembers. It is saved with the run, and goes on with it.
/// </summary>
internal sealed record ErrorLedger
{
    /// <summary>Why nothing is estimated, or null.</summary>
    public string? WhyNoEstimate { get; init; }

    /// <summary>One for each species, or one for the whole cloud if there are none.</summary>
    public SpeciesError[] Species { get; init; } = [];

    /// <summary>The relative error of the total mass on the grid.</summary>
    public double MassError { get; init; }

    /// <summary>The size of the wider blobs that the field is compared with.</summary>
    public double WiderDelta { get; init; }

    /// <summary>The time of the last check.</summary>
    public double Time { get; init; }

    /// <summary>The time of the last snapshot that was kept.</summary>
    public double LastSnapshotTime { get; init; }

    /// <summary>The typical distance between neighbours, or 0 if it is not known.</summary>
    public double Gap { get; init; }

    /// <summary>The whole cloud's root mean square radius.</summary>
    public double Radius { get; init; }

    public Breach? VelocityBreach { get; init; }

    public Breach? PositionBreach { get; init; }

    public Breach? DensityBreach { get; init; }

    /// <summary>Set once the run has stopped remeshing.</summary>
    public StoodBack? StoodBack { get; init; }

    public int Checks { get; init; }

    /// <summary>The run's evaluations that have not yet paid for a check.</summary>
    public double Credit { get; init; }

    /// <summary>
    /// With diffusion, the relative changes of the velocity since the last check.
    /// </summary>
    public double ChangeOfVelocity { get; init; }

    /// <summary>The same with each species changed, given its place in the list.</summary>
    public ErrorLedger WithEach(Func<SpeciesError, int, SpeciesError> change) =>
        this with
        {
            Species = [.. Species.Select(change)],
        };

    public Resolution ToResolution() =>
        WhyNoEstimate is null
            ? new([.. Species.Select(species => species.ToResolution())])
            : new Resolution(WhyNoEstimate);
}
