namespace BlobNotebooks.Cli.Tests;

/// <summary>What needs no cluster. tests/slurm sets such variables for a real one.</summary>
public sealed class SlurmEnvironmentTests
{
    [Theory]
    [InlineData("squeue", "SQUEUE_PARTITION", false)]
    [InlineData("squeue", "SQUEUE_STATES", false)]
    [InlineData("squeue", "SLURM_CONF", true)]
    [InlineData("scontrol", "SCONTROL_FEDERATION", false)]
    [InlineData("scancel", "SCANCEL_INTERACTIVE", false)]
    [InlineData("sbatch", "SBATCH_ARRAY_INX", false)]
    [InlineData("sbatch", "SBATCH_WAIT", false)]
    [InlineData("sbatch", "SLURM_CPUS_PER_TASK", false)]
    [InlineData("sbatch", "SBATCH_ACCOUNT", true)]
    [InlineData("sbatch", "SLURM_CONF", true)]
    public void OnlyWhatWouldChangeOurCommandsIsLeftOut(
        string program,
        string variable,
        bool isKept
    )
    {
        var variables = new Dictionary<string, string?> { [variable] = "set" };
        SlurmEnvironment.Prepare(program, variables);
        Assert.Equal(isKept, variables.ContainsKey(variable));
    }

    [Fact]
    public void QueriesGoToTheClusterThatGetsTheJobs()
    {
        var variables = new Dictionary<string, string?> { ["SBATCH_CLUSTERS"] = "big" };
        SlurmEnvironment.Prepare("squeue", variables);
        Assert.Equal("big", variables["SLURM_CLUSTERS"]);
    }

    [Theory]
    [InlineData(9_999, 9_999)]
    [InlineData(10_000, 3_333)]
    public void ASweepThatWouldOverfillTheClusterGoesInParts(int cases, int first) =>
        Assert.Equal(first, new SlurmLimits(1001, 10_000).CasesInPart(cases));
}
