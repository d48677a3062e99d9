namespace BlobNotebooks.Tests;

public class RadialDiagnosticsTests
{
    [Fact]
    public void TwoParticlesGiveTheValuesWorkedByHand()
    {
        // The centre of mass is at 4, so the radii are 3 and 1, with mean 3/2 and spread √3/2.
        Snapshot pair = Start(Particles.FromArrays([1, 3], [1, 5]));
        Assert.Equal(3, pair.OuterRadius);
        Check.Close(1 / Math.Sqrt(3), pair.RingThickness, 1e-15);
        Assert.Equal([0, 0, 3, 4], new[] { 0, 1, 2, 3.5 }.Select(pair.MassWithin));
    }

    [Fact]
    public void AUniformDiscHasItsKnownMassAndThickness()
    {
        Simulation grid = Check.Newtonian(2, 0.02).WithInitialDensity(Densities.Patch());
        Snapshot disc = Start(grid.WithSpacing(0.02, offset: 0.5).InitialParticles);
        Check.Close(Math.PI / 4, disc.MassWithin(0.5), 0.01);
        Check.Close(1 / Math.Sqrt(8), disc.RingThickness, 0.01);
    }

    [Fact]
    public void TheRadialDistanceSeesOnlyTheRadii()
    {
        Snapshot ring = Start(Particles.FromArrays([1, 1], [-1, 1], [0, 0]));
        Snapshot turnedAndMoved = Start(Particles.FromArrays([2, 2], [5, 5], [-1, 1]));
        Check.Close(0, ring.RadialDistanceTo(turnedAndMoved), 1e-15, scale: 1);

        // A quarter of the mass is at the radius 3, and must move by 2. The rest is at 1.
        Snapshot uneven = Start(Particles.FromArrays([1, 3], [1, 5], [0, 0]));
        Check.Close(1, ring.RadialDistanceTo(uneven), 1e-12);
    }

    [Fact]
    public void WhatIsUndefinedIsRefused()
    {
        Snapshot point = Start(Particles.FromArrays([1], [2]));
        Assert.Throws<InvalidOperationException>(() => point.RingThickness);
        Check.Refused(() => point.MassWithin(-1), "radius");
    }

    private static Snapshot Start(Particles particles) =>
        Simulation
            .InDimension(particles.Dimension)
            .WithKernel(Kernels.Power(2))
            .WithDelta(0.1)
            .WithParticles(particles)
            .Run(0)
            .Final;
}
