using System.Runtime.InteropServices;

namespace BlobNotebooks.Tests;

/// <summary>
/// Unix permissions for tests, which must mean the same when root runs them, as in a container.
/// </summary>
internal static class Permissions
{
    // From Linux's capability.h.
    private const uint CapabilityVersion3 = 0x20080522;
    private const uint OverridesPermissions = 1 << 1;

    /// <summary>As chmod, with a mode such as "555".</summary>
    public static void Set(string path, string octal)
    {
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, (UnixFileMode)Convert.ToInt32(octal, 8));
    }

    public static string Of(string path) =>
        OperatingSystem.IsWindows() ? "" : Convert.ToString((int)File.GetUnixFileMode(path), 8);

    /// <summary>
    /// Runs on this thread without root's power to write where permissions forbid it.
    /// </summary>
    public static T Enforced<T>(Func<T> action)
    {
        if (!OperatingSystem.IsLinux())
            return action();

        // Process 0 is the calling thread. The first of the six words holds the capabilities in
        // effect.
        uint[] header = [CapabilityVersion3, 0];
        var before = new uint[6];
        Assert.Equal(0, capget(header, before));
        Assert.Equal(0, capset(header, [before[0] & ~OverridesPermissions, .. before[1..]]));
        try
        {
            return action();
        }
        finally
        {
            Assert.Equal(0, capset(header, before));
        }
    }

    [DllImport("libc")]
    private static extern int capget([In] uint[] header, [Out] uint[] data);

    [DllImport("libc")]
    private static extern int capset([In] uint[] header, [In] uint[] data);
}
