using CsCheck;

namespace BlobNotebooks.Tests;

public class DiagnosticsTests
{
    [Fact]
    public void SumsOfTwoParticlesAreThoseWorkedByHand()
    {
        // Under r²/2 the velocity is −M (x − c), here with M = 4 and c = (4, 2).
        Snapshot pair = Start(Particles.FromArrays([1, 3], [1, 5], [2, 2]).WithDensities([7, 2]));
        Check.Close([4, 4, 2, 3, 1], [pair.TotalMass, .. pair.CentreOfMass, .. pair.Radii], 1e-15);
        Check.Close(
            [12, 92, 192, 7],
            [pair.Moment(2), pair.MomentAboutOrigin(2), pair.Dissipation, pair.LargestDensity],
            1e-12
        );
        Check.Close([1.5, Math.Sqrt(0.75)], [pair.RingRadius, pair.RingSpread], 1e-15);
    }

    [Fact]
    public void DissipationIsTheRateOfLossOfEnergy()
    {
        Solution run = Check.Newtonian(2, 0.25).WithTolerance(1e-12).Run(0.2999, 0.3, 0.3001);
        Check.Close(
            (run.At(0.2999).Energy - run.Final.Energy) / 0.0002,
            run.At(0.3).Dissipation,
            1e-6
        );
    }

    [Theory]
    [InlineData(1, 0.001)]
    [InlineData(2, 0.02)]
    [InlineData(3, 0.05)]
    public void ProfileOfAPatchIsFlat(int d, double h)
    {
        Snapshot patch = Start(
            Check
                .Newtonian(d, h)
                .WithSpacing(h, 0.5)
                .WithInitialDensity(Densities.Patch())
                .InitialParticles
        );
        Check.Close([1, 1, 0], patch.RadialProfile(3, 1.5).Select(shell => shell.Density), 0.03);
        Check.Close(
            [0.25, 0.75, 1.25],
            patch.RadialProfile(3, 1.5).Select(shell => shell.Radius),
            1e-15
        );
        Check.Close(d / (d + 1.0), patch.RingRadius, 0.01);
    }

    [Fact]
    public void ThreePointsAboutACentralOneHaveModeThree()
    {
        double[] angles = [0.4, 0.4 + Math.Tau / 3, 0.4 - Math.Tau / 3];
        Snapshot points = Start(
            Particles.FromArrays(
                [1, 1, 1, 1],
                [5, .. angles.Select(a => 5 + Math.Cos(a))],
                [0, .. angles.Select(Math.Sin)]
            )
        );
        Check.Close([0, 0, 0.75, 0], Enumerable.Range(1, 4).Select(points.AngularMode), 1e-13);
    }

    [Fact]
    public void ClustersAreThoseOfBruteForce() =>
        Gen.Select(Gen.Int[1, 3], Gen.Int[1, 60], Gen.Int, Gen.Double[0, 0.7])
            .Sample(
                (d, count, seed, distance) =>
                {
                    Particles cloud = Check.RandomCloud(d, count, seed);
                    int[] groups = [.. Enumerable.Range(0, count)];
                    foreach (
                        (int i, int j) in groups
                            .SelectMany(i => Enumerable.Range(0, i).Select(j => (i, j)))
                            .ToArray()
                    )
                    {
                        if (
                            Math.Sqrt(cloud.Position.Sum(x => (x[i] - x[j]) * (x[i] - x[j])))
                            <= distance
                        )
                        {
                            groups.AsSpan().Replace(groups[i], groups[j]);
                        }
                    }

                    Assert.Equal(groups.Distinct().Count(), Start(cloud).ClusterCount(distance));
                },
                seed: "0000000000001",
                iter: 60,
                threads: 1
            );

    [Fact]
    public void CollapsedClustersAreCountedByDistanceAndMass()
    {
        double[] x = [.. Enumerable.Range(0, 10_000).Select(i => i % 2 + 1e-14 * i), 9];
        Snapshot lumps = Start(Particles.FromArrays(x.Select(_ => 1.0), x));
        Assert.Equal(
            [3, 2, 2, 1],
            [
                lumps.ClusterCount(0.999),
                lumps.ClusterCount(0.999, 0.01),
                lumps.ClusterCount(1),
                lumps.ClusterCount(8, 1),
            ]
        );
    }

    [Fact]
    public void WhatIsUndefinedIsRefused()
    {
        Snapshot point = Start(Particles.FromArrays([1, 2], [3, 3]));
        Check.Refused(() => point.LargestDensity, "density is undefined");
        Check.Refused(() => point.AngularMode(3), "2-D", "1-D");
        Check.Refused(() => point.RadialProfile(4), "one point");
        Check.Refused(() => point.Moment(-1), "power is -1");
        Check.Refused(() => point.ClusterCount(double.NaN), "distance is NaN");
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
