using System.Collections.Concurrent;
using System.Text;

namespace BlobNotebooks;

/// <summary>Writes a file so that it is either whole or as it was before.</summary>
internal static class AtomicFile
{
    private const UnixFileMode AnyoneMayWrite =
        UnixFileMode.UserWrite | UnixFileMode.GroupWrite | UnixFileMode.OtherWrite;

    // Drafts that could not be deleted, because their folder had just become unwritable.
    private static readonly ConcurrentDictionary<string, bool> Leftovers = [];

    // Files that stayed in use. A run whose checkpoint is open elsewhere must not wait at each try.
    private static readonly ConcurrentDictionary<string, bool> StillInUse = [];

    public static void Write(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    public static void Write(string path, byte[] bytes) =>
        Write(path, stream => stream.Write(bytes));

    public static void Write(string path, IEnumerable<string> pieces) => Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true);
            foreach (string piece in pieces)
                writer.Write(piece);
        });

    /// <summary>Writes a hidden draft beside the file, and then renames it.</summary>
    /// <param name="path">The file. Its folder is made if need be.</param>
    /// <param name="write">Writes the content.</param>
    /// <param name="lastCheck">Called before each try at renaming. It throws to prevent that.</param>
    public static void Write(string path, Action<Stream> write, Action? lastCheck = null)
    {
        RequireReplaceable(path);
        string target = Target(path);
        string folder = Path.GetDirectoryName(target)!;
        string draft = Path.Combine(folder, $".{Guid.NewGuid():N}.tmp");
        try
        {
            Directory.CreateDirectory(folder);
            WriteDraft(draft, target, write);
            Replace(draft, target, lastCheck);
        }
        catch (Exception error) when (WriteErrors.Includes(error))
        {
            throw WriteErrors.Explained(error, path, target, draft);
        }
        finally
        {
            Discard(draft);
        }
    }

    /// <summary>The full path of the file itself, behind any link.</summary>
    public static string Target(string path)
    {
        var file = new FileInfo(path);
        return file.LinkTarget is null
            ? file.FullName
            : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }

    /// <summary>
    /// Refuses a folder, and a write-protected file, which a renaming would replace.
    /// </summary>
    public static void RequireReplaceable(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        if (Directory.Exists(path))
            throw new IOException($"{path} is a folder, but must name a file.");
        string target = Target(path);
        if (File.Exists(target) && IsWriteProtected(target))
        {
            throw new UnauthorizedAccessException(
                $"{path} cannot be written: there is no permission to write to that file."
            );
        }
    }

    private static void Replace(string draft, string target, Action? lastCheck)
    {
        void Rename()
        {
            lastCheck?.Invoke();
            File.Move(draft, target, overwrite: true);
        }

        bool isFirstTry = StillInUse.TryAdd(target, true);
        if (isFirstTry)
            WriteErrors.WhenReleased(Rename);
        else
            Rename();
        StillInUse.TryRemove(target, out _);
    }

    private static bool IsWriteProtected(string file)
    {
        try
        {
            // The system lets root write to anything, but a file that nobody may write is meant to
            // stay.
            if (!OperatingSystem.IsWindows() && (File.GetUnixFileMode(file) & AnyoneMayWrite) == 0)
                return true;
            FileShare withEveryone = FileShare.ReadWrite | FileShare.Delete;
            File.OpenHandle(file, FileMode.Open, FileAccess.ReadWrite, withEveryone).Dispose();
            return false;
        }
        catch (UnauthorizedAccessException)
        {
            return true;
        }
        catch (IOException)
        {
            // It is in use, or gone. If that matters, the write will say so.
            return false;
        }
    }

    private static void WriteDraft(string draft, string target, Action<Stream> write)
    {
        using FileStream stream = File.Create(draft);

        // Before the content, so that a private file's draft is private too.
        if (!OperatingSystem.IsWindows() && File.Exists(target))
            File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
        write(stream);
        stream.Flush(flushToDisk: true);
    }

    private static void Discard(string draft)
    {
        if (File.Exists(draft))
            Leftovers[draft] = true;
        foreach (string leftover in Leftovers.Keys)
        {
            Exception? failure = WriteErrors.Attempt(() => File.Delete(leftover));
            if (failure is null or DirectoryNotFoundException)
                Leftovers.TryRemove(leftover, out _);
        }
    }
}
