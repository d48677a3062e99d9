namespace BlobNotebooks.Cli.Tests;

/// <summary>A test that needs RaTeX's native library.</summary>
public sealed class TypesettingFactAttribute : FactAttribute
{
    public TypesettingFactAttribute() =>
        Skip = MathSvg.IsAvailable ? null : "RaTeX does not load on this system.";
}
