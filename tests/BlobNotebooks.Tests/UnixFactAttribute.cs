namespace BlobNotebooks.Tests;

/// <summary>A fact that needs Unix's permissions, or to delete a file that is open.</summary>
public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() =>
        Skip = OperatingSystem.IsWindows() ? "It needs a Unix file system." : null;
}
