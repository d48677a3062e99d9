using System.IO.Hashing;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace BlobNotebooks;

/// <summary>
/// The sole right to write a file, among threads, processes and the nodes of a cluster.
/// </summary>
/// <remarks>
/// The system locks a hidden file beside it, and unlocks that however the process ends. So a lock
/// file that a crash leaves behind blocks nothing. The file itself cannot carry the lock, as each
/// write replaces it.
/// </remarks>
internal sealed class FileLock : IDisposable
{
    private const string Ending = ".lock";
    private const int LongestNameInBytes = 240;

    // The HResult of a file that is locked: EWOULDBLOCK, or Windows' sharing violation.
    private const int LockedOnLinux = 11;
    private const int LockedOnBsd = 35;
    private const int LockedOnWindows = unchecked((int)0x80070020);

    // Whoever only looks at a lock holds it for a moment, so one failure proves nothing.
    private const int Tries = 3;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(30);

    private readonly SafeFileHandle? handle;

    private FileLock(SafeFileHandle? handle) => this.handle = handle;

    private static int Locked
    {
        get
        {
            if (OperatingSystem.IsWindows())
                return LockedOnWindows;
            return OperatingSystem.IsLinux() ? LockedOnLinux : LockedOnBsd;
        }
    }

    /// <summary>Null if someone else holds the lock.</summary>
    public static FileLock? TryTake(string path) => TryOpen(LockPath(AtomicFile.Target(path)));

    /// <summary>Whether someone holds the lock of any file that matches a pattern.</summary>
    public static bool IsAnyHeld(string folder, string pattern) =>
        Directory.Exists(folder) && Directory.GetFiles(folder, $".{pattern}{Ending}").Any(IsHeld);

    /// <summary>The error for a caller who did not get a lock.</summary>
    public static IOException Refusal(string message) => new(message, Locked);

    public static bool IsRefusal(Exception error) =>
        error is IOException && error.HResult == Locked;

    public void Dispose() => handle?.Dispose();

    private static bool IsHeld(string lockPath)
    {
        using FileLock? taken = TryOpen(lockPath);
        return taken is null;
    }

    private static FileLock? TryOpen(string lockPath)
    {
        for (int attempt = 0; attempt < Tries; attempt++)
        {
            try
            {
                Directory.CreateDirectory(Path.GetDirectoryName(lockPath)!);
                return new(Open(lockPath));
            }
            catch (IOException error) when (IsRefusal(error))
            {
                Thread.Sleep(Pause);
            }
            catch (Exception error) when (WriteErrors.Includes(error))
            {
                // Nothing can be written here, and the first write will name the cause.
                return new(null);
            }
        }

        return null;
    }

    private static SafeFileHandle Open(string lockPath)
    {
        // With just these options, .NET makes sure that the file it locked was not deleted
        // meanwhile.
        SafeFileHandle OpenFor(FileAccess access) =>
            File.OpenHandle(
                lockPath,
                FileMode.OpenOrCreate,
                access,
                FileShare.None,
                FileOptions.DeleteOnClose
            );

        try
        {
            // NFS locks only a file that is open for writing.
            return OpenFor(FileAccess.ReadWrite);
        }
        catch (UnauthorizedAccessException)
        {
            // It may be another user's, in a folder that a group shares.
            return OpenFor(FileAccess.Read);
        }
    }

    private static string LockPath(string file)
    {
        string name = Path.GetFileName(file);
        byte[] bytes = Encoding.UTF8.GetBytes(name);
        if (bytes.Length > LongestNameInBytes)
            name = Convert.ToHexStringLower(XxHash64.Hash(bytes));
        return Path.Combine(Path.GetDirectoryName(file) ?? file, $".{name}{Ending}");
    }
}
