namespace BlobNotebooks;

/// <summary>
/// What the linearised flow says of a steady state: stable, unstable, or neither. The zeros that
/// the terms' symmetries give are set aside. It speaks of these particles and this δ.
/// </summary>
public sealed class StabilityVerdict
{
    private readonly string text;

    private StabilityVerdict(string text, double? leadingRate, int symmetries)
    {
        this.text = text;
        LeadingRate = leadingRate;
        Symmetries = symmetries;
    }

    /// <summary>Whether every other mode is shown to decay.</summary>
    public bool IsStable { get; private init; }

    /// <summary>Whether some mode is shown to grow.</summary>
    public bool IsUnstable { get; private init; }

    /// <summary>The largest real part among the other rates; null if it was not found.</summary>
    public double? LeadingRate { get; }

    /// <summary>How many zeros were set aside.</summary>
    public int Symmetries { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        Symmetries switch
        {
            0 => $"{text}.",
            1 => $"{text}. One zero that symmetry gives is set aside.",
            _ => $"{text}. {Text.Count(Symmetries)} zeros that symmetry gives are set aside.",
        };

    internal static StabilityVerdict Stable(string why, double? rate, int symmetries) =>
        new($"Stable: {why}", rate, symmetries) { IsStable = true };

    internal static StabilityVerdict Unstable(string why, double? rate, int symmetries) =>
        new($"Unstable: {why}", rate, symmetries) { IsUnstable = true };

    internal static StabilityVerdict Undecided(
        string why,
        double? rate = null,
        int symmetries = 0
    ) => new($"Not shown to be stable or unstable: {why}", rate, symmetries);
}
