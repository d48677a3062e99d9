namespace BlobNotebooks;

/// <summary>What one look at the particles finds. <see cref="FieldProbe"/> says how.</summary>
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

    /// <summary>
    /// The part of <see cref="SpeedError"/> that the error of the total mass makes.
    /// </summary>
    public double SpeedErrorFromMass { get; init; }

    /// <summary>The relative error of the density that it makes.</summary>
    public double DensityErrorFromMass { get; init; }
}

/// <summary>
/// All that the estimate of a run's error remembers. It is saved with the run, and goes on with it.
/// </summary>
internal sealed record ErrorLedger
{
    /// <summary>Why nothing is estimated, or null.</summary>
    public string? WhyNoEstimate { get; init; }

    /// <summary>The relative error of the total mass on the grid.</summary>
    public double MassError { get; init; }

    /// <summary>The size of the wider blobs that the field is compared with.</summary>
    public double WiderDelta { get; init; }

    /// <summary>The time of the last check.</summary>
    public double Time { get; init; }

    public Reading Reading { get; init; } = new();

    /// <summary>The typical distance between neighbours, or 0 if it is not known.</summary>
    public double Gap { get; init; }

    /// <summary>The cloud's root mean square radius.</summary>
    public double Radius { get; init; }

    /// <summary>The rate λ at which the flow undoes a change in the cloud's size.</summary>
    public double Relaxation { get; init; }

    /// <summary>How far the velocity's error has moved the particles.</summary>
    public double Displacement { get; init; }

    /// <summary>The error that log ρ has gathered.</summary>
    public double CompressionError { get; init; }

    public double LargestRadius { get; init; }

    public double FastestSpeed { get; init; }

    /// <summary>The three relative errors at the last check.</summary>
    public double Velocity { get; init; }

    public double Position { get; init; }

    public double? Density { get; init; }

    public Breach? VelocityBreach { get; init; }

    public Breach? PositionBreach { get; init; }

    public Breach? DensityBreach { get; init; }

    /// <summary>
    /// With remeshing: the rate at which the flow undoes the error of its density.
    /// </summary>
    public double DensityRelaxation { get; init; }

    /// <summary>Set once the run has stopped remeshing.</summary>
    public StoodBack? StoodBack { get; init; }

    public int Checks { get; init; }

    /// <summary>The run's evaluations that have not yet paid for a check.</summary>
    public double Credit { get; init; }

    public Resolution ToResolution() =>
        WhyNoEstimate is null ? new(Velocity, Position, Density) : new(WhyNoEstimate);
}
