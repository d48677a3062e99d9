namespace BlobNotebooks;

public sealed partial class Simulation
{
    /// <summary>
    /// Writes a run file for <c>blob run</c>. Given particles and sampled densities go to CSV files
    /// beside it.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The simulation is incomplete, or has a custom function.
    /// </exception>
    public void SaveRunFile(string path, params IEnumerable<double> times)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        AtomicFile.Write(
            path,
            JsonFields.Print(
                RunFile.ToJson(this, times, Path.GetDirectoryName(Path.GetFullPath(path))!)
            )
        );
    }

    /// <summary>
    /// Runs, saving the solution as it goes and when it stops. If the file is there already, it
    /// goes on from that, with the same bits as an unbroken run: after a crash, make the same call
    /// again. Later output times can be added that way too.
    /// </summary>
    /// <remarks>
    /// A write error on the way does not end the run. If the file is replaced meanwhile, or stays
    /// unwritable, the result goes to another file. Warnings on standard error tell of both.
    /// </remarks>
    /// <param name="path">The .npz file.</param>
    /// <param name="times">The output times.</param>
    /// <param name="interval">The wall-clock time between saves; by default a minute.</param>
    /// <param name="cancellationToken">A cancelled run saves and returns what it has.</param>
    /// <param name="progress">Told of every step.</param>
    /// <exception cref="InvalidDataException">
    /// The file holds another simulation or other output times. It is left as it is.
    /// </exception>
    /// <exception cref="IOException">Another run is writing to the file.</exception>
    public Solution RunWithCheckpoints(
        string path,
        IEnumerable<double> times,
        TimeSpan? interval = null,
        CancellationToken cancellationToken = default,
        IProgress<RunProgress>? progress = null
    )
    {
        double[] outputs = Times.Checked(times, 0);
        using var supervision = new Supervision(progress, cancellationToken);
        var policy = new SavePolicy();
        SavedRun run = RunAndSave(
            path,
            outputs,
            interval,
            policy,
            supervision.Report,
            supervision.Token
        );
        if (run.Mishap is not null)
            policy.Warn(run.Mishap);
        return run.Solution;
    }

    internal SavedRun RunAndSave(
        string path,
        double[] times,
        TimeSpan? interval,
        SavePolicy policy,
        Action<RunProgress>? report,
        CancellationToken cancellationToken
    )
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        double seconds = Require.NonNegative(interval?.TotalSeconds ?? 60, "interval.TotalSeconds");

        // A cell or another thread may change the current folder while the run lasts.
        string fullPath = Path.GetFullPath(path);
        using FileLock? claim = FileLock.TryTake(fullPath);
        ArchiveStamp? found = ArchiveStamp.Of(fullPath);
        if (claim is null && found is null)
            throw InUse(path);

        Solution saved = found is null
            ? Runner.Start(this, times, null, cancellationToken, stopsAtStart: true)
            : Solution.Adopt(Solution.Load(path), this, path, mustEndAlike: true);
        if (!saved.HasBegun)
            return new(saved, $"the first sum had not ended, so nothing is saved in {path}");
        double[] remaining = TimesLeft(saved, times, path);
        bool isFinished =
            saved.EndedEarlyAsAsked || (remaining.Length == 0 && saved.Status.IsComplete);

        // A finished run is only read, which any number of callers may do at once.
        if (found is not null && isFinished)
            return new(saved);
        if (claim is null)
            throw InUse(path);

        var file = new CheckpointFile(fullPath, found, policy);
        if (isFinished)
            return file.Finish(saved);

        void AfterEachStep(RunProgress progress)
        {
            file.RetryIfDue();
            report?.Invoke(progress);
        }

        var checkpoints = new Checkpoints(TimeSpan.FromSeconds(seconds), file.Save);
        return file.Finish(
            Runner.Resume(saved, remaining, AfterEachStep, cancellationToken, checkpoints)
        );
    }

    private static IOException InUse(string path) =>
        FileLock.Refusal(
            $"Another run is writing to {path}. Wait for it to end, or choose another file."
        );

    private static double[] TimesLeft(Solution saved, double[] times, string path)
    {
        double[] reached = [.. saved.Snapshots.Skip(1).Select(snapshot => snapshot.Time)];
        if (saved.EndedEarlyAsAsked)
            reached = [.. reached.SkipLast(1)];
        double[] wanted = [.. times.Where(t => t > 0)];
        double[] remaining = [.. wanted.Skip(reached.Length)];

        bool beginsAlike =
            wanted.Length >= reached.Length
            && reached.Zip(wanted).All(pair => Times.AreSame(pair.First, pair.Second));
        bool hasPassedTheNext = remaining is [var next, ..] && next < saved.Bookmark.Time;
        if (beginsAlike && !hasPassedTheNext)
            return remaining;
        throw new InvalidDataException(
            $"{path} holds this simulation with other output times, "
                + $"up to t = {Text.Short(saved.Bookmark.Time, 7)}. Only later times can be added."
        );
    }
}
