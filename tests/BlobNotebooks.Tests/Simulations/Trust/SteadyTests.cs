using static BlobNotebooks.Tests.Problems;

namespace BlobNotebooks.Tests;

public class SteadyTests
{
    [Fact]
    public void SteadyDoesNotStandAloneOnARunThatStalled()
    {
        RunStatus stalled = Heat(0.1, 0.02)
            .WithExternalPotential(Kernels.Power(2))
            .RunToSteadyState(1e-4, 100)
            .Status;
        RunStatus steady = Heat(0.7, 0.06)
            .WithExternalPotential(Kernels.Power(2))
            .RunToSteadyState(1e-4, 100)
            .Status;
        Assert.Matches("^Steady .* may only have stalled$", $"{stalled}");
        Assert.Matches("^Steady .*: the residual is [^ ]+$", $"{steady}");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ACloudOfMicronsIsSlowAndNotSteady(bool hasBlobs)
    {
        Simulation microns = On(1, Densities.Polynomial(2).Dilated(1e-6).WithMass(1), 1e-7)
            .WithKernel(Kernels.Power(2))
            .WithLengthScale(1e-6);
        microns = hasBlobs ? microns : microns.WithoutMollifier();
        Solution absolute = microns.RunToSteadyState(1e-4, 100);
        Assert.Matches("^Steady at t = 0: .* may only be slow$", $"{absolute.Status}");
        Assert.Contains(
            "relative: true",
            Assert.Single(absolute.Warnings).Message,
            StringComparison.Ordinal
        );

        // Every speed falls like e^(−t), so it takes log 1e4 = 9.2, and at most one step more.
        Solution relative = microns.RunToSteadyState(1e-4, relative: true, [100]);
        Assert.Empty(relative.Warnings);
        Assert.InRange(relative.Status.Time, 9.2, 12);
    }

    [Fact]
    public void AStateThatStartsSteadyIsSteady()
    {
        // Two masses of ½ under r⁴/4 − r²/2 rest at distance 1.
        Particles pair = Particles.FromArrays([0.5, 0.5], [-0.5, 0.5 + 1e-9]);
        Solution solution = Simulation
            .InDimension(1)
            .WithKernel(Kernels.PowerLaw(4, 2))
            .WithParticles(pair)
            .WithoutMollifier()
            .RunToSteadyState(1e-8, 1);
        Assert.Equal((StopReason.Steady, 0), (solution.Status.Reason, solution.Status.Time));
        Assert.Empty(solution.Warnings);
    }

    [Fact]
    public void AnAbsoluteResidualInTheProblemsOwnUnitTakesTheSameSteps()
    {
        int Steps(double length) =>
            On(1, Densities.Polynomial(2).Dilated(length).WithMass(1), 0.1 * length)
                .WithKernel(Kernels.Power(2))
                .WithLengthScale(length)
                .RunToSteadyState(1e-7 * length, 100)
                .Statistics.Steps;
        Assert.Equal([Steps(1), Steps(1)], [Steps(1e-9), Steps(1e16)]);
    }
}
