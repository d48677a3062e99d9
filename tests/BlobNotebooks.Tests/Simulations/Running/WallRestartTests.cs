namespace BlobNotebooks.Tests;

public class WallRestartTests
{
    [Fact]
    public void GoingOnBetweenWallsGivesTheBitsOfOneRun()
    {
        Simulation simulation = Simulation
            .InDimension(2)
            .WithSpacing(0.2)
            .WithDomain(
                Domains.Box([-0.6, double.NegativeInfinity], [0.8, double.PositiveInfinity])
            )
            .WithKernel(-Kernels.Power(2))
            .WithInitialDensity(
                Densities.Polynomial(2).Dilated(0.6).WithMass(2).Shifted(-0.3, -0.1)
            );
        Assert.Equal(
            simulation.Run(0.4, 0.8).Final.Position.All(),
            simulation.Run(0.4).Continue(0.8).Final.Position.All()
        );
    }

    [Fact]
    public void APointOnAWallAtWhichATermIsNaNIsNotKept()
    {
        Solution solution = Simulation
            .InDimension(1)
            .WithoutMollifier()
            .WithDomain(Domains.Box([0], [1]))
            .WithParticles(Particles.FromArrays([1], [0.5]))
            .WithVelocity((x, _) => [x[0] == 1 ? double.NaN : 1], (_, _) => 0)
            .WithStepper(Steppers.Euler(0.3))
            .Run(1);
        Assert.Equal(StopReason.FunctionFailed, solution.Status.Reason);
        Snapshot last = solution.Last;
        Check.Close([0.3, 0.8, 1], [last.Time, last.Position[0][0], last.Velocity[0][0]], 1e-14);
    }
}
