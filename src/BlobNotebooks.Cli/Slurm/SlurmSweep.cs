namespace BlobNotebooks.Cli;

/// <summary>
/// A sweep's folder on Slurm: makes its cases ready, and hands them over in one part or several.
/// </summary>
/// <param name="folder">The results, which every node must see at the same path.</param>
/// <param name="terminal">Where to report.</param>
internal sealed class SlurmSweep(SweepFolder folder, Terminal terminal)
{
    private readonly SlurmPart part = new(folder, terminal);

    public static string RunFilePath(SweepFolder folder, string id) =>
        Path.Combine(folder.Root, SlurmPart.Subfolder, $"case-{id}.json");

    /// <summary>Submits the cases that are left, with these options for sbatch.</summary>
    public int Submit(Sweep sweep, string[] resources, TimeSpan? interval)
    {
        if (folder.Root.Contains('\\', StringComparison.Ordinal))
        {
            throw new IOException(
                $"{folder.Root} has a backslash, "
                    + "with which Slurm cannot name a log for each task: choose another --out."
            );
        }

        SlurmLimits limits = SlurmClient.Limits();

        // With the folder locked, two submissions cannot both find the queue empty.
        using FileLock? claim = folder.TryClaim();
        if (SlurmClient.HasJobs(part.JobName))
            throw StillHasJobs();
        if (claim is null)
            throw folder.InUse();

        var runner = new SweepRunner(sweep, folder);
        SweepResult before = runner.Summarise();
        if (runner.Pending.Count == 0)
            return SweepCommand.Report(runner, folder, terminal);
        foreach ((string id, Func<CaseRun> make) in runner.Pending)
            Freeze(id, make());

        string[] ids = [.. runner.Pending.Select(run => run.Id)];
        part.Submit(new(ids, resources, interval), limits);
        terminal.Say(
            $"Follow them with squeue --name={part.JobName}, "
                + "or with --status in place of --slurm and its options."
        );
        foreach (SweepCase failed in before.Where(entry => entry.Status == CaseStatus.Failed))
            terminal.Say($"Failed so far: {failed}");
        return 0;
    }

    /// <summary>For the job that runs when a part has ended.</summary>
    public int SubmitNextPart()
    {
        part.Submit(Backlog.Load(part.BacklogPath), SlurmClient.Limits());
        return 0;
    }

    /// <summary>
    /// Whether Slurm has jobs for the folder. It is asked only about a folder that was submitted.
    /// </summary>
    public bool IsQueued()
    {
        if (!Directory.Exists(Path.Combine(folder.Root, SlurmPart.Subfolder)))
            return false;
        try
        {
            return SlurmClient.HasJobs(part.JobName);
        }
        catch (IOException error)
        {
            // The folder may have been copied from the cluster to a machine without Slurm.
            if (!SlurmClient.IsNotInstalled(error))
            {
                terminal.Warn(
                    $"It is not known whether Slurm has jobs for {folder.Root}: {error.Message}"
                );
            }

            return false;
        }
    }

    public IOException StillHasJobs() =>
        new(
            $"Slurm still has jobs for {folder.Root}. "
                + $"Wait for them (squeue --name={part.JobName}) "
                + $"or cancel them (scancel --name={part.JobName})."
        );

    // A task may start days later, so it reads its own copy of the settings and of the input files.
    private void Freeze(string id, CaseRun run)
    {
        run.Simulation.SaveRunFile(RunFilePath(folder, id), run.Times);
        folder.ForgetFailure(id);
    }
}
