namespace BlobNotebooks.Tests;

/// <summary>The stored sample of each format opens whole, and goes on.</summary>
public class SampleFormatTests : ScratchFolder
{
    [Fact]
    public void ARunOfFormat3KeepsTheErrorOfEachSpeciesAndGoesOnWithIt()
    {
        // A narrow dye spreads towards the variance 1, and stalls. Its host is at rest.
        Solution saved = Solution.Load(Sample("format-3-species.npz"));
        Assert.InRange(saved.Final.Species("host").Resolution.Position!.Value, 0, 0.01);
        Assert.InRange(saved.Final.Species("dye").Resolution.Position!.Value, 0.1, 10);
        Assert.Contains("\"dye\"", saved.Warnings[^1].Message, StringComparison.Ordinal);

        Snapshot fresh = saved.Simulation.Run(0.5, 1, 2).Final.Species("dye");
        Snapshot resumed = saved.Continue(2).Final.Species("dye");
        Check.Close(fresh.Moment(2), resumed.Moment(2), 1e-5);
        Check.Close(fresh.Resolution.Position!.Value, resumed.Resolution.Position!.Value, 0.2);
    }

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
    public void ARemeshedRunOfFormat2GoesOnFromItsLastGrid()
    {
        // It is Newtonian repulsion on a line, cancelled between t = 10 and t = 40.
        Solution saved = Solution.Load(Sample("format-2-remeshed.npz"));
        RunFile file = RunFile.Load(Sample("format-2-remeshed.json"));
        Assert.Equal(3, saved.Snapshots.Select(snapshot => snapshot.Count).Distinct().Count());
        Assert.True(saved.Last.Time > 10 && saved.Last.Spacing > file.Simulation.Spacing);
        Assert.InRange(LongRuns.RepulsionError(saved.Last), 0, 0.01);
        Check.Close(
            file.Simulation.Run(file.Times).Final.Moment(2),
            saved.Continue().Final.Moment(2),
            1e-4
        );
    }

    [Fact]
    public void ARunOfFormat2GoesOnWithItsTree()
    {
        // A patch of height 1 on a line repels itself, and x = α (1 + t).
        Solution saved = Solution.Load(Sample("format-2-tree.npz"));
        RunFile file = RunFile.Load(Sample("format-2-tree.json"));
        Solution whole = saved.Continue(file.Times[^1]);
        Assert.InRange(saved.Statistics.TreeEvaluations, 1, whole.Statistics.TreeEvaluations - 1);
        Assert.Equal(whole.Statistics.FieldEvaluations, whole.Statistics.TreeEvaluations);
        double[] exact = [.. file.Simulation.InitialParticles.Position[0].Select(x => 2 * x)];
        Check.Close(exact, whole.Final.Position[0], 1e-9);
    }

    [Fact]
    public void ARunOfFormat2KeepsTheNamesOfItsTermAndItsCondition()
    {
        // The tide u = sin t carries the cloud until its centre, 1 − cos t, passes ½.
        Solution saved = Solution.Load(Sample("format-2-term.npz"));
        Assert.Equal((StopReason.Condition, "ashore"), (saved.Status.Reason, saved.Status.Detail));
        Check.Close(Math.PI / 3, saved.Final.Time, 1e-7);
        Simulation given = Simulation
            .InDimension(1)
            .WithInitialDensity(Densities.Polynomial(2))
            .WithSpacing(0.25)
            .WithVelocity((_, t) => [Math.Sin(t)], name: "tide");
        Check.Close(
            1 - Math.Cos(2),
            Solution.Load(Sample("format-2-term.npz"), given).Continue().Final.CentreOfMass[0],
            1e-7
        );
    }

    [Fact]
    public void RemeshedSpeciesOfFormat2GoOnInTheirBox()
    {
        Solution saved = Solution.Load(Sample("format-2-species.npz"));
        RunFile file = RunFile.Load(Sample("format-2-species.json"));
        Assert.Equal(["flock", "beacon"], saved.Final.SpeciesNames);
        Assert.InRange(saved.Statistics.Remeshings, 1, 10);
        Check.Close(1 + 256.0 / 315, saved.Final.Species("flock").TotalMass, 1e-5);
        Snapshot fresh = file.Simulation.Run(file.Times).Final.Species("flock");
        Check.Close(
            fresh.Tracers.Position[0],
            saved.Continue(2).Final.Species("flock").Tracers.Position[0],
            1e-5
        );
    }

    [Fact]
    public void ARunOfFormat2KeepsItsMassOnTheWall()
    {
        // x + 1 = (α + 1) e^(−t), so the labels below e^t − 1 have arrived.
        Solution saved = Solution.Load(Sample("format-2-walls.npz"));
        Check.Close(
            [0.6, 1.7],
            [saved.Final.MassOnWall, saved.Continue(1).Final.MassOnWall],
            1e-12
        );
        Assert.Equal(double.PositiveInfinity, saved.Final.Density[0]);
        Assert.Equal(
            $"{RunFile.Load(Sample("format-2-walls.json")).Simulation}",
            $"{saved.Simulation}"
        );
    }

    [Fact]
    public void ARunOfFormat2KeepsItsSigns()
    {
        Solution saved = Solution.Load(Sample("format-2-signed.npz"));
        Assert.Equal(
            RunFile.Load(Sample("format-2-signed.json")).Simulation.InitialParticles.Mass,
            saved.Final.Mass
        );
        Check.Close(4 / Math.PI, saved.Continue(2).Final.Position[0][1], 1e-12);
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
