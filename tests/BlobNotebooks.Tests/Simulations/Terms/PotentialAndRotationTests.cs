namespace BlobNotebooks.Tests;

public class PotentialAndRotationTests : ScratchFolder
{
    [Fact]
    public void AQuadraticWellContractsExactlyWhicheverWayItIsGiven()
    {
        Simulation free = Simulation
            .InDimension(2)
            .WithInitialDensity(Densities.Bump())
            .WithSpacing(0.3)
            .WithTolerance(1e-12);
        Simulation[] wells =
        [
            free.WithExternalPotential(3 * Kernels.Power(2), 0.3, 0),
            free.WithoutMollifier()
                .WithExternalPotential(
                    x => 1.5 * ((x[0] - 0.3) * (x[0] - 0.3) + x[1] * x[1]),
                    x => [3 * (x[0] - 0.3), 3 * x[1]]
                ),
        ];
        foreach (Solution solution in wells.Select(well => well.Run(0.5)))
        {
            Check.Close(
                solution.At(0).Position[0].Select(x => 0.3 + (x - 0.3) * Math.Exp(-1.5)),
                solution.Final.Position[0],
                1e-11
            );
            Check.Close(
                solution.At(0).Density.Select(density => density * Math.Exp(3)),
                solution.Final.Density,
                1e-11
            );
            Check.Close(solution.At(0).Energy * Math.Exp(-3), solution.Final.Energy, 1e-11);
            Check.Close(-6, solution.Final.FieldAt([5], [5]).Divergence[0], 1e-11);
        }
    }

    [Fact]
    public void ASingularPotentialActsLikeAFixedParticle()
    {
        Simulation simulation = Simulation.InDimension(2).WithDelta(0.1);
        FieldValues expected = simulation
            .WithKernel(Kernels.Newtonian())
            .CreateField()
            .Evaluate(Particles.FromArrays([2], [1], [0]), [1, 1.05, 3], [0, 0.1, 0]);
        FieldValues actual = simulation
            .WithExternalPotential(2 * Kernels.Newtonian(), 1, 0)
            .CreateField()
            .Evaluate(Particles.FromArrays([1, 1, 1], [1, 1.05, 3], [0, 0.1, 0]));
        Check.Close(expected.Velocity.All(), actual.Velocity.All(), 1e-12);
        Check.Close(expected.Divergence, actual.Divergence, 1e-12);

        // A custom potential is never mollified. A particle reaches the tip of this cone, and no
        // step can follow it.
        Solution stuck = Simulation
            .InDimension(1)
            .WithoutMollifier()
            .WithParticles(Particles.FromArrays([1], [0.5]))
            .WithExternalPotential(x => Math.Abs(x[0]), x => [Math.Sign(x[0])], _ => 0)
            .Run(100);
        Assert.Equal(StopReason.StepTooSmall, stuck.Status.Reason);
        Assert.InRange(stuck.Status.Time, 0.5, 0.6);
    }

    [Fact]
    public void ACustomPotentialIsCheckedAndAskedForAgain()
    {
        Simulation line = Check.Newtonian(1, 0.25);
        Check.Refused(
            () => line.WithExternalPotential(x => x[0] * x[0], x => [x[0]], name: "well"),
            "well",
            "does not match"
        );
        Check.Refused(
            () => line.WithExternalPotential(x => x[0] * x[0], x => [2 * x[0]], _ => 1),
            "Laplacian"
        );
        Check.Refused(
            () => line.WithExternalPotential(x => x[0], _ => [1, 0]),
            "gradient.Length is 2"
        );
        Check.Refused(
            () => line.WithExternalPotential(Kernels.Power(2), 1, 2),
            "centre.Length is 2"
        );
        Check.Refused(
            () =>
                line.WithExternalPotential(x => Math.Abs(x[0]), x => [x[0] / Math.Abs(x[0])])
                    .Run(1),
            "not finite at (0)"
        );
        VelocityField rippled = Simulation
            .InDimension(1)
            .WithDelta(1)
            .WithExternalPotential(
                x => -Math.Cos(2000 * x[0]) / 4e6,
                x => [Math.Sin(2000 * x[0]) / 2000]
            )
            .CreateField();
        Check.Close(
            -Math.Cos(600),
            rippled.Evaluate(Particles.FromArrays([1], [0.3])).Divergence[0],
            1e-9
        );
        Simulation tilted = line.WithExternalPotential(x => x[0], _ => [1]);
        tilted.Run(0.1).Save(In("run.npz"));
        Check.Refused(
            () => Solution.Load(In("run.npz")).Continue(0.2),
            "Solution.Load(path, simulation)"
        );
        Assert.Equal(
            tilted.Run(0.1, 0.2).Final.Position[0],
            Solution.Load(In("run.npz"), tilted).Continue(0.2).Final.Position[0]
        );
    }

