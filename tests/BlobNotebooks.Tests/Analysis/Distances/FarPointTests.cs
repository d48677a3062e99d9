namespace BlobNotebooks.Tests;

public class FarPointTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 2)]
    [InlineData(2, 1)]
    [InlineData(2, 2)]
    [InlineData(3, 2)]
    public void PointsThatBothCloudsShareOnlyAddMass(int d, int p)
    {
        // The second cloud has half as many points, twice as heavy, so that the shares are rounded
        // differently.
        Particles first = Cloud(d, 20, mass: 1, seed: 1);
        Particles second = Cloud(d, 10, mass: 2, seed: 2);
        double near = Distances.Wasserstein(p, first, second);
        double[][] outliers =
        [
            [1e8],
            [1e12],
            [1e16],
            [-1e16],
            [1e40],
            [1e16, 2e16, 3e16],
            [-1e10, 1e20, 1e30],
        ];
        foreach (double[] far in outliers)
        {
            double expected = near * Math.Pow(20.0 / (20 + 3 * far.Length), 1.0 / p);
            Check.Close(
                expected,
                Distances.Wasserstein(p, With(first, far, 3), With(second, far, 3)),
                1e-12,
                what: $"{far[0]}"
            );
            Check.Close(
                near,
                Distances.Wasserstein(p, With(first, far, 0), second),
                1e-12,
                what: "massless"
            );
        }
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e16)]
    public void TheDistanceIsALength(double length)
    {
        double Distance(double size) =>
            Distances.Wasserstein(
                2,
                Check.RandomCloud(2, 30, seed: 1, size),
                Check.RandomCloud(2, 20, seed: 2, size)
            );
        Check.Close(length * Distance(1), Distance(length), 1e-13);
    }

    [Fact]
    public void WhatRoundingHidesIsRefused()
    {
        // The far point is too light for a share, but carrying it would cost more than all the
        // rest.
        Particles first = With(Cloud(2, 20, mass: 1, seed: 1), [1e20], mass: 1e-38);
        Check.Refused(
            () => Distances.Wasserstein(2, first, Cloud(2, 20, mass: 1, seed: 2)),
            "too wide",
            "far points"
        );
    }

    private static Particles Cloud(int d, int count, double mass, int seed) =>
        new(Check.RandomCloud(d, count, seed).Coordinates, [.. Enumerable.Repeat(mass, count)]);

    private static Particles With(Particles cloud, double[] far, double mass)
    {
        double[] points = [.. far, .. new double[far.Length * (cloud.Dimension - 1)]];
        return new(
            Points.Join(cloud.Coordinates, points, cloud.Dimension),
            [.. cloud.Masses, .. far.Select(_ => mass)]
        );
    }
}
