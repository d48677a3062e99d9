namespace BlobNotebooks;

/// <summary>How far a run or a study has come.</summary>
public sealed class RunProgress
{
    internal RunProgress(double fraction, string description)
    {
        Fraction = fraction;
        Description = description;
    }

    /// <summary>The share of the work that is done, from 0 to 1.</summary>
    public double Fraction { get; }

    /// <summary>
    /// One line on the work in hand, such as "t = 0.25 of 0.5, 1,245 particles, 12 steps".
    /// </summary>
    public string Description { get; }

    /// <inheritdoc/>
    public override string ToString() => Text.Of($"{100 * Fraction:F0}%: {Description}");
}
