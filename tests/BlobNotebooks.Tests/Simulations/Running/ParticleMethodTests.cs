namespace BlobNotebooks.Tests;

public class ParticleMethodTests
{
    // Two unit masses a unit apart: r' = −2/(|S| r^(d−1)), so they meet at t = |S|/2d.
    [Theory]
    [InlineData(-0.5)]
    [InlineData(-0.4)]
    [InlineData(0.4)]
    [InlineData(0.5)]
    public void ATracerOnAParticleDoesNotHideItsCollision(double start)
    {
        // The gap of 1 closes at the speed (1 + 3)/2.
        Solution solution = Simulation
            .InDimension(1)
            .WithoutMollifier()
            .WithKernel(Kernels.Newtonian())
            .WithParticles(Particles.FromArrays([0, 1, 3], [start, -0.5, 0.5]))
            .WithTracers([start])
            .Run(1);
        Assert.Equal("particle 1 met particle 2", solution.Status.Detail);
        Check.Close(0.5, solution.Status.Time, 1e-6);
    }

    [Fact]
    public void SpeciesThatStartInOnePlaceMoveAsOneOrAreRefused()
    {
        InitialDensity bump = Densities.Polynomial(2);
        Simulation bare = Simulation.InDimension(2).WithSpacing(0.25).WithoutMollifier();
        Simulation two = bare.WithSpecies("a", bump).WithSpecies("b", bump);
        InteractionKernel repulsion = -Kernels.Newtonian();
        Check.Close(
            bare.WithInitialDensity(bump + bump)
                .WithKernel(repulsion)
                .Run(0.3)
                .Final.Position.All(),
            two.WithKernel(repulsion).Run(0.3).Final.Species("b").Position.All(),
            1e-9
        );
        Check.Refused(
            () => two.WithKernel("a", "b", Kernels.Newtonian()).Run(1),
            "start in one place"
        );

        Simulation cusp = two.WithKernel("a", "b", Kernels.Exponential(0.3));
        Check.Refused(() => cusp.Run(1), "start in one place", "WithJitter");
        Assert.True(cusp.WithJitter(0.2, seed: 1).Run(0.01).Status.IsComplete);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, Math.PI / 2)]
    [InlineData(3, 2 * Math.PI / 3)]
    public void ACollisionEndsTheRunAtItsTime(int d, double time)
    {
        Solution solution = Pair(d, Kernels.Newtonian()).Run(0.5, 0.999 * time, 5);
        Assert.Equal(StopReason.Collision, solution.Status.Reason);
        Check.Close(time, solution.Status.Time, 1e-6);
        Check.Close(Math.Pow(0.001, 1.0 / d), solution.Snapshots[^1].LeastGap(), 1e-4);
        Check.Refused(() => solution.Final, "collision", "particle 0 met particle 1");
    }

    [Theory]
    [InlineData(1, 0.04)]
    [InlineData(2, 0.1)]
    public void AGridCollidesSoonAfterTheBlowUp(int d, double spacing)
    {
        foreach (InitialDensity density in new[] { Densities.Patch(), Densities.Polynomial(2) })
        {
            Solution solution = Check
                .Newtonian(d, spacing)
                .WithInitialDensity(density)
                .WithoutMollifier()
                .Run(3);
            Assert.Equal(StopReason.Collision, solution.Status.Reason);
            Assert.InRange(solution.Status.Time, 0.9, 1.1);
        }
    }

    [Fact]
    public void ABoundedAttractionCollidesToo()
    {
        // r' = −2e^(−r).
        Solution solution = Pair(2, -Kernels.Exponential(1)).Run(5);
        Assert.Equal(StopReason.Collision, solution.Status.Reason);
        Check.Close((Math.E - 1) / 2, solution.Status.Time, 1e-6);
    }

    [Fact]
    public void DrawingEverCloserIsNoCollision()
    {
        Solution solution = Pair(2, Kernels.Morse(1, 1, 2, 2)).Run(100, 200);
        Assert.True(solution.Status.IsComplete);
        Assert.InRange(solution.Statistics.Steps, 1, 500);

        // In the limit ΔK = 1 and K = −1, though rounding has long put the two at one place.
        Check.Close(
            100,
            solution.Final.LogCompression[0] - solution.At(100).LogCompression[0],
            1e-6
        );
        Check.Close(-1, solution.Final.Energy, 1e-12);
    }

    [Fact]
    public void ACustomKernelWhoseTermsCancelCollapsesLikeTheBuiltInOne()
    {
        Simulation builtIn = Check
            .Newtonian(1, 0.2)
            .WithKernel(Kernels.Morse(1, 1, 2, 2))
            .WithoutMollifier();
        Simulation custom = builtIn.WithKernel(
            Kernels.Custom(
                "Morse",
                r => Math.Exp(-r) - 2 * Math.Exp(-r / 2),
                r => Math.Exp(-r / 2) - Math.Exp(-r)
            )
        );
        Check.Close(
            builtIn.Run(200).Final.LogCompression,
            custom.Run(200).Final.LogCompression,
            1e-7
        );
    }

    [Fact]
    public void ATracerStaysWithTheParticleThatItMeets()
    {
        Snapshot end = Check
            .Newtonian(1, 0.04)
            .WithoutMollifier()
            .WithTracers([0.001])
            .Run(0.5)
            .Final;
        Assert.Equal(end.Position[0][24], end.Tracers.Position[0][0]);
    }

    [Fact]
    public void AKinkLeavesTheDensityUndefined() =>
        Check.Refused(
            () =>
                Check
                    .Newtonian(1, 0.3)
                    .WithKernel(
                        Kernels.Custom(
                            "confidence",
                            r => Math.Min(r * r, 1) / 2,
                            r => r < 1 ? r : 0
                        )
                    )
                    .WithoutMollifier()
                    .Run(0)
                    .Final.Density,
            "derivative jumps"
        );

    [Fact]
    public void MeetingAtZeroSpeedIsAMerger()
    {
        // r' = −2√r, so r = (1 − t)².
        Solution solution = Pair(1, Kernels.Power(1.5)).Run(0.5, 50);
        Check.Close(0.25, solution.At(0.5).LeastGap(), 1e-7);
        Assert.Equal(0, solution.Final.LeastGap());
        Check.Close(0.8, solution.Final.Position[0][0], 1e-12);
        Assert.True(
            Check
                .Newtonian(2, 0.25)
                .WithKernel(Kernels.Power(1.2))
                .WithoutMollifier()
                .Run(10)
                .Status.IsComplete
        );
    }

    [Fact]
    public void CoincidentParticlesAndTracersMoveAsOne()
    {
        Particles single = Check.RandomCloud(2, 100, seed: 4);
        Particles doubled = Particles.FromArrays(
            single.Mass.Concat(single.Mass).Select(m => m / 2),
            single.Position[0].Concat(single.Position[0]),
            single.Position[1].Concat(single.Position[1])
        );
        Simulation simulation = Simulation
            .InDimension(2)
            .WithKernel(-Kernels.Newtonian())
            .WithoutMollifier()
            .WithTolerance(1e-11);
        Snapshot expected = simulation.WithParticles(single).Run(1).Final;
        Snapshot actual = simulation
            .WithParticles(doubled)
            .WithTracers(single.Position[0], single.Position[1])
            .Run(1)
            .Final;
        Check.Close(expected.Position[0].Concat(expected.Position[0]), actual.Position[0], 1e-9);
        Check.Close(expected.Position.All(), actual.Tracers.Position.All(), 1e-9);
        Check.Close(expected.Energy, actual.Energy, 1e-9);
    }

    [Fact]
    public void PairsAtDistanceZeroAreLeftOut()
    {
        Snapshot start = Simulation
            .InDimension(1)
            .WithKernel(Kernels.Gaussian(1))
            .WithoutMollifier()
            .WithParticles(Particles.FromArrays([1, 2, 4], [0, 0, 1]))
            .Run(0)
            .Final;
        Check.Close(12 / Math.E, start.Energy, 1e-13);
        Check.Close([-8 / Math.E, -8 / Math.E, -6 / Math.E], start.Divergence, 1e-13);
    }

    [Fact]
    public void AnUndefinedDensityIsSaidToBeSo()
    {
        Snapshot end = Check.Newtonian(2, 0.2).WithoutMollifier().Run(0.1).Final;
        Assert.False(end.HasDensity);
        Check.Refused(() => end.Density, "undefined", "point mass");
        Check.Refused(() => end.Divergence, "undefined");
        Check.Refused(() => end.BlobDensityAt([0], [0]), "no blobs");
        Check.Refused(() => Pair(1, Kernels.Power(3)).Run(0.1).Final.Density, "WithDensities");
    }

    private static Simulation Pair(int d, InteractionKernel kernel) =>
        Simulation
            .InDimension(d)
            .WithKernel(kernel)
            .WithoutMollifier()
            .WithParticles(
                Particles.FromArrays(
                    [1, 1],
                    [0.3, 1.3],
                    d > 1 ? [0.2, 0.2] : null,
                    d > 2 ? [1, 1] : null
                )
            );
}
