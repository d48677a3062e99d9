using System.IO.Hashing;
using System.Text;

namespace BlobNotebooks.Cli;

/// <summary>
/// Submits as many cases as Slurm takes, as job arrays, and one more job to follow them. That job
/// writes the summary, and submits the next part if cases are left.
/// </summary>
/// <remarks>
/// An account's limit depends on its parents, its QOS, the partition and its other jobs. So it is
/// not looked up, but found by offering smaller arrays.
/// </remarks>
internal sealed class SlurmPart(SweepFolder folder, Terminal terminal)
{
    public const string Subfolder = "slurm";

    private const string SubmitAgain =
        "The arrays that were submitted will run. "
        + "When they have ended, the same blob sweep command submits the rest.";

    // A cancelled task takes a moment to leave the queue.
    private static readonly TimeSpan PatienceAfterCancelling = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private readonly JobScript scripts = new(JobScript.ThisTool, folder.Root);
    private readonly List<JobArray> arrays = [];

    public string JobName { get; } =
        Text.Of($"blob-{XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(folder.Root)):x8}");

    public string BacklogPath => Path.Combine(folder.Root, Subfolder, "waiting.json");

    private int CasesSent => arrays.Sum(array => array.Tasks);

    public void Submit(Backlog backlog, SlurmLimits limits)
    {
        try
        {
            SendArrays(backlog, limits);
            if (CasesSent == backlog.Ids.Length)
                SendSummary(backlog);
            else
                SendSuccessor(backlog);
        }
        catch (IOException error) when (arrays.Count > 0)
        {
            throw new IOException($"{error.Message}\n{SubmitAgain}", error);
        }
    }

    private void SendArrays(Backlog backlog, SlurmLimits limits)
    {
        string[] part = backlog.Ids[..limits.CasesInPart(backlog.Ids.Length)];
        foreach (string[] ids in part.Chunk(limits.ArrayTasks))
        {
            bool tookAll = SendAsManyAsFit(ids, backlog) == ids.Length;
            if (!tookAll)
                return;
        }
    }

    private int SendAsManyAsFit(string[] ids, Backlog backlog)
    {
        for (int tasks = ids.Length; tasks > 0; tasks /= 2)
        {
            try
            {
                string script = scripts.Array(ids[..tasks], backlog.Interval);
                string job = Send(script, "%A_%a.log", backlog, Text.Of($"--array=0-{tasks - 1}"));
                arrays.Add(new(job, tasks));
                terminal.Say($"Submitted {SweepSummary.Cases(tasks)} as job array {job}.");
                return tasks;
            }
            catch (IOException refusal) when (SlurmClient.IsOverSubmitLimit(refusal))
            {
                bool takesNothing = tasks == 1 && arrays.Count == 0;
                if (takesNothing)
                    throw;
            }
        }

        return 0;
    }

    private void SendSummary(Backlog backlog)
    {
        try
        {
            string job = SendAfterArrays(scripts.Summary, backlog);
            terminal.Say($"Job {job} will then write {folder.SummaryPath}");
        }
        catch (IOException refusal) when (SlurmClient.IsOverSubmitLimit(refusal))
        {
            terminal.Warn(
                "The account has no room for the summary's job. "
                    + "When the cases have ended, --status writes the summary."
            );
        }
    }

    private void SendSuccessor(Backlog backlog)
    {
        try
        {
            HandOver(backlog);
        }
        catch (IOException refusal) when (SlurmClient.IsOverSubmitLimit(refusal) && CasesSent > 1)
        {
            // The arrays fill the account exactly, so their last task gives up its place.
            JobArray last = arrays[^1];
            string task = Text.Of($"{last.Job}_{last.Tasks - 1}");
            SlurmClient.Cancel(task);
            arrays[^1] = last with { Tasks = last.Tasks - 1 };
            terminal.Say(
                $"Took back task {task}, to make room for the job that submits the next part."
            );
            HandOverPatiently(backlog);
        }
    }

    private void HandOverPatiently(Backlog backlog)
    {
        for (TimeSpan waited = TimeSpan.Zero; ; waited += Pause)
        {
            try
            {
                HandOver(backlog);
                return;
            }
            catch (IOException refusal)
                when (SlurmClient.IsOverSubmitLimit(refusal) && waited < PatienceAfterCancelling)
            {
                Thread.Sleep(Pause);
            }
        }
    }

    private void HandOver(Backlog backlog)
    {
        Backlog rest = backlog with { Ids = backlog.Ids[CasesSent..] };
        rest.Save(BacklogPath);
        string job = SendAfterArrays(scripts.SummaryAndNextPart, backlog);
        terminal.Say(
            $"Slurm takes no more jobs for now. Job {job} will then write {folder.SummaryPath}, "
                + $"and go on to submit the other {SweepSummary.Cases(rest.Ids.Length)}."
        );
    }

    private string SendAfterArrays(string script, Backlog backlog)
    {
        string jobs = string.Join(':', arrays.Select(array => array.Job));
        return Send(script, "%j-summary.log", backlog, $"--dependency=afterany:{jobs}");
    }

    private string Send(string script, string log, Backlog backlog, string option)
    {
        // The log's whole path is a pattern, and a relative one takes in the working folder, so a %
        // in the folder is doubled.
        string output = Path.Combine(
            folder.Root.Replace("%", "%%", StringComparison.Ordinal),
            Subfolder,
            log
        );
        string[] common =
        [
            $"--job-name={JobName}",
            $"--chdir={folder.Root}",
            $"--output={output}",
            "--open-mode=append",
        ];
        return SlurmClient.Submit(script, [.. common, .. backlog.Resources, option]);
    }

    private sealed record JobArray(string Job, int Tasks);
}
