namespace BlobNotebooks.Tests;

public class MethodComparisonTests
{
    private static readonly Simulation Line = Check.Newtonian(1, 0.1);

    [Fact]
    public void BothMethodsMoveAPairAtTheirKnownSpeeds()
    {
        // Two unit masses 2 apart: each moves at 1/2 bare, and at erf(2/δ)/2 as a Gaussian blob.
        const double Time = 1e-4;
        ParticleAndBlob runs = Simulation
            .InDimension(1)
            .WithKernel(Kernels.Newtonian())
            .WithParticles(Particles.FromArrays([1, 1], [-1, 1]))
            .WithMollifier(Mollifiers.OfOrder(2))
            .WithDelta(2)
            .RunBothMethods(Time);
        const double ErfcOfOne = 0.157299207;
        Check.Close(1 - Time / 2, runs.Particle.Final.OuterRadius, 1e-12);
        Check.Close(Time * ErfcOfOne / 2, runs.Difference(s => s.OuterRadius, Time), 1e-3);
        Assert.Equal([("particle", runs.Particle), ("δ = 2", runs.Blob)], runs);
    }

    [Fact]
    public void EachMethodHasItsOwnOrder()
    {
        // The trapezoid rule has order 2, and a mollifier of order m gives 0.9 m.
        ConvergenceComparison study = Line.WithInitialDensity(Densities.Polynomial(10))
            .WithKernel(-Kernels.Newtonian())
            .CompareMethods(0.1, [0.04, 0.02, 0.01], orders: [2, 4]);
        Assert.Equal(["particle", "m = 2", "m = 4"], study.Select(table => table.Name));
        Check.Close([2, 1.8, 3.6], study.Select(table => table.FittedOrder(Paths)!.Value), 0.03);
    }

    [Fact]
    public void TheFitAndTheRatioUseEveryGrid()
    {
        ConvergenceTable table = Line.Convergence(0.1, [0.5, 0.25, 0.125, 0.0625]);

        // Through the points (0, 0), (1, 1), (2, 0), (3, 0) the best line has the slope −1/10.
        Check.Close(-0.1, table.FittedOrder(row => row.Spacing == 0.125 ? 2 : 1)!.Value, 1e-12);

        ConvergenceTable other = Line.Convergence(0.2, [0.5, 0.25, 0.125, 0.0625]);
        Assert.Equal(7, table.LargestRatioTo(other, row => row == table.Rows[1] ? 7 : 1));
    }

    [Fact]
    public void AnUndefinedErrorGivesNoNumber()
    {
        ConvergenceComparison study = Line.CompareMethods(0.1, [0.2, 0.1], orders: [4]);
        Assert.Null(study[0].FittedOrder(row => row.DensityError));
        Assert.Null(study[1].LargestRatioTo(study[0], row => row.DensityError));
        Assert.Null(study[1].LargestRatioTo(study[0], row => row.TrajectoryOrder));
        Assert.Null(Line.Convergence(0.1, [0.2]).FittedOrder(Paths));
    }

    [Fact]
    public void WhatCannotBeComparedIsRefused()
    {
        Check.Refused(() => Line.WithoutMollifier().RunBothMethods(1), "WithoutMollifier");
        Check.Refused(
            () => Line.WithoutMollifier().CompareMethods(0.1, [0.2], [4]),
            "WithoutMollifier"
        );
        ConvergenceTable coarse = Line.Convergence(0.1, [0.2]);
        ConvergenceTable fine = Line.Convergence(0.1, [0.1]);
        Check.Refused(() => coarse.LargestRatioTo(fine, Paths), "same spacings");
    }

    private static double? Paths(ConvergenceRow row) => row.TrajectoryError;
}
