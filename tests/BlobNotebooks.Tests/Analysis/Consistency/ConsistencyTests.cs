namespace BlobNotebooks.Tests;

public class ConsistencyTests
{
    private static readonly Simulation Gaussian = Simulation
        .InDimension(1)
        .WithKernel(Kernels.Newtonian())
        .WithInitialDensity(Densities.Gaussian(1, 9))
        .WithMollifier(Mollifiers.Gaussian());

    // At t = 0 the divergence is −ρ, its convolution is a wider Gaussian, and the sum is a theta
    // series. Each is worst at x = 0.
    [Fact]
    public void PartsForGaussiansAreThoseOfPoissonSummation()
    {
        const double H = 0.25;
        const double Delta = 0.2;
        const double Variance = Delta * Delta / 2;
        double peak = 1 / Math.Sqrt(Math.Tau);
        double smoothed = peak / Math.Sqrt(1 + Variance);
        double aliases =
            2
            * smoothed
            * Enumerable
                .Range(1, 3)
                .Sum(k => Math.Exp(-Math.Pow(Math.Tau * k / H, 2) * Variance / (1 + Variance) / 2));
        ErrorSplit split = Gaussian.WithDelta(Delta).Consistency(0, [H]).Rows[0].Divergence!;
        Check.Close(
            [peak * (peak - smoothed), peak * aliases],
            [split.Regularisation, split.Quadrature],
            1e-9
        );
        Assert.InRange(
            split.Total,
            Math.Abs(split.Regularisation - split.Quadrature) - 1e-14,
            split.Regularisation + split.Quadrature
        );
    }

    [Fact]
    public void RegularisationHasOrderMqAndRoundingHasNone()
    {
        ConsistencyTable table = Gaussian
            .WithMollifier(Mollifiers.OfOrder(4))
            .WithDeltaExponent(0.7)
            .Consistency(0.5, [0.01, 0.02]);
        Check.Close(2.8, table.Rows[1].Velocity.RegularisationOrder!.Value, 0.02);
        Assert.Null(table.Rows[1].Velocity.QuadratureOrder);
        Assert.Contains("* Limited", table.ToString(), StringComparison.Ordinal);
    }

    // The grid overcounts a patch on [−1, 1] by the mass h, so under r²/2 the velocity is off by
    // h·x, out to the edge of the ball.
    [Fact]
    public void AnUnresolvedLimitShowsInTheUncertainty()
    {
        Simulation patch = Simulation
            .InDimension(1)
            .WithKernel(Kernels.Power(2))
            .WithInitialDensity(Densities.Patch());
        ErrorSplit split = patch.Consistency(0, [0.1], Norms.Max().OnBall(2.05)).Rows[0].Velocity;
        Check.Close(0.2, split.Total, 1e-12);
        Assert.InRange(split.Regularisation, 0, 1.001 * split.Uncertainty);
        Assert.InRange(split.Uncertainty, 0, 0.02 * split.Total);
    }

    [Fact]
    public void AReferenceWithoutDivergenceGivesTheVelocityAlone()
    {
        var reference = ReferenceSolutions.Custom(
            "start",
            1,
            (x, _) => x,
            velocity: (x, _) => [-x[0]]
        );
        ConsistencyRow row = Gaussian
            .WithKernel(Kernels.Power(2))
            .Consistency(0, [0.25], reference: reference)
            .Rows[0];
        Assert.Null(row.Divergence);
        Assert.InRange(row.Velocity.Total, 0, 1e-13);
    }

    [Fact]
    public void WhatHasNoSplitIsRefused()
    {
        Check.Refused(() => Gaussian.WithoutMollifier().Consistency(0, [0.1]), "particle method");
        Check.Refused(
            () => Gaussian.WithKernel(Kernels.Gaussian(1)).Consistency(0, [0.1]),
            "No exact solution"
        );
        Check.Refused(() => Gaussian.Consistency(9, [0.1]), "blows up");
    }
}
