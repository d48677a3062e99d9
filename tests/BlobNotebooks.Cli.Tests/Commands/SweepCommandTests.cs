using System.Diagnostics;

namespace BlobNotebooks.Cli.Tests;

public sealed class SweepCommandTests : IDisposable
{
    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public async Task AFailedCaseIsListedAndTheOthersAreNotRunAgain()
    {
        Assert.Contains(
            "2 not started",
            (await Workspace.BlobAsync("sweep", SweepFile("0.2, 0.1"), "--status")).Errors,
            StringComparison.Ordinal
        );
        (int code, string errors) = await Workspace.BlobAsync("sweep", SweepFile("0.2, -1"));
        Assert.Equal(1, code);
        Assert.Contains("spacing = -1: failed", errors, StringComparison.Ordinal);
        string first = Assert.Single(Directory.GetFiles(space["s-results"], "*.npz"));
        byte[] saved = File.ReadAllBytes(first);

        Assert.Equal(
            (0, ""),
            await Workspace.BlobAsync("sweep", SweepFile("0.1, 0.2"), "--jobs", "1")
        );
        Assert.Equal(saved, File.ReadAllBytes(first));
        Assert.Matches(
            @"^spacing,status,.*\n0\.1,completed,0\.5,19,.*\n0\.2,completed,0\.5,9,.*\n$",
            space.Read("s-results/summary.csv")
        );
    }

    [Theory]
    [InlineData("--mem 4G", "--mem needs --slurm")]
    [InlineData("--slurm --jobs 2", "--jobs does not go with --slurm")]
    [InlineData("--jobs 0", "1 or more")]
    [InlineData("--checkpoint 0,5", "number of seconds")]
    public async Task BadOptionsAreRefusedBeforeAnythingIsWritten(string options, string cause)
    {
        (int code, string errors) = await Workspace.BlobAsync([
            "sweep",
            SweepFile("0.2"),
            .. options.Split(' '),
        ]);
        Assert.Equal(1, code);
        Assert.Contains(cause, errors, StringComparison.Ordinal);
        Assert.False(Directory.Exists(space["s-results"]));
    }

    [Theory]
    [InlineData("MaxArraySize = 1001\nMaxJobCount = 10000\nSchedulerParameters = (null)", 1001)]
    [InlineData(
        "MaxArraySize = 100001\nMaxJobCount = 10000\nSchedulerParameters = bf_continue,max_array_tasks=500",
        500
    )]
    public void AnArrayKeepsToBothOfSlurmsLimits(string config, int tasks) =>
        Assert.Equal(new(tasks, 10000), SlurmLimits.Parse(config));

    [Fact]
    public void AClusterWithoutArraysIsRefused() =>
        Assert.Contains(
            "switched off",
            Assert.Throws<IOException>(() => SlurmLimits.Parse("MaxArraySize = 0")).Message,
            StringComparison.Ordinal
        );

    [UnixTheory]
    [InlineData("it's \"a\" $HOME `pwd` $(pwd); * %j")]
    [InlineData("two\n#SBATCH lines")]
    public void AJobScriptPassesItsFolderAsTextAndPicksItsCase(string folder)
    {
        string script = new JobScript(["printf", "%s|"], folder).Array(
            ["a1", "b2", "c3"],
            TimeSpan.FromSeconds(0.5)
        );
        using var shell = Process.Start(
            new ProcessStartInfo("sh", ["-c", script])
            {
                RedirectStandardOutput = true,
                Environment = { ["SLURM_ARRAY_TASK_ID"] = "2" },
            }
        )!;
        Assert.Equal($"sweep-task|{folder}|c3|--checkpoint|0.5|", shell.StandardOutput.ReadToEnd());
    }

    [UnixTheory]
    [InlineData("DOTNET_ROOT", true)]
    [InlineData("DOTNET_SYSTEM_GLOBALIZATION_INVARIANT", true)]
    [InlineData("SBATCH_ACCOUNT", true)]
    [InlineData("MY_PASSWORD", false)]
    public void AJobThatInheritsNoVariablesHasThoseThatTheToolNeeds(string name, bool isNeeded)
    {
        const string Value = "/it's my $HOME";
        var variables = new Dictionary<string, string>
        {
            [name] = Value,
            ["DOTNET_ROOT(x86)"] = "",
        };
        string script = new JobScript(
            ["/bin/sh", "-c", $"echo \"${name}\""],
            "out",
            variables
        ).Summary;
        var start = new ProcessStartInfo("/bin/sh", ["-c", script])
        {
            RedirectStandardOutput = true,
        };
        start.Environment.Clear();

        using var shell = Process.Start(start)!;

        Assert.Equal(isNeeded ? $"{Value}\n" : "\n", shell.StandardOutput.ReadToEnd());
    }

    private string SweepFile(string spacings) =>
        space.Write(
            "s.json",
            $$$"""{"dimension": 1, "kernel": "Newtonian()", "density": "Polynomial(2)", "times": [0.5], "sweep": {"spacing": [{{{spacings}}}]}}"""
        );
}
