namespace BlobNotebooks;

/// <summary>The spacing and the window that reach a tolerance.</summary>
internal sealed record MeshDesign(double Spacing, MeshWindow Window, double Tolerance);
