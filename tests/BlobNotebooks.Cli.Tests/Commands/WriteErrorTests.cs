namespace BlobNotebooks.Cli.Tests;

/// <summary>
/// How trouble with a result's file reaches the user of the tool or of a notebook.
/// </summary>
public sealed class WriteErrorTests : IDisposable
{
    private const string Run = """
        {"dimension": 1, "kernel": "Newtonian()", "density": "Polynomial(2)", "spacing": 0.25, "times": [0.5]}
        """;

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public async Task ARunWhoseFileWasTakenFailsAndSaysWhereItsResultIs()
    {
        // The first line of progress comes when the run has looked at its file.
        using var output = new Log(line =>
        {
            if (line.Contains("%: t = ", StringComparison.Ordinal))
                space.Write("run.npz", "another's");
        });
        using var errors = new StringWriter();

        int code = await BlobCommand.RunAsync(
            ["run", space.Write("run.json", Run)],
            new(output, errors, isLive: false)
        );

        string rescued = Assert.Single(Directory.GetFiles(space.Root, "run-rescued-*.npz"));
        Assert.Equal(1, code);
        Assert.StartsWith("warning: ", $"{errors}", StringComparison.Ordinal);
        Assert.EndsWith(
            $"This run is in {rescued}",
            $"{errors}".TrimEnd(),
            StringComparison.Ordinal
        );
        Assert.Equal(0.5, Solution.Load(rescued).Final.Time);
        Assert.Equal("another's", space.Read("run.npz"));
    }

    [Fact]
    public async Task ALogOnAFullDiskDoesNotEndARun()
    {
        using var full = new Log(_ => throw new IOException("No space left on device"));

        Assert.Equal(
            0,
            await BlobCommand.RunAsync(
                ["run", space.Write("run.json", Run)],
                new(full, full, isLive: false)
            )
        );
        Assert.Equal(0.5, Solution.Load(space["run.npz"]).Final.Time);
    }

    [Fact]
    public async Task WhileASweepRunsAnotherIsRefusedAndAStatusChangesNothing()
    {
        string SweepOver(string spacings) =>
            space.Write(
                "s.json",
                Run.Replace(
                    "\"spacing\": 0.25",
                    $"\"sweep\": {{\"spacing\": [{spacings}]}}",
                    StringComparison.Ordinal
                )
            );
        await Workspace.BlobAsync("sweep", SweepOver("0.25"));
        string[] before = [space.Read("s-results/index.json"), space.Read("s-results/summary.csv")];
        using FileLock running = new SweepFolder(space["s-results"]).Claim();

        (int code, string errors) = await Workspace.BlobAsync("sweep", SweepOver("0.25, 0.2"));
        (_, string status) = await Workspace.BlobAsync("sweep", SweepOver("0.25, 0.2"), "--status");

        Assert.Equal(1, code);
        Assert.Contains("Another sweep is running", errors, StringComparison.Ordinal);
        Assert.Contains("1 not started, 1 completed", status, StringComparison.Ordinal);
        Assert.Equal(
            before,
            new[] { space.Read("s-results/index.json"), space.Read("s-results/summary.csv") }
        );
    }

    [Fact]
    public async Task ANotebookShowsTheWarningUnderItsCell()
    {
        string notebook = space.Notebook(
            "a.ipynb",
            Workspace.FirstCell,
            """
            class Intruder : IProgress<RunProgress>
            {
                public void Report(RunProgress value) => System.IO.File.WriteAllText("run.npz", "another's");
            }

            var run = RunFile.Load("run.json").Simulation.RunWithCheckpoints("run.npz", [0.5], progress: new Intruder());
            """
        );
        space.Write("run.json", Run);

        Assert.Equal((0, ""), await Workspace.BlobAsync("refresh", notebook));

        Assert.Matches("(?s)\"stderr\".*warning: .*run-rescued-", space.Read("a.ipynb"));
    }

    private sealed class Log(Action<string> write) : StringWriter
    {
        public override void WriteLine(string? value) => write(value ?? "");
    }
}
