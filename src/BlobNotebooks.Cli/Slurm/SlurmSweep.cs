using System.IO.Hashing;
using System.Text;

namespace BlobNotebooks.Cli;

/// <summary>Submits the cases that are left as job arrays, and one more job that writes the summary after them.</summary>
/// <param name="folder">The results, which every node must see at the same path.</param>
/// <param name="resources">Options for sbatch.</param>
/// <param name="interval">The time between checkpoints.</param>
/// <param name="terminal">Where to report.</param>
internal sealed class SlurmSweep(SweepFolder folder, string[] resources, TimeSpan? interval, Terminal terminal)
{
    private const string Subfolder = "slurm";

    private readonly string jobName = Text.Of($"blob-{XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(folder.Root)):x8}");
    private readonly JobScript scripts = new(JobScript.ThisTool, folder.Root);

    public static string RunFilePath(SweepFolder folder, string id) => Path.Combine(folder.Root, Subfolder, $"case-{id}.json");

    public int Submit(Sweep sweep)
    {
        if (folder.Root.Contains('\\', StringComparison.Ordinal))
            throw new IOException($"{folder.Root} has a backslash, with which Slurm cannot name a log for each task: choose another --out.");
        SlurmLimits limits = SlurmClient.Limits();
        if (SlurmClient.HasJobs(jobName))
            throw new IOException($"Slurm still has jobs for {folder.Root}. Wait for them (squeue --name={jobName}) or cancel them (scancel --name={jobName}).");
        var runner = new SweepRunner(sweep, folder);
        SweepResult before = runner.Summarise();
        if (runner.Pending.Count == 0)
            return SweepCommand.Report(before, folder, terminal);
        if (runner.Pending.Count >= limits.Jobs)
            throw new IOException($"There are {Text.Count(runner.Pending.Count)} cases to run and a summary, but this cluster holds {Text.Count(limits.Jobs)} jobs (MaxJobCount). Begin with shorter lists, and extend them later.");

        foreach ((string id, Func<CaseRun> make) in runner.Pending)
            Freeze(id, make());
        var arrays = new List<string>();
        foreach (string[] ids in runner.Pending.Select(run => run.Id).Chunk(limits.ArrayTasks))
        {
            arrays.Add(Send(scripts.Array(ids, interval), "%A_%a.log", Text.Of($"--array=0-{ids.Length - 1}"), arrays.Count));
            terminal.Say($"Submitted {SweepSummary.Cases(ids.Length)} as job array {arrays[^1]}.");
        }

        string summary = Send(scripts.Summary, "%j-summary.log", $"--dependency=afterany:{string.Join(':', arrays)}", arrays.Count);
        terminal.Say($"Job {summary} will then write {folder.SummaryPath}");
        terminal.Say($"Follow them with squeue --name={jobName}, or with --status in place of --slurm and its options.");
        foreach (SweepCase failed in before.Where(entry => entry.Status == CaseStatus.Failed))
            terminal.Say($"Failed so far: {failed}");
        return 0;
    }

    // A task may start days later, so it reads its own copy of the settings and of the input files.
    private void Freeze(string id, CaseRun run)
    {
        run.Simulation.SaveRunFile(RunFilePath(folder, id), run.Times);
        folder.ForgetFailure(id);
    }

    private string Send(string script, string log, string option, int arraysSent)
    {
        // The log's whole path is a pattern, and a relative one takes in the working folder, so a % in the folder is doubled.
        string output = Path.Combine(folder.Root.Replace("%", "%%", StringComparison.Ordinal), Subfolder, log);
        try
        {
            return SlurmClient.Submit(script, [$"--job-name={jobName}", $"--chdir={folder.Root}", $"--output={output}", "--open-mode=append", .. resources, option]);
        }
        catch (IOException error) when (arraysSent > 0)
        {
            throw new IOException($"{error.Message}\nThe arrays that were submitted will run. When they have ended, the same command submits the rest.", error);
        }
    }
}
