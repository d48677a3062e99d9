using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace BlobNotebooks.Cli;

/// <summary>Slurm's own commands, run with no shell between.</summary>
internal static class SlurmClient
{
    public static SlurmLimits Limits() => SlurmLimits.Parse(Run("scontrol", ["show", "config"]));

    /// <summary>Whether a job of this name is waiting or running.</summary>
    public static bool HasJobs(string name)
    {
        string listing = Run("squeue", ["--noheader", "--all", $"--name={name}", "--format=%i"]);

        // Among several clusters, a line with the cluster's name comes before its jobs.
        return listing.Split('\n').Any(line => line is [>= '0' and <= '9', ..]);
    }

    /// <summary>
    /// Submits a script and gives the job's id, which sbatch may follow with a semicolon and the
    /// cluster.
    /// </summary>
    public static string Submit(string script, IEnumerable<string> options)
    {
        string lastLine = Run("sbatch", ["--parsable", .. options], script).Split('\n')[^1];
        return lastLine.Split(';')[0];
    }

    public static void Cancel(string job) => Run("scancel", [job]);

    /// <summary>
    /// Whether sbatch may have refused only because the account holds too many jobs.
    /// </summary>
    /// <remarks>
    /// It names the limit, such as AssocMaxSubmitJobLimit, or lists this cause among others.
    /// </remarks>
    public static bool IsOverSubmitLimit(IOException refusal) =>
        refusal.Message.Contains("SubmitJob", StringComparison.Ordinal)
        || refusal.Message.Contains("job submit limit", StringComparison.Ordinal);

    public static bool IsNotInstalled(IOException error) => error.InnerException is Win32Exception;

    private static string Run(string program, IEnumerable<string> arguments, string input = "")
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
        };
        SlurmEnvironment.Prepare(program, start.Environment);
        using Process process = Start(start);
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> errors = process.StandardError.ReadToEndAsync();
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
        return process.ExitCode == 0
            ? output.Result.Trim()
            : throw new IOException($"{program} failed: {(errors.Result + output.Result).Trim()}");
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new IOException(
                $"--slurm needs Slurm's {start.FileName} on PATH, as on a cluster's login node. "
                    + "Without --slurm, the sweep runs here.",
                error
            );
        }
    }
}
