using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace BlobNotebooks.Cli;

/// <summary>Slurm's own commands, run with no shell between.</summary>
internal static class SlurmClient
{
    public static SlurmLimits Limits() => SlurmLimits.Parse(Run("scontrol", ["show", "config"]));

    /// <summary>Whether a job of this name is waiting or running.</summary>
    public static bool HasJobs(string name) => Run("squeue", ["--noheader", "--all", $"--name={name}", "--format=%i"]) != "";

    /// <summary>Submits a script and gives the job's id, which sbatch may follow with a semicolon and the cluster.</summary>
    public static string Submit(string script, IEnumerable<string> options) => Run("sbatch", ["--parsable", .. options], script).Split('\n')[^1].Split(';')[0];

    private static string Run(string program, IEnumerable<string> arguments, string input = "")
    {
        using Process process = Start(new(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
        });
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        try
        {
            process.StandardInput.Write(input);
            process.StandardInput.Close();
        }
        catch (IOException)
        {
            // It refused its options before reading the script, and its own message says why.
        }

        process.WaitForExit();
        return process.ExitCode == 0 ? output.Result.Trim() : throw new IOException($"{program} failed: {(errors.Result + output.Result).Trim()}");
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new IOException($"--slurm needs Slurm's {start.FileName} on PATH, as on a cluster's login node. Without --slurm, the sweep runs here.", error);
        }
    }
}
