namespace BlobNotebooks;

public sealed partial class Simulation
{
    /// <summary>Writes a run file for <c>blob run</c>. Given particles and sampled densities go to CSV files beside it.</summary>
    /// <exception cref="InvalidOperationException">The simulation is incomplete, or has a custom function.</exception>
    public void SaveRunFile(string path, params IEnumerable<double> times)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        AtomicFile.Write(path, JsonFields.Print(RunFile.ToJson(this, times, Path.GetDirectoryName(Path.GetFullPath(path))!)));
    }

    /// <summary>
    /// Runs, saving the solution as it goes and when it stops. If the file is there already, it goes on from that, with the
    /// same bits as an unbroken run: after a crash, make the same call again. Later output times can be added that way too.
    /// </summary>
    /// <param name="path">The .npz file.</param>
    /// <param name="times">The output times.</param>
    /// <param name="interval">The wall-clock time between saves; by default a minute.</param>
    /// <param name="cancellationToken">A cancelled run saves and returns what it has.</param>
    /// <param name="progress">Told of every step.</param>
    /// <exception cref="InvalidDataException">The file holds another simulation or other output times. It is left as it is.</exception>
    public Solution RunWithCheckpoints(
        string path, IEnumerable<double> times, TimeSpan? interval = null, CancellationToken cancellationToken = default, IProgress<RunProgress>? progress = null)
    {
        double[] outputs = Times.Checked(times, 0);
        using var supervision = new Supervision(progress, cancellationToken);
        return RunWithCheckpoints(path, outputs, interval, supervision.Report, supervision.Token);
    }

    internal Solution RunWithCheckpoints(string path, double[] times, TimeSpan? interval, Action<RunProgress>? report, CancellationToken cancellationToken)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        var checkpoints = new Checkpoints(TimeSpan.FromSeconds(Require.NonNegative(interval?.TotalSeconds ?? 60, "interval.TotalSeconds")), solution => solution.Save(path));
        bool isNew = !File.Exists(path);
        Solution saved = isNew ? Runner.Start(this, [0], null, default) : Solution.Adopt(Solution.Load(path), this, path);
        double[] reached = [.. saved.Snapshots.Skip(1).Select(snapshot => snapshot.Time)], wanted = [.. times.Where(t => t > 0)];
        double[] remaining = [.. wanted.Skip(reached.Length)];
        if (wanted.Length < reached.Length || !reached.Zip(wanted).All(pair => Times.AreSame(pair.First, pair.Second)) || (remaining is [var next, ..] && next < saved.Bookmark.Time))
            throw new InvalidDataException($"{path} holds this simulation with other output times, up to t = {Text.Short(saved.Bookmark.Time, 7)}. Only later times can be added.");
        if (remaining.Length == 0 && saved.Status.IsComplete && !isNew)
            return saved;
        Solution solution = Runner.Resume(saved, remaining, report, cancellationToken, checkpoints);
        solution.Save(path);
        return solution;
    }
}
