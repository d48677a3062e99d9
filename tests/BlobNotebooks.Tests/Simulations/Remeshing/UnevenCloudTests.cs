using static BlobNotebooks.Tests.LongRuns;

namespace BlobNotebooks.Tests;

/// <summary>
/// Parts of a cloud that a single grid could lose. The flows are linear on each part, so the
/// answers are exact.
/// </summary>
public class UnevenCloudTests
{
    private static readonly InitialDensity Bump = Densities.Polynomial(4);

    [Fact]
    public void ALightBumpThatConcentratesIsNotLost()
    {
        const double Share = 5e-4;
        Solution solution = TwoBumps(Share, rate: -1).Run(9);
        Check.Close(Share * Math.Exp(9), solution.Final.LargestDensity, 0.02);
        Assert.Contains(solution.Warnings, warning =>
            warning.Message.Contains("concentrates", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(5e-4)]
    [InlineData(1)]
    public void ABumpThatSpreadsFarDoesNotSmearOneAtRest(double share)
    {
        Solution solution = TwoBumps(share, rate: 1).Run(6);
        double Exact(double[] x) =>
            x[0] < -500
                ? Bump.Value(x[0] + 1000)
                : share * Math.Exp(-6) * Bump.Value(x[0] * Math.Exp(-6));
        Assert.InRange(DensityError(solution.Final, Exact), 0, 1e-4);
        double far = solution
            .Final.Mass.Where((_, i) => solution.Final.Position[0][i] > -500)
            .Sum();
        Check.Close(share * Bump.Mass(1), far, 1e-4);
        Assert.Contains(solution.Warnings, warning =>
            warning.Message.Contains("smear the rest", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(-1, 30)]
    [InlineData(1, 6)]
    public void ABumpOfNegligibleMassDoesNotEndRemeshing(double rate, double end)
    {
        const double Share = 1e-7;
        Solution solution = TwoBumps(Share, rate).Run(end);
        Assert.Null(solution.Bookmark.Ledger.StoodBack);
        Snapshot last = solution.Final;
        double light = last.Mass.Where((_, i) => last.Position[0][i] > -500).Sum();
        Assert.InRange(light / last.TotalMass, 0, 10 * Share);
    }

    [Fact]
    public void ParticlesThatMergeInATailDoNotEndRemeshing()
    {
        // Escape from the left of two wells. Scharfetter and Gummel's finite volumes give the
        // mass that has crossed by t = 10.
        const double Crossed = 0.1332;
        Solution solution = From(1, Densities.Gaussian(0.2).Shifted(-1), 0.02)
            .WithDiffusion(1, 0.1)
            .WithExternalPotential(Kernels.PowerLaw(4, 2))
            .Run(10);
        Assert.Null(solution.Bookmark.Ledger.StoodBack);
        Snapshot last = solution.Final;
        Check.Close(Crossed, last.Mass.Where((_, i) => last.Position[0][i] > 0).Sum(), 0.01);
    }

    [Fact]
    public void ALargerBoundFollowsAConcentratingBumpFurther()
    {
        double Until(int bound) =>
            TwoBumps(1, rate: -1).WithRemeshing(bound).Run(9).Bookmark.Ledger.StoodBack!.Time;

        // The bump shrinks like e^(−t), so four times the count gains about log 4.
        Assert.InRange(Until(1600) - Until(400), 1, 2);
    }

    [Fact]
    public void AFixedStepThatFoldsTheGridIsNamedAsTheCause()
    {
        Simulation well = From(1, Bump, 0.05).WithExternalPotential(Kernels.Power(2));
        Assert.Contains(well.WithStepper(Steppers.Euler(1.5)).Run(3).Warnings, warning =>
            warning.Message.Contains("Take a shorter step", StringComparison.Ordinal)
        );
        Assert.Null(well.WithStepper(Steppers.Euler(0.1)).Run(3).Bookmark.Ledger.StoodBack);
    }

    [Fact]
    public void ACloudThatIsOneParticleThickKeepsItsOwnDensityAndSaysSo()
    {
        InitialDensity row = Densities.Custom((x, y) => Math.Abs(y) < 0.025 ? Bump.Value(x) : 0, 1);
        Solution solution = From(2, row, 0.05)
            .WithVelocity((x, _) => [0, -x[1]], (_, _) => -1)
            .Run(2);
        Check.Close(Math.Exp(2), solution.Final.LargestDensity, 1e-7);
        Assert.Contains(
            "too thin",
            Assert.Single(solution.Warnings).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void AFlowThatOnlyShrinksTheCloudDoesNotHideTheErrorOfInterpolation()
    {
        // The swirl has undone itself at t = π. The faint kernel gives the estimate a velocity to
        // vary.
        static double[] Flow(double[] x, double t)
        {
            double turn = 6.5 * Math.Cos(t) * Math.Exp(-x[0] * x[0] - x[1] * x[1]);
            return t > Math.PI ? [-x[0], -x[1]] : [-turn * x[1], turn * x[0]];
        }

        InitialDensity start = Bump.Dilated(0.5).Shifted(0.6, 0);
        Snapshot end = From(2, start, 0.04)
            .WithKernel(1e-6 * Kernels.Newtonian())
            .WithVelocity(Flow, (_, t) => t > Math.PI ? -2 : 0)
            .WithTolerance(1e-5)
            .Run(Math.PI, Math.PI + 2)
            .Final;
        double error = DensityError(end, x =>
            Math.Exp(4) * start.Value(x[0] * Math.Exp(2), x[1] * Math.Exp(2))
        );
        Assert.InRange(end.Resolution.Density!.Value / error, 0.3, 3);
    }

    [Fact]
    public void AShearThatComesAndGoesIsNotTakenForConcentration()
    {
        Solution solution = From(2, Bump, 0.1)
            .WithExternalPotential(Kernels.Power(2))
            .WithVelocity((x, t) => [3 * Math.Cos(3 * t) * x[1], 0], (_, _) => 0)
            .Run(Math.PI);
        double scale = Math.Exp(Math.PI);
        Assert.InRange(
            DensityError(solution.Final, x =>
                scale * scale * Bump.Value(scale * x[0], scale * x[1])
            ),
            0,
            1e-3
        );
        Assert.Empty(solution.Warnings);
    }

    [Fact]
    public void AStudyOfDiffusionIsNotSpoiltByTheCutTail()
    {
        // For m = 1 the trajectories are right to O(δ⁴), and the sum of blobs to O(δ²).
        ConvergenceRow last = From(1, Densities.Gaussian(0.3), 0.1)
            .WithDiffusion(1)
            .Convergence(0.1, [0.08, 0.04])
            .Rows[^1];
        Assert.InRange(last.TrajectoryOrder!.Value, 3.5, 4.2);
        Assert.InRange(last.DensityOrder!.Value, 1.8, 2.1);
    }

    // One bump rests at −1000. The other, about 0, has a share of its height and is dilated at a
    // rate.
    private static Simulation TwoBumps(double share, double rate) =>
        From(1, Bump.Shifted(-1000) + Bump.WithMass(share * Bump.Mass(1)), 0.02)
            .WithVelocity(
                (x, _) => [x[0] > -500 ? rate * x[0] : 0],
                (x, _) => x[0] > -500 ? rate : 0
            );
}
