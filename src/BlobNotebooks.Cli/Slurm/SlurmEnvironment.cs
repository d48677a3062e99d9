using System.Collections;

namespace BlobNotebooks.Cli;

/// <summary>Keeps the user's defaults for Slurm's commands from changing what ours mean.</summary>
/// <remarks>
/// What finds the cluster, such as SLURM_CONF, stays. So does what a job asks for, such as
/// SBATCH_ACCOUNT.
/// </remarks>
internal static class SlurmEnvironment
{
    // Filters and layouts: SQUEUE_PARTITION hides our jobs, and SQUEUE_STATES=all shows those that
    // ended.
    private static readonly string[] QueryPrefixes =
    [
        "SQUEUE_",
        "SCONTROL_",
        "SCANCEL_",
        "SACCT_",
        "SACCTMGR_",
        "SINFO_",
        "SLURM_JSON",
        "SLURM_YAML",
    ];

    // These would make the summary an array, make sbatch wait for the jobs, or take errors out of
    // the logs.
    private static readonly string[] HarmfulToJobs =
    [
        "SBATCH_ARRAY_INX",
        "SBATCH_WAIT",
        "SBATCH_ERROR",
        "SBATCH_INPUT",
        // Inside an allocation these two give its cores, and a job that asks for none inherits them.
        "SLURM_CPUS_PER_TASK",
        "SLURM_TRES_PER_TASK",
    ];

    // What a job needs to start .NET, and then to submit the next part as this one was.
    private static readonly string[] NeededPrefixes =
    [
        "DOTNET_ROOT",
        "DOTNET_ROLL_FORWARD",
        "DOTNET_SYSTEM_GLOBALIZATION_",
        "SBATCH_",
    ];
    private static readonly string[] NeededNames =
    [
        "LD_LIBRARY_PATH",
        "PATH",
        "SLURM_CLUSTERS",
        "SLURM_CONF",
    ];

    /// <summary>
    /// The variables that a job's script sets itself, since SBATCH_EXPORT=NONE passes on none.
    /// </summary>
    public static IEnumerable<(string Name, string Value)> NeededByJobs(IDictionary variables) =>
        from string name in variables.Keys
        where IsNeeded(name) && name.All(IsAllowedInShellName)
        select (name, $"{variables[name]}");

    public static void Prepare(string program, IDictionary<string, string?> variables)
    {
        bool isSubmission = program == "sbatch";
        Func<string, bool> isUnwanted = isSubmission ? HarmfulToJobs.Contains : ChangesQueries;
        foreach (string name in variables.Keys.Where(isUnwanted).ToArray())
            variables.Remove(name);

        // Only sbatch reads this one, and the questions must go where the jobs do.
        if (!isSubmission && variables.TryGetValue("SBATCH_CLUSTERS", out string? clusters))
            variables.TryAdd("SLURM_CLUSTERS", clusters);
    }

    private static bool IsNeeded(string name) =>
        NeededNames.Contains(name)
        || NeededPrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal));

    private static bool IsAllowedInShellName(char letter) =>
        char.IsAsciiLetterOrDigit(letter) || letter == '_';

    private static bool ChangesQueries(string name) =>
        QueryPrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal));
}
