using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace BlobNotebooks;

/// <summary>
/// The file of a run in progress. It overwrites only itself, and outlasts write errors.
/// </summary>
internal sealed class CheckpointFile
{
    private readonly string path;
    private readonly SavePolicy policy;
    private readonly Stopwatch sinceFailure = new();

    // The run's file, and what it held when the run last saw it. Once path is replaced, it is
    // another.
    private string current;
    private ArchiveStamp? stamp;
    private bool hasSaved;

    // The latest checkpoint, while it cannot be written.
    private Solution? unsaved;

    /// <param name="path">The file that was asked for, by its full path.</param>
    /// <param name="found">That file as the run found it; null if there was none.</param>
    /// <param name="policy">What to do about errors.</param>
    public CheckpointFile(string path, ArchiveStamp? found, SavePolicy policy)
    {
        this.path = path;
        this.policy = policy;
        current = path;
        stamp = found;
    }

    /// <summary>
    /// Saves a checkpoint. Only the first may throw: later, the run goes on without it.
    /// </summary>
    public void Save(Solution checkpoint)
    {
        if (!hasSaved)
        {
            SaveFirst(checkpoint);
            return;
        }

        bool wasFailing = unsaved is not null;
        Exception? failure = WriteErrors.Attempt(() => Write(checkpoint));
        unsaved = failure is null ? null : checkpoint;
        sinceFailure.Restart();
        if (failure is not null && !wasFailing)
            policy.Warn($"{failure.Message} The run goes on, and will try again.");
        if (failure is null && wasFailing)
            policy.Warn($"{current} can be written again, and has a new checkpoint.");
    }

    /// <summary>
    /// Tries a failed checkpoint again, as the next may be an hour away. For between steps.
    /// </summary>
    public void RetryIfDue()
    {
        if (unsaved is not null && sinceFailure.Elapsed >= policy.RetryInterval)
            Save(unsaved);
    }

    /// <summary>
    /// Saves the result: in its file if that can be done, and otherwise anywhere.
    /// </summary>
    public SavedRun Finish(Solution result)
    {
        if (!hasSaved)
        {
            SaveFirst(result);
        }
        else if (Persist(result, policy.PatienceAtEnd) is { } failure)
        {
            return new(result, $"{failure.Message} {Rescue(result)}");
        }

        if (current == path)
            return new(result);
        string mishap = $"{path} now holds something else, which is kept. This run is in {current}";
        return new(result, mishap);
    }

    private void SaveFirst(Solution solution)
    {
        if (Persist(solution, policy.PatienceAtStart) is { } failure)
            ExceptionDispatchInfo.Throw(failure);
        hasSaved = true;
    }

    // Null if it is written in time; otherwise the last error.
    private Exception? Persist(Solution solution, TimeSpan patience) =>
        WriteErrors.Persist(() => Write(solution), patience, policy.Warn);

    private void Write(Solution solution)
    {
        if (IsReplaced())
            MoveAside();
        try
        {
            WriteUnlessReplaced(solution);
        }
        catch (IOException) when (IsReplaced())
        {
            MoveAside();
            WriteUnlessReplaced(solution);
        }
    }

    private void WriteUnlessReplaced(Solution solution)
    {
        ArchiveStamp? written = null;
        AtomicFile.Write(
            current,
            stream =>
            {
                SolutionWriter.Write(solution, stream);
                written = ArchiveStamp.Of(stream);
            },
            lastCheck: () =>
            {
                if (IsReplaced())
                    throw new IOException("something else has just been saved there");
            }
        );
        stamp = written;
    }

    // A file that was only deleted or emptied is written again.
    private bool IsReplaced() =>
        ArchiveStamp.Of(current) is { Length: > 0 } found && found != stamp;

    private void MoveAside()
    {
        string replaced = current;
        current = RescuePath(Path.GetDirectoryName(path)!);
        stamp = null;
        policy.Warn(
            $"{replaced} was replaced while this run was writing to it. "
                + $"The run goes on in {current}"
        );
    }

    private string Rescue(Solution result)
    {
        IEnumerable<string> elsewhere = policy.RescueFolders.Where(Directory.Exists);
        foreach (string folder in elsewhere.Prepend(Path.GetDirectoryName(path)!))
        {
            string file = RescuePath(folder);
            if (WriteErrors.Attempt(() => SaveForOwner(result, file)) is null)
                return $"This run is saved in {file}";
        }

        return "No other folder took this run either, "
            + $"so only its last checkpoint is saved, in {current}";
    }

    // The temporary folder is open to all, which the run's own folder may not be.
    private static void SaveForOwner(Solution result, string file) =>
        AtomicFile.Write(file, stream =>
        {
            const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            if (!OperatingSystem.IsWindows())
                File.SetUnixFileMode(((FileStream)stream).SafeFileHandle, OwnerOnly);
            SolutionWriter.Write(result, stream);
        });

    private string RescuePath(string folder)
    {
        string unique = Guid.NewGuid().ToString("N")[..8];
        return Path.Combine(
            folder,
            $"{Path.GetFileNameWithoutExtension(path)}-rescued-{unique}.npz"
        );
    }
}
