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
    ];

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

    private static bool ChangesQueries(string name) =>
        QueryPrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal));
}
