namespace BlobNotebooks.Tests;

/// <summary>What other sweeps, and accidents, can do to a sweep's folder.</summary>
public class SweepFolderTests : ScratchFolder
{
    private static readonly Sweep Mine = Spacings(0.25, 0.2);
    private static readonly Sweep Theirs = Spacings(0.5);

    private readonly List<string> warnings = [];

    private string Results => In("out");

    private SavePolicy Policy =>
        new()
        {
            PatienceAtEnd = TimeSpan.Zero,
            RescueFolders = [],
            Warn = warnings.Add,
        };

    [Fact]
    public void ASecondSweepIsRefusedUntilTheFirstHasEnded()
    {
        Exception? refusal = null;
        var listener = new RunTests.Listener(_ =>
            refusal ??= Record.Exception(() => Theirs.Run(Results))
        );

        Mine.Run(Results, progress: listener);

        Assert.Contains(
            "Another sweep is running",
            Assert.IsType<IOException>(refusal).Message,
            StringComparison.Ordinal
        );
        Assert.Equal([0.25, 0.2], SweepResult.Load(Results).Select(c => c["h"]));
        Assert.True(Theirs.Run(Results).IsComplete);
        Assert.Empty(Directory.GetFiles(Results, "*.lock"));
    }

    [Fact]
    public void TasksWorkSideBySideButShutOutTheirOwnTwinAndAnySweep()
    {
        var folder = new SweepFolder(Results, Policy);
        var runner = new SweepRunner(Mine, folder);
        runner.Summarise();
        CaseOutcome Task(int k, Action<RunProgress>? report = null) =>
            folder.Run(runner.Pending[k].Id, runner.Pending[k].Make, null, report, default);
        (CaseOutcome Sibling, CaseOutcome Twin, Exception? OfSweep)? meanwhile = null;

        Task(0, _ => meanwhile ??= (Task(1), Task(0), Record.Exception(() => Theirs.Run(Results))));

        Assert.Equal(CaseStatus.Completed, meanwhile?.Sibling.Status);
        Assert.Contains("Another run is writing", meanwhile?.Twin.Reason, StringComparison.Ordinal);
        Assert.IsType<IOException>(meanwhile?.OfSweep);
        Assert.True(SweepResult.Load(Results).IsComplete);
        Assert.Empty(Directory.GetFiles(Results, "*.failed.txt"));
    }

    [UnixFact]
    public void ASweepThatFinishedInPlaceOfADeletedOneKeepsItsIndexAndSummary()
    {
        SweepResult mine = RunMine(Policy, () =>
        {
            Directory.Delete(Results, recursive: true);
            Theirs.Run(Results);
        });

        Assert.Equal([7, 9], mine.Select(c => c.Solution.Final.Count));
        Assert.Equal(0.5, Assert.Single(SweepResult.Load(Results))["h"]);
        Assert.StartsWith(
            "0.5,completed",
            File.ReadAllLines(In("out/summary.csv"))[1],
            StringComparison.Ordinal
        );
        Assert.Contains(
            "Another sweep has taken over",
            Assert.Single(warnings),
            StringComparison.Ordinal
        );
    }

    [UnixFact]
    public void ASummaryThatCannotBeWrittenDoesNotCostTheResult()
    {
        Assert.True(
            RunMine(Policy, () => Permissions.Set(In("out/summary.csv"), "444")).IsComplete
        );
        Assert.Contains(
            "summary.csv cannot be written",
            Assert.Single(warnings),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void ASweepRunsWhileAnotherProgramHoldsItsSummary()
    {
        Theirs.Run(Results);
        using (File.Open(In("out/summary.csv"), FileMode.Open, FileAccess.Write, FileShare.None))
            Assert.True(RunMine(Policy, () => { }).IsComplete);

        // Only Windows refuses to replace an open file.
        bool hasWarned = warnings.Any(text =>
            text.Contains("summary.csv", StringComparison.Ordinal)
        );
        Assert.Equal(OperatingSystem.IsWindows(), hasWarned);
        Assert.Equal([0.25, 0.2], SweepResult.Load(Results).Select(c => c["h"]));
    }

    [UnixFact]
    public void ACaseThatStartsWhileTheFolderIsUnwritableWaitsForIt()
    {
        SavePolicy patient = Policy with
        {
            PatienceAtEnd = TimeSpan.FromMinutes(1),
            Warn = _ => Permissions.Set(Results, "755"),
        };

        SweepResult result = Permissions.Enforced(() =>
            RunMine(patient, () => Permissions.Set(Results, "555"))
        );

        Assert.True(result.IsComplete, $"{result}");
    }

    [Theory]
    [InlineData(null)]
    [InlineData("")]
    [InlineData("\0\0\0\0")]
    [InlineData("{}")]
    [InlineData("{\n  \"ki")]
    [InlineData("{\"kind\": \"BlobNotebooks sweep results\", \"format\": 1, \"cases\": [{\"val")]
    [InlineData("garbled")]
    public void ALostIndexIsRebuiltAndNoCaseRunsAgain(string? left)
    {
        Mine.Run(Results);
        string index = File.ReadAllText(In("out/index.json"));
        string summary = File.ReadAllText(In("out/summary.csv"));
        File.Delete(In("out/index.json"));
        if (left is not null)
            Written("out/index.json", left);

        Assert.Equal([7, 9], SweepResult.Load(Results).Select(c => c.Solution.Final.Count));
        Mine.Run(Results);

        Assert.Equal(index, File.ReadAllText(In("out/index.json")));

        // It has each run's seconds, which a second run would change.
        Assert.Equal(summary, File.ReadAllText(In("out/summary.csv")));
    }

    [Fact]
    public void AFolderOfFormatOneGetsItsIndexBackFromItsSweep()
    {
        Directory.CreateDirectory(Results);
        foreach (string file in Directory.GetFiles(Sample("sweep-1-results")))
            File.Copy(file, Path.Combine(Results, Path.GetFileName(file)));
        File.Delete(In("out/index.json"));
        Check.Refused(() => SweepResult.Load(Results), "no index.json", "rebuilds");

        var runner = new SweepRunner(Sweep.Load(Sample("sweep-1.json")), new(Results));
        runner.Summarise();

        Assert.Empty(runner.Pending);
        Assert.True(SweepResult.Load(Results).IsComplete);
    }

    [Theory]
    [InlineData("{\"pages\": 3}")]
    [InlineData("not JSON")]
    public void AStrangersIndexIsKept(string text)
    {
        Written("index.json", text);
        Check.Refused(() => Mine.Run(Folder.FullName), "not from a sweep");
        Assert.Equal(text, File.ReadAllText(Assert.Single(Folder.GetFiles()).FullName));
    }

    private static Sweep Spacings(params double[] spacings) =>
        Sweep.Over(spacings.Select(h => new { h }), c => Check.Newtonian(1, c.h), 0.5);

    private SweepResult RunMine(SavePolicy policy, Action asFirstCaseStarts)
    {
        var folder = new SweepFolder(Results, policy);
        using FileLock claim = folder.Claim();
        int reports = 0;
        void Report(RunProgress progress)
        {
            if (reports++ == 0)
                asFirstCaseStarts();
        }

        return new SweepRunner(Mine, folder).Run(1, null, Report, default);
    }
}
