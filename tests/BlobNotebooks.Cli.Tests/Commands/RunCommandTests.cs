using System.Diagnostics;

namespace BlobNotebooks.Cli.Tests;

public sealed class RunCommandTests : IDisposable
{
    // Tens of thousands of adaptive steps: quick as they are, and very slow with a checkpoint after
    // each.
    private const string ManySteps = """
        {"dimension": 1, "kernel": "Power(4) - Newtonian()", "density": "Polynomial(2)", "spacing": 0.2, "stepper": "DormandPrince()", "times": [1, 100000]}
        """;

    private const string Colliding =
        """{"dimension": 1, "kernel": "Newtonian()", "mollifier": "none", "density": "Polynomial(2)", "spacing": 0.2, "times": [0.5, 3]}""";

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public async Task AWarningIsPrintedAndPrintedAgainFromTheSavedRun()
    {
        string file = space.Write(
            "heat.json",
            """{"dimension": 1, "diffusion": 1, "density": "Gaussian(0.1)", "spacing": 0.02, "times": 1}"""
        );
        (int exitCode, string errors) = await Workspace.BlobAsync("run", file);
        Assert.Equal(0, exitCode);
        Assert.Matches("warning: From t ≈ .* the positions cannot be trusted", errors);
        Assert.Equal(errors, (await Workspace.BlobAsync("run", file)).Errors);
    }

    [UnixTheory]
    [InlineData("KILL", 137, StopReason.Checkpoint)]
    [InlineData("TERM", 143, StopReason.Cancelled)]
    public async Task AKilledRunResumesToTheBitsOfAnUnbrokenOne(
        string signal,
        int exitCode,
        StopReason reason
    )
    {
        string file = space.Write("run.json", ManySteps);
        string saved = space["run.npz"];
        using var blob = Process.Start(
            new ProcessStartInfo(
                "dotnet",
                [typeof(BlobCommand).Assembly.Location, "run", file, "--checkpoint", "0"]
            )
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        try
        {
            while (!blob.HasExited && !(File.Exists(saved) && Solution.Load(saved).Status.Time > 2))
                await Task.Delay(5);
            Assert.Contains(
                "Another run is writing",
                (await Workspace.BlobAsync("run", file)).Errors,
                StringComparison.Ordinal
            );
            using var kill = Process.Start("sh", ["-c", Text.Of($"kill -s {signal} {blob.Id}")]);
            await blob.WaitForExitAsync();
        }
        finally
        {
            blob.Kill();
        }

        Assert.Equal(exitCode, blob.ExitCode);
        Solution cut = Solution.Load(saved);
        Assert.Equal(reason, cut.Status.Reason);

        using var output = new StringWriter();
        Assert.Equal(
            0,
            await BlobCommand.RunAsync(["run", file], new(output, output, isLive: false))
        );
        Assert.Contains(
            $"t = {Text.Short(cut.Status.Time)} of",
            $"{output}",
            StringComparison.Ordinal
        );
        Solution resumed = Solution.Load(saved);
        Solution whole = RunFile.Load(file).Simulation.Run(1, 100000);
        Assert.Equal(Bits(whole), Bits(resumed));
        Assert.Equal(whole.Statistics.Steps, resumed.Statistics.Steps);
    }

    [Fact]
    public async Task ARunThatStopsEarlyFailsEachTimeWithItsReason()
    {
        for (int attempt = 0; attempt < 2; attempt++)
        {
            (int code, string errors) = await Workspace.BlobAsync(
                "run",
                space.Write("run.json", Colliding),
                "--out",
                space["a b/c.npz"]
            );
            Assert.Equal(1, code);
            Assert.Contains("collision at t = 1.04", errors, StringComparison.Ordinal);
            Assert.Equal(0.5, Solution.Load(space["a b/c.npz"]).Snapshots[^1].Time);
        }
    }

    [Theory]
    [InlineData("spacing", "spaceing", "nearest is \"spacing\"")]
    [InlineData("0.2", "0.1", "its spacing is 0.2")]
    [InlineData("0.5, 3", "0.4", "other output times")]
    [InlineData("\"times\"", "\"sweep\": {}, \"times\"", "blob sweep")]
    public async Task AnEditedFileIsRefusedAndTheSavedRunIsKept(
        string before,
        string after,
        string cause
    )
    {
        await Workspace.BlobAsync("run", space.Write("run.json", Colliding));
        byte[] saved = File.ReadAllBytes(space["run.npz"]);
        (int code, string errors) = await Workspace.BlobAsync(
            "run",
            space.Write("run.json", Colliding.Replace(before, after, StringComparison.Ordinal))
        );
        Assert.Equal(1, code);
        Assert.Contains(cause, errors, StringComparison.Ordinal);
        Assert.Equal(saved, File.ReadAllBytes(space["run.npz"]));
    }

    private static IEnumerable<long> Bits(Solution solution) =>
        solution
            .Snapshots.SelectMany(snapshot => snapshot.NamedColumns())
            .SelectMany(column => column.Values)
            .Select(BitConverter.DoubleToInt64Bits);
}
