namespace BlobNotebooks.Tests;

/// <summary>Another way to state the same problem.</summary>
internal sealed record Variation
{
    /// <summary>By this many cells along the first axis.</summary>
    public int Shift { get; init; }

    public bool IsReflected { get; init; }

    /// <summary>Whether given particles, and the species, come in the reverse order.</summary>
    public bool IsReordered { get; init; }
}
