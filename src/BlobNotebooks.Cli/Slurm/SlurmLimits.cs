using System.Globalization;
using System.Text.RegularExpressions;

namespace BlobNotebooks.Cli;

/// <summary>
/// The most tasks that a cluster takes in one array, and the most jobs in all, where each task
/// counts as one.
/// </summary>
internal sealed record SlurmLimits(int ArrayTasks, int Jobs)
{
    /// <summary>The most cases to submit at once, of those that are left.</summary>
    /// <remarks>
    /// Jobs count for some minutes after they end, so two parts must fit, with room for other
    /// users.
    /// </remarks>
    public int CasesInPart(int left) => left < Jobs ? left : Math.Max(1, Jobs / 3);

    /// <summary>
    /// Reads the output of scontrol show config. Indices run from 0 to MaxArraySize − 1, and
    /// max_array_tasks may allow fewer.
    /// </summary>
    public static SlurmLimits Parse(string config)
    {
        if (Number(config, "^MaxArraySize") is not { } size)
        {
            throw new IOException(
                "scontrol show config gives no MaxArraySize, "
                    + "so the size of a job array is not known."
            );
        }

        int? allowed = Number(config, @"^SchedulerParameters.*\bmax_array_tasks");
        int tasks = Math.Min(size, allowed ?? size);
        if (tasks == 0)
        {
            throw new IOException(
                "This cluster has job arrays switched off. "
                    + "Run blob sweep without --slurm, inside a job of your own."
            );
        }

        return new(tasks, Number(config, "^MaxJobCount") ?? int.MaxValue);
    }

    private static int? Number(string config, string namePattern)
    {
        const RegexOptions options =
            RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
        Match match = Regex.Match(config, namePattern + @"\s*=\s*(\d{1,9})", options);
        if (!match.Success)
            return null;
        return int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);
    }
}
