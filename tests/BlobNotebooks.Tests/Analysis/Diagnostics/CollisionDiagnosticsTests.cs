namespace BlobNotebooks.Tests;

public class CollisionDiagnosticsTests
{
    // Under r²/2 with mass 1, every distance shrinks like e^(−t).
    private static readonly Simulation Shrinking = Simulation
        .InDimension(1)
        .WithKernel(Kernels.Power(2))
        .WithoutMollifier()
        .WithParticles(Particles.FromArrays([0.25, 0.25, 0.25, 0.25], [1, -4, 4, -1]));

    [Fact]
    public void TheClosestApproachIsTheLeastGapOfAnyOutputTime() =>
        Check.Close(2 * Math.Exp(-3), Shrinking.Run(1, 3).ClosestApproach(), 1e-6);

    [Fact]
    public void ACollisionBetweenOutputTimesCounts()
    {
        Solution run = Shrinking.WithKernel(Kernels.Newtonian()).Run(1, 100);
        Assert.True(run.Snapshots[^1].LeastGap() > 1);
        Assert.Equal(0, run.ClosestApproach());
    }

    [Fact]
    public void PathsThatCrossOnALineCount()
    {
        // One Euler step of length 3 multiplies each position by −2.
        Solution run = Shrinking
            .WithDelta(0.1)
            .WithMollifier(Mollifiers.OfOrder(4))
            .WithStepper(Steppers.Euler(3))
            .Run(3);
        Check.Close(4, run.Final.LeastGap(), 1e-12);
        Assert.Equal(0, run.ClosestApproach());
    }

    [Fact]
    public void ParticlesArriveAtTheFirstOutputTimeAfterTheExactOne()
    {
        // The radii 1 and 4 reach 1/2 at t = log 2 = 0.69 and t = log 8 = 2.08.
        Solution run = Shrinking.Run(0.5, 1, 2, 2.5, 3);
        Assert.Equal([1, 2.5], run.ArrivalTimes(0.5));
        Assert.Equal([2.5], run.ArrivalTimes(0.5, [1]));
        Assert.Empty(run.ArrivalTimes(0.01));
        Check.Refused(() => run.ArrivalTimes(0.5, [4]), "particles", "0 to 3");
    }
}
