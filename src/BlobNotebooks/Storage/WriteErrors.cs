using System.Diagnostics;

namespace BlobNotebooks;

/// <summary>
/// What to do when the file system refuses: name the cause, try again, tell the user.
/// </summary>
internal static class WriteErrors
{
    /// <summary>
    /// How long to wait for a file that matters. Slurm kills a job 30 s after SIGTERM.
    /// </summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(0.1);

    // How long a virus scanner or an indexer is given to let go of a file.
    private static readonly TimeSpan PatienceWithScanners = TimeSpan.FromSeconds(2);

    // The HResults of a file in use: Windows' access denied, sharing violation, lock violation and
    // mapped file, and the EBUSY that Linux and macOS give for one on a Windows share.
    private static readonly uint[] InUse = [0x80070005, 0x80070020, 0x80070021, 0x800704C8, 16];

    public static bool Includes(Exception error) =>
        error is IOException or UnauthorizedAccessException;

    /// <summary>Null if the action succeeded, and otherwise the file system's error.</summary>
    public static Exception? Attempt(Action action)
    {
        try
        {
            action();
            return null;
        }
        catch (Exception error) when (Includes(error))
        {
            return error;
        }
    }

    /// <summary>
    /// Repeats a failing write for a time, with one warning. Gives the last error, or null.
    /// </summary>
    public static Exception? Persist(Action write, TimeSpan patience, Action<string> warn)
    {
        Exception? failure = Attempt(write);
        if (failure is null || patience <= TimeSpan.Zero)
            return failure;
        warn($"{failure.Message} Trying again for {Text.Short(patience.TotalSeconds)} s.");
        var clock = Stopwatch.StartNew();
        do
        {
            Thread.Sleep(Pause);
            failure = Attempt(write);
        } while (failure is not null && clock.Elapsed < patience);
        return failure;
    }

    /// <summary>
    /// Renames or deletes, and tries again while the file is in use. On Windows a scanner opens
    /// each new file for a moment, which prevents both.
    /// </summary>
    public static void WhenReleased(Action change)
    {
        for (TimeSpan waited = TimeSpan.Zero; ; waited += Pause)
        {
            try
            {
                change();
                return;
            }
            catch (Exception error) when (MayBeInUse(error) && waited < PatienceWithScanners)
            {
                Thread.Sleep(Pause);
            }
        }
    }

    /// <summary>
    /// Writes a warning to standard error, which a notebook shows under the cell.
    /// </summary>
    public static void WarnOnStandardError(string message) =>
        Attempt(() => Console.Error.WriteLine($"warning: {message}"));

    /// <summary>
    /// The same kind of error, about the user's file and not about its hidden draft.
    /// </summary>
    public static Exception Explained(Exception error, string path, string target, string draft)
    {
        string cause = Cause(error, target, draft).TrimEnd('.');
        string message = $"{path} cannot be written: {cause}.";
        return error switch
        {
            UnauthorizedAccessException => new UnauthorizedAccessException(message, error),
            DirectoryNotFoundException => new DirectoryNotFoundException(message, error),
            PathTooLongException => new PathTooLongException(message, error),
            _ => new IOException(message, error) { HResult = error.HResult },
        };
    }

    private static bool MayBeInUse(Exception error) =>
        Includes(error) && InUse.Contains(unchecked((uint)error.HResult));

    private static string Cause(Exception error, string target, string draft)
    {
        string place = NearestExisting(Path.GetDirectoryName(target)!);
        if (File.Exists(place))
            return $"{place} is a file, but must be a folder";
        if (error is IOException && MayBeInUse(error))
            return "another program has it open";
        if (error is UnauthorizedAccessException)
        {
            // On Windows that is also the error for replacing a file that is open.
            bool mayBeOpen = OperatingSystem.IsWindows() && File.Exists(draft);
            return mayBeOpen
                ? "another program has it open, or there is no permission to replace it"
                : $"there is no permission to write in the folder {place}";
        }

        // Such as "No space left on device : 'DRAFT'".
        return error
            .Message.Replace($" : '{draft}'", "", StringComparison.Ordinal)
            .Replace(draft, target, StringComparison.Ordinal);
    }

    private static string NearestExisting(string path)
    {
        while (!Path.Exists(path) && Path.GetDirectoryName(path) is { } parent)
            path = parent;
        return path;
    }
}
