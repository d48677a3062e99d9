namespace BlobNotebooks.Tests;

public class ExtrapolationTests
{
    private static readonly Simulation Smooth = Simulation
        .InDimension(1)
        .WithKernel(Kernels.Newtonian())
        .WithInitialDensity(Densities.Polynomial(20));

    private static readonly ConvergenceTable Study = Smooth.Convergence(0.5, [0.02, 0.01, 0.005]);

    [Fact]
    public void AnOrderThatIsLinearInTheProductOfTheBlobSizesGivesItsIntercept()
    {
        static double Product(double h) => Math.Pow(2 * h * h, 0.9);

        OrderExtrapolation line = Study.Extrapolate(row => 3 - 50 * Product(row.Spacing));

        Check.Close([Product(0.01), Product(0.005)], line.DeltaProducts, 1e-14);
        Check.Close(3, line.Limit, 1e-14);
    }

    [Fact]
    public void TheLimitIsNearerToTheTheoremsOrderThanTheLastOrderIs()
    {
        OrderExtrapolation paths = Study.Extrapolate(row => row.TrajectoryOrder);
        Check.Close(3.6, paths.PredictedOrder, 1e-14);
        Assert.True(Math.Abs(paths.Limit - 3.6) < Math.Abs(paths.Orders[^1] - 3.6) / 3, $"{paths}");
    }

    [Fact]
    public void TheLeastOrderNeedsAllThree()
    {
        ConvergenceRow row = Study.Rows[^1];
        double?[] orders = [row.TrajectoryOrder, row.VelocityOrder, row.DensityOrder];
        Assert.Equal(orders.Min(), row.LeastOrder);
        Assert.Null(Smooth.WithoutMollifier().Convergence(0.5, [0.2, 0.1]).Rows[1].LeastOrder);
    }

    [Fact]
    public void WhatCannotBeExtrapolatedIsRefused()
    {
        static object Limit(ConvergenceTable table) =>
            table.Extrapolate(row => row.TrajectoryOrder);
        Check.Refused(() => Limit(Smooth.Convergence(0.5, [0.2, 0.1])), "3 spacings");
        Check.Refused(
            () => Limit(Smooth.WithDelta(0.2).Convergence(0.5, [0.2, 0.1, 0.05])),
            "δ = h^q"
        );
        Check.Refused(() => Study.Extrapolate(_ => null), "h = 0.01", "undefined");
    }
}
