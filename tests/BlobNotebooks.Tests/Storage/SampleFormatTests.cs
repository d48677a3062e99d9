namespace BlobNotebooks.Tests;

/// <summary>The stored sample of each format opens whole, and goes on.</summary>
public class SampleFormatTests : ScratchFolder
{
    [Fact]
    public void ARunOfFormat2KeepsItsWarningAndItsLastState()
    {
        // It is the heat equation in microns, cancelled between its two output times.
        Solution saved = Solution.Load(Sample("format-2.npz"));
        RunFile file = RunFile.Load(Sample("format-2.json"));
        Assert.Equal((StopReason.Cancelled, 2), (saved.Status.Reason, saved.Snapshots.Count));
        Assert.InRange(saved.Last.Time, 5e-13, 1e-12);
        Assert.Contains(saved.Warnings, warning =>
            warning.Message.Contains("the positions cannot", StringComparison.Ordinal)
        );
        Assert.True(saved.Last.Resolution.Position > 0.01);
        Check.Close(
            file.Simulation.Run(file.Times).Final.Position[0],
            saved.Continue().Final.Position[0],
            1e-5
        );
    }

    [Fact]
    public void ASweepOfFormat2HasNothingLeftToRun()
    {
        foreach (string file in Directory.GetFiles(Sample("sweep-2-results")))
            File.Copy(file, In(Path.GetFileName(file)));
        SweepResult stored = SweepResult.Load(Folder.FullName);
        Assert.Equal(
            [1, 100],
            stored.Select(entry => entry.Solution.Simulation.Settings.LengthScale)
        );
        Assert.Empty(
            new SweepRunner(Sweep.Load(Sample("sweep-2.json")), new(Folder.FullName)).Pending
        );
    }

    [Fact]
    public void ARunOfFormat1IsGivenEstimatesLikeThoseOfANewRun()
    {
        Solution saved = Solution.Load(Sample("format-1.npz"));
        Solution fresh = RunFile.Load(Sample("format-1.json")).Simulation.Run(0.25, 0.5);
        Assert.InRange(
            saved.Final.Resolution.Velocity!.Value / fresh.Final.Resolution.Velocity!.Value,
            0.5,
            2
        );
    }

    [Fact]
    public void AStalledRunOfFormat1WarnsAndHasALastState()
    {
        // The heat equation from Gaussian(0.1) with h = 0.04, cancelled between t = 0.5 and t = 1.
        Solution saved = Solution.Load(Sample("format-1-stopped.npz"));
        Assert.Contains(saved.Warnings, warning =>
            warning.Message.Contains("the positions cannot", StringComparison.Ordinal)
        );
        Assert.InRange(saved.Last.Time, 0.51, 0.99);
        Check.Close(
            saved.Simulation.Run(saved.Last.Time).Final.Velocity[0],
            saved.Last.Velocity[0],
            1e-3
        );
    }
}