    [Fact]
    public void ARunToASteadyStateStopsThereOrSaysThatItDidNot()
    {
        // Two unit masses under r²/2 − log r rest a unit apart.
        Simulation pair = Simulation
            .InDimension(1)
            .WithKernel(Kernels.PowerLaw(2, 0))
            .WithoutMollifier()
            .WithParticles(Particles.FromArrays([1, 1], [0, 3]));
        Solution steady = pair.RunToSteadyState(1e-10, 1, 1000);
        Assert.Equal(3, steady.Snapshots.Count);
        Assert.InRange(steady.Final.Residual, 0, 1e-10);
        Assert.InRange(steady.Final.Time, 5, 10);
        Check.Close(1, steady.Final.LeastGap(), 1e-10);
        Check.Refused(() => pair.RunToSteadyState(1e-10, 1).Final, "Not yet steady", "residual");
        pair.RunToSteadyState(1e-10, [1], new CancellationToken(canceled: true))
            .Save(In("run.npz"));
        Assert.Equal(
            StopReason.NotSteady,
            Solution.Load(In("run.npz"), pair).Continue().Status.Reason
        );
        Assert.Equal(
            steady.Final.Position[0],
            Solution.Load(In("run.npz")).Continue().Continue(1000).Final.Position[0]
        );
        Check.Refused(() => pair.RunToSteadyState(0, 1), "residual is 0");
    }

    [Fact]
    public void TwoPointVorticesCircleAnticlockwise()
    {
        Solution solution = Simulation
            .InDimension(2)
            .WithKernel(Kernels.Newtonian())
            .WithRotation(-Math.PI / 2)
            .WithoutMollifier()
            .WithParticles(Particles.FromArrays([1, 1], [0.5, -0.5], [0, 0]).WithDensities([3, 3]))
            .WithTolerance(1e-12)
            .Run(2);
        Check.Close(
            [Math.Cos(2 / Math.PI) / 2, Math.Sin(2 / Math.PI) / 2],
            Column.Point(solution.Final.Position, 0),
            1e-11
        );
        Check.Close(2 / Math.PI, solution.Final.Orientation, 1e-11);
        Assert.Equal([3, 3], solution.Final.Density);
    }

    [Theory]
    [InlineData(-0.5)]
    [InlineData(0.3)]
    [InlineData(1)]
    public void ARadialVortexConvergesAtTheMollifiersOrder(double turn)
    {
        ConvergenceRow row = Check
            .Newtonian(2, 1)
            .WithInitialDensity(Densities.Polynomial(4))
            .WithRotation(turn * Math.PI)
            .Convergence(0.3, [0.04, 0.03])
            .Rows[1];
        Assert.Equal(3.6, row.TrajectoryOrder!.Value, 0.25);
        Assert.Equal(3.6, row.VelocityOrder!.Value, 0.25);
        Assert.InRange(row.DensityError!.Value, 0, turn == -0.5 ? 1e-14 : 1e-3);
    }

    [Fact]
    public void ASingularPotentialWithNoMollifierGivesNoMadeUpNumber()
    {
        Simulation bare = Simulation
            .InDimension(3)
            .WithoutMollifier()
            .WithParticles(Particles.FromArrays([1], [0], [0], [0]));
        Check.Refused(
            () => bare.WithExternalPotential(Kernels.Power(1)).Run(1),
            "Power(1)",
            "needs a mollifier"
        );
        Assert.Equal(
            double.PositiveInfinity,
            bare.WithExternalPotential(-Kernels.Newtonian()).Run(1).Final.Energy
        );
    }

    [Theory]
    [InlineData(256)]
    [InlineData(512)]
    [InlineData(1000)]
    public void TheDifferencesOfAPeriodicPotentialDoNotAlias(int waves)
    {
        double k = Math.Tau * waves;
        Snapshot start = Simulation
            .InDimension(1)
            .WithInitialDensity(Densities.Polynomial(2))
            .WithSpacing(0.1003)
            .WithExternalPotential(x => Math.Sin(k * x[0]) / (k * k), x => [Math.Cos(k * x[0]) / k])
            .Run(0)
            .Final;
        Check.Close(start.Position[0].Select(x => Math.Sin(k * x)), start.Divergence, 1e-9);
    }

    [Fact]
    public void RotationsThatMakeNoSenseAreRefused()
    {
        Check.Refused(() => Check.Newtonian(3, 0.5).WithRotation(1), "two dimensions", "3-D");
        Check.Refused(
            () => Check.Newtonian(2, 0.5).WithRotation(1).WithStepper(Steppers.Stabilised()).Run(1),
            "real eigenvalues"
        );
        Check.Refused(
            () =>
                Simulation
                    .InDimension(2)
                    .WithDiffusion(1)
                    .WithRotation(1)
                    .WithDelta(1)
                    .CreateField(),
            "no kernel"
        );
    }
}
