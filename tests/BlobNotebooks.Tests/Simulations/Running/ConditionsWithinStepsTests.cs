namespace BlobNotebooks.Tests;

/// <summary>
/// Conditions that hold only for a part of one step. The paths are known exactly.
/// </summary>
public class ConditionsWithinStepsTests
{
    private static readonly Simulation Drifting = OneParticleAt(0.1)
        .WithDomain(Domains.Periodic(1))
        .WithVelocity((_, _) => [1]);

    [Fact]
    public void AVortexPairStopsWhereItPassesAPlace()
    {
        // It moves at the speed 1.
        Solution solution = Simulation
            .InDimension(2)
            .WithKernel(Kernels.Newtonian())
            .WithRotation(-Math.PI / 2)
            .WithoutMollifier()
            .WithParticles(Particles.Signed([2 * Math.PI, -2 * Math.PI], [0, 0], [0.5, -0.5]))
            .StopWhen(snapshot => Math.Abs(snapshot.Position[0][0] - 10) < 1)
            .Run(100);
        Check.Close(9, solution.Status.Time, 1e-8);
    }

    [Fact]
    public void EachPassageRoundABoxStopsTheRunInTurn()
    {
        Solution solution = Drifting.StopWhen(snapshot => snapshot.Position[0][0] > 0.9).Run(100);
        for (int passage = 0; passage < 30; passage++)
        {
            Check.Close(passage + 0.8, solution.Status.Time, 1e-8);
            solution = solution.Continue();
        }
    }

    [Fact]
    public void AHundredthOfTheRunIsSeenInACloudAtRest()
    {
        Simulation atRest = OneParticleAt(0).WithExternalPotential(Kernels.Power(2));
        for (double from = 1; from < 99; from += 7.3)
        {
            Solution solution = atRest
                .StopWhen(snapshot => snapshot.Time > from && snapshot.Time < from + 1.001)
                .Run(100);
            Check.Close(from, solution.Status.Time, 1e-8);
        }
    }

    [Fact]
    public void APathThatNoCubicFollowsIsLookedAtByTrueSteps()
    {
        // The stepper is exact for x = 64 t³(1 − t)³, and the cubic sees little of its rise to 1.
        static double Speed(double t) => 192 * Math.Pow(t * (1 - t), 2) * (1 - 2 * t);
        Solution solution = OneParticleAt(0)
            .WithVelocity((_, t) => [Speed(t) + 1e-6])
            .StopWhen(snapshot => snapshot.Position[0][0] > 0.729)
            .Run(1);
        Check.Close((1 - Math.Sqrt(0.1)) / 2, solution.Status.Time, 1e-6);
    }

    [Fact]
    public void AStopIsFoundToTheTightestTolerance()
    {
        Simulation growth = OneParticleAt(1).WithVelocity((x, _) => [x[0]]).WithTolerance(1e-14);
        foreach (double level in Enumerable.Range(0, 20).Select(k => 2 + 0.9 * k))
        {
            Solution solution = growth.StopWhen(s => s.Position[0][0] > level).Run(5);
            Check.Close(Math.Log(level), solution.Final.Time, 1e-14, scale: 1);
        }
    }

    [Fact]
    public void ManyLooksWithinOneStepHearTheToken()
    {
        using var cancellation = new CancellationTokenSource();
        int looks = 0;
        bool Never(Snapshot snapshot)
        {
            if (++looks == 5000)
                cancellation.Cancel();
            return false;
        }

        Solution solution = Drifting.StopWhen(Never).Run([1e9], cancellation.Token);
        Assert.Equal(StopReason.Cancelled, solution.Status.Reason);
        Assert.InRange(looks, 5000, 5001);
    }

    private static Simulation OneParticleAt(double x) =>
        Simulation.InDimension(1).WithoutMollifier().WithParticles(Particles.FromArrays([1], [x]));
}
