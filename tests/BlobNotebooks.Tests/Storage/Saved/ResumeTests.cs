namespace BlobNotebooks.Tests;

/// <summary>Whatever a run writes, it can read and go on from.</summary>
public class ResumeTests : ScratchFolder
{
    private static readonly Simulation Line = Simulation
        .InDimension(1)
        .WithKernel(-Kernels.Newtonian())
        .WithInitialDensity(Densities.Polynomial(4))
        .WithSpacing(0.3, offset: 0.5);

    private static readonly Simulation OnCircle = Line.WithDomain(Domains.Periodic(2 * Math.PI));

    [Theory]
    [InlineData("Periodic(6.283185307179586)")]
    [InlineData("Box([-1.7], [1.7])")]
    public void AGridWithAnOffsetInADomainResumesFromItsCheckpoint(string domain)
    {
        Simulation simulation = Line.WithDomain(Expressions.Domain(domain));
        simulation.RunWithCheckpoints(In("run.npz"), [0.1]);
        Solution resumed = simulation.RunWithCheckpoints(In("run.npz"), [0.1, 0.2]);
        Assert.Equal(simulation.Run(0.1, 0.2).Final.Position[0], resumed.Final.Position[0]);
        Assert.True(Solution.Load(In("run.npz"), simulation).Status.IsComplete);
    }

    [Fact]
    public void AFileThatHoldsTheFittedSpacingIsOfTheSameSimulation()
    {
        OnCircle.WithSpacing(2 * Math.PI / 21, 0.5).Run(0.1).Save(In("run.npz"));
        Assert.True(OnCircle.RunWithCheckpoints(In("run.npz"), [0.1, 0.2]).Status.IsComplete);
        Check.Refused(
            () => Solution.Load(In("run.npz"), OnCircle.WithSpacing(0.25, 0.5)),
            "its spacing"
        );
    }

    [Fact]
    public void ASavedSweepWithAnOffsetInADomainHasTheSameCase()
    {
        Sweep sweep = Sweep.Over(
            new[] { new { h = 0.3 } },
            c => OnCircle.WithSpacing(c.h, 0.5),
            [0.1]
        );
        sweep.Run(In("results"));
        sweep.Save(In("sweep.json"));
        Sweep.Load(In("sweep.json")).Run(In("results"));
        Assert.Single(Directory.GetFiles(In("results"), "case*.npz"));
    }

    [Fact]
    public void AFolderThatNamedItsCaseByTheFittedSpacingKeepsIt()
    {
        foreach (double h in new[] { 2 * Math.PI / 21, 0.3 })
        {
            Sweep sweep = Sweep.Over(
                new[] { new { h } },
                c => OnCircle.WithSpacing(c.h, 0.5),
                [0.1]
            );
            Assert.Equal(CaseStatus.Completed, sweep.Run(In("results"))[0].Status);
        }

        Assert.Single(Directory.GetFiles(In("results"), "case*.npz"));
    }

    [Fact]
    public void ARemeshedRunThatOutgrowsMemoryStopsAndCanGoOnWithFewerTimes()
    {
        Simulation spreading = Simulation
            .InDimension(1)
            .WithExternalPotential(-Kernels.Power(2))
            .WithInitialDensity(Densities.Polynomial(4))
            .WithSpacing(0.0005)
            .WithRemeshing();

        // At the first count they take nine tenths of the limit. None of them is reached.
        double bytesOfEach = 2700 + 48 * spreading.InitialParticles.Count;
        int times = (int)(0.9 * Require.MemoryBudget / bytesOfEach);
        Solution stopped = spreading.RunWithCheckpoints(In("run.npz"), Times.Between(1, 2, times));
        Assert.Equal(StopReason.MeshTooLarge, stopped.Status.Reason);
        Assert.Contains("fewer output times", stopped.Status.Detail, StringComparison.Ordinal);

        double later = stopped.Status.Time + 0.01;
        Assert.True(Solution.Load(In("run.npz")).Continue(later).Status.IsComplete);
    }

    [Fact]
    public void AKernelTooLongForARunFileIsStillSavedWithItsRun()
    {
        InteractionKernel series = Enumerable
            .Range(2, 520)
            .Aggregate(Kernels.Cosine(1), (sum, n) => sum + 1.0 / (n * n) * Kernels.Cosine(n));
        Simulation simulation = OnCircle.WithKernel(series).WithoutMollifier();
        simulation.Run(0).Save(In("run.npz"));
        Assert.True(series.IsSameAs(Solution.Load(In("run.npz")).Simulation.Kernel!));

        var refusal = Assert.Throws<InvalidOperationException>(() =>
            simulation.SaveRunFile(In("run.json"), 1)
        );
        Assert.Contains("1,000 operations", refusal.Message, StringComparison.Ordinal);
    }
}
