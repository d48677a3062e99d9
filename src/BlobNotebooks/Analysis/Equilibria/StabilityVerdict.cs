namespace BlobNotebooks;

/// <summary>
/// What the linearised flow says of a steady state: stable, unstable, or neither. The zeros that
/// the terms' symmetries give are set aside. It speaks of these particles and this δ.
/// </summary>
/// <remarks>
/// With diffusion, particles have modes that the equation lacks, and lack some that it has. A state
/// is then called unstable only if the equation's is, and stable only as particles.
/// </remarks>
public sealed class StabilityVerdict
{
    private readonly string heading;

    private StabilityVerdict(string heading, string reason, double? leadingRate, int symmetries)
    {
        this.heading = heading;
        Reason = reason;
        LeadingRate = leadingRate;
        Symmetries = symmetries;
    }

    /// <summary>Whether every other mode of the particles is shown to decay.</summary>
    public bool IsStable { get; private init; }

    /// <summary>
    /// Whether some mode is shown to grow. With diffusion it must change the density, and grow
    /// faster than the error of the blobs.
    /// </summary>
    public bool IsUnstable { get; private init; }

    /// <summary>
    /// The largest real part among the other rates; null if it was not found. With diffusion it is
    /// the particles' and not the equation's, but for an unstable state that of the growing mode.
    /// </summary>
    public double? LeadingRate { get; }

    /// <summary>How many zeros were set aside.</summary>
    public int Symmetries { get; }

    internal string Reason { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{heading}: {Reason}."
        + Symmetries switch
        {
            0 => "",
            1 => " One zero that symmetry gives is set aside.",
            _ => $" {Text.Count(Symmetries)} zeros that symmetry gives are set aside.",
        };

    internal static StabilityVerdict Stable(string why, double? rate, int symmetries) =>
        new("Stable", why, rate, symmetries) { IsStable = true };

    internal static StabilityVerdict StableAsParticles(string why, double? rate, int symmetries) =>
        new("Stable as particles", why, rate, symmetries) { IsStable = true };

    internal static StabilityVerdict Unstable(string why, double? rate, int symmetries) =>
        new("Unstable", why, rate, symmetries) { IsUnstable = true };

    internal static StabilityVerdict Undecided(
        string why,
        double? rate = null,
        int symmetries = 0
    ) => new("Not shown to be stable or unstable", why, rate, symmetries);
}
