namespace BlobNotebooks;

/// <summary>A reason not to trust a run from some time on.</summary>
public sealed class RunWarning
{
    internal RunWarning(double time, string headline, string explanation)
    {
        Time = time;
        Headline = headline;
        Explanation = explanation;
    }

    /// <summary>About when the trouble began.</summary>
    public double Time { get; }

    /// <summary>From what time, which quantity, why, and what to change.</summary>
    public string Message => $"{Headline} {Explanation}";

    /// <summary>
    /// One sentence on the time and the quantity, for where there is little room.
    /// </summary>
    internal string Headline { get; }

    internal string Explanation { get; }

    /// <inheritdoc/>
    public override string ToString() => Message;
}
