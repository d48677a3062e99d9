namespace BlobNotebooks;

/// <summary>
/// How far a snapshot is estimated to be from the solution of the equation. Each error is relative,
/// and is meant to be right to within a factor of ten. The error of time stepping is not part of
/// it. With species, each is that of the worst species.
/// </summary>
public sealed class Resolution
{
    /// <summary>The estimate from which a run warns.</summary>
    internal const double WarnFrom = 0.01;

    /// <summary>
    /// The estimate from which a quantity is not drawn as if it were the solution.
    /// </summary>
    internal const double LostFrom = 0.1;

    private readonly Resolution[]? species;

    internal Resolution(double velocity, double position, double? density)
    {
        Velocity = velocity;
        Position = position;
        Density = density;
    }

    /// <summary>The worst of each error over the species.</summary>
    internal Resolution(Resolution[] species)
    {
        this.species = species;
        Velocity = species.Max(one => one.Velocity);
        Position = species.Max(one => one.Position);
        Density = species.Max(one => one.Density);
    }

    internal Resolution(string whyNoEstimate) => WhyNoEstimate = whyNoEstimate;

    /// <summary>
    /// The mass-weighted root mean square of the velocity's error, over that of the velocity. Near
    /// a steady state it is over the size of the velocities that balance. Null if there is no
    /// estimate.
    /// </summary>
    public double? Velocity { get; }

    /// <summary>
    /// The furthest that this error has yet moved the particles, over the largest radius that the
    /// cloud has had (at rest, its present one), both as root mean squares. With diffusion it is
    /// the present relative error of the variance, of the places of the mass, or of the density in
    /// L¹, whichever is most. Null if there is no estimate.
    /// </summary>
    public double? Position { get; }

    /// <summary>
    /// The largest error of <see cref="FlowState.Density"/>, over the largest density.
    /// Null if there is no estimate, or no density.
    /// </summary>
    public double? Density { get; }

    /// <summary>Whether there is an estimate, and every error in it is below 1%.</summary>
    public bool IsResolved => WhyNoEstimate is null && !Exceeds(WarnFrom);

    internal string? WhyNoEstimate { get; }

    internal bool IsUnresolved => Exceeds(WarnFrom);

    internal bool ArePositionsLost => Position >= LostFrom;

    internal bool IsDensityLost => Density >= LostFrom;

    /// <summary>The errors alone, such as "0.094% in the velocity, …".</summary>
    internal string Errors
    {
        get
        {
            string motion =
                $"{Percent(Velocity)} in the velocity, {Percent(Position)} in the positions";
            return Density is null ? motion : $"{motion}, {Percent(Density)} in the density";
        }
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        if (WhyNoEstimate is not null)
            return $"No estimate of the error: {WhyNoEstimate}";
        return $"{(IsResolved ? "Resolved" : "Not resolved")}, with estimated errors of {Errors}";
    }

    /// <summary>That of one species; of the whole, if a file kept no more.</summary>
    internal Resolution OfSpecies(int index) => species?[index] ?? this;

    /// <summary>
    /// An error in words. Digits beyond the first two, or outside this range, would mean nothing.
    /// </summary>
    internal static string Percent(double? error) =>
        error switch
        {
            >= 0.995 => "100% or more",
            < 1e-6 => "under 0.0001%",
            _ => $"{Text.Short(100 * error.GetValueOrDefault(), 2)}%",
        };

    private bool Exceeds(double limit) =>
        Velocity >= limit || Position >= limit || Density >= limit;
}
