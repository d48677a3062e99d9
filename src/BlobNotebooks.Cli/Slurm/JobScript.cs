using System.Collections;

namespace BlobNotebooks.Cli;

/// <summary>
/// The shell scripts of a sweep's jobs. Slurm keeps a copy of each, so a later submission cannot
/// change what a task runs.
/// </summary>
/// <param name="tool">The command that starts this tool.</param>
/// <param name="folder">The full path of the results.</param>
/// <param name="variables">The environment of the submission; by default this process's.</param>
internal sealed class JobScript(
    IEnumerable<string> tool,
    string folder,
    IDictionary? variables = null
)
{
    // Without the count, .NET takes every core of a node that does not confine its jobs.
    private const string CountCores =
        "export DOTNET_PROCESSOR_COUNT=\"${SLURM_CPUS_PER_TASK:-1}\"\n";

    /// <summary>The running tool: its own executable, or dotnet and its assembly.</summary>
    public static string[] ThisTool =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, typeof(JobScript).Assembly.Location]
            : [Environment.ProcessPath!];

    public string Summary => $"{Head}{Exec}\n";

    /// <summary>Writes the summary, and then submits more of the cases that wait.</summary>
    public string SummaryAndNextPart => $"{Head}{Exec} {SweepTaskCommand.NextPart}\n";

    private string Head
    {
        get
        {
            IEnumerable<string> exports = SlurmEnvironment
                .NeededByJobs(variables ?? Environment.GetEnvironmentVariables())
                .Select(variable => $"export {variable.Name}={Quoted(variable.Value)}\n");
            return $"#!/bin/sh\n{CountCores}{string.Concat(exports)}";
        }
    }

    // With exec, Slurm's SIGTERM goes to the tool and not to a shell.
    private string Exec
    {
        get
        {
            string[] words = [.. tool, SweepTaskCommand.Name, folder];
            return $"exec {string.Join(' ', words.Select(Quoted))}";
        }
    }

    /// <summary>Task k of the array runs the case with the k-th id, counting from 0.</summary>
    public string Array(IEnumerable<string> ids, TimeSpan? interval)
    {
        string checkpoint = interval is { } given
            ? $" --checkpoint {Text.Exact(given.TotalSeconds)}"
            : "";
        return $"{Head}set -- {string.Join(' ', ids)}\n"
            + "shift \"$SLURM_ARRAY_TASK_ID\"\n"
            + $"{Exec} \"$1\"{checkpoint}\n";
    }

    private static string Quoted(string word) =>
        $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
