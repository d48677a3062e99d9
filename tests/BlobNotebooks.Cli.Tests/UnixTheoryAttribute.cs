namespace BlobNotebooks.Cli.Tests;

/// <summary>A theory that needs signals or a POSIX shell.</summary>
public sealed class UnixTheoryAttribute : TheoryAttribute
{
    public UnixTheoryAttribute() =>
        Skip = OperatingSystem.IsWindows() ? "It needs a POSIX shell." : null;
}
