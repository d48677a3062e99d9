using static BlobNotebooks.Distances;
using static BlobNotebooks.Tests.Check;

namespace BlobNotebooks.Tests;

public class DensityDistanceTests
{
    [Theory]
    [InlineData(1), InlineData(7), InlineData(50_000)]
    public void MidpointsOfAPatchAreAQuarterCellAway(int count)
    {
        double h = 2.0 / count;
        var cloud = Particles.FromArrays(
            Enumerable.Repeat(1.0, count),
            Enumerable.Range(0, count).Select(i => (i + 0.5) * h - 1)
        );
        Close(h / 4, Wasserstein(1, cloud, Densities.Patch()), 1e-12);
        Close(h / Math.Sqrt(12), Wasserstein(2, cloud, Densities.Patch()), 1e-12);
    }

    [Fact]
    public void ClosedFormsHoldWithEdgesGapsAndKinks()
    {
        var pair = Particles.FromArrays([1, 1], [-0.3, 0.3]);

        // The semicircle has E x² = 1/4 and E |x| = 4/3π.
        Close(
            Math.Sqrt(0.25 - 0.8 / Math.PI + 0.09),
            Wasserstein(2, pair, Densities.Polynomial(0.5)),
            1e-13
        );
        Close(
            Math.Sqrt(1 - 0.6 * Math.Sqrt(2 / Math.PI) + 0.09),
            Wasserstein(2, pair, Densities.Gaussian(1, 100)),
            1e-14
        );
        Close(
            1 / Math.Sqrt(2003),
            Wasserstein(
                2,
                Particles.FromArrays([1], [100]),
                Densities.Polynomial(1000).Shifted(100)
            ),
            1e-12
        );
        Close(
            2.7,
            Wasserstein(1, pair, Densities.Patch().Shifted(-3) + Densities.Patch().Shifted(3)),
            1e-14
        );
        Close(
            0.5 / Math.Sqrt(3),
            Wasserstein(
                2,
                Particles.FromArrays([1], [0]),
                Densities.Custom(x => Math.Abs(x) < 0.5 ? 1 : 0, 1.3)
            ),
            1e-13
        );

        // Teeth of width 2 and variance 1/6, each with its own particle.
        double[] knots = [.. Enumerable.Range(0, 1001).Select(k => (double)k)];
        var tips = Particles.FromArrays(Enumerable.Repeat(1.0, 500), knots.Where(x => x % 2 == 1));
        Close(
            Math.Sqrt(1.0 / 6),
            Wasserstein(2, tips, Densities.FromGrid(knots.Select(x => x % 2), knots)),
            1e-12
        );
    }

    // (1 − x²)^p has the variance 1/(2p + 3). The edges of a sum can lie a few units in the last
    // place apart.
    [Fact]
    public void SumsOfMovedBumpsHaveTheirSecondMoment()
    {
        var random = new Random(4);
        for (int trial = 0; trial < 25; trial++)
        {
            (double P, double Width, double Centre)[] bumps =
                trial == 0
                    ? [(4, 0.6, -0.6), (4, 0.5, 0.7)]
                    :
                    [
                        .. Enumerable
                            .Range(0, 2)
                            .Select(_ =>
                                (
                                    random.Next(1, 13) / 2.0,
                                    random.Next(1, 10) / 10.0,
                                    random.Next(-9, 10) / 10.0
                                )
                            ),
                    ];
            InitialDensity sum = bumps
                .Select(b =>
                    Densities.Polynomial(b.P).Dilated(b.Width).WithMass(1).Shifted(b.Centre)
                )
                .Aggregate((a, b) => a + b);
            Close(
                Math.Sqrt(
                    bumps.Average(b => b.Width * b.Width / (2 * b.P + 3) + b.Centre * b.Centre)
                ),
                Wasserstein(2, Particles.FromArrays([1], [0]), sum),
                1e-12
            );
        }
    }

    // A grid sample of a smooth density is h/√12 away, but for a relative O(h²); errors in the
    // tails would swamp that.
    [Fact]
    public void FaintTailsDoNotSpoilASmallDistance()
    {
        InitialDensity density = Densities.Gaussian(0.1, 1.2);
        Particles cloud = Newtonian(1, 2e-5).WithInitialDensity(density).InitialParticles;
        Close(2e-5 / Math.Sqrt(12), Wasserstein(2, cloud, density), 1e-8);
    }

    // By symmetry, each point of the ring takes the sector about it.
    [Fact]
    public void TheBracketHoldsTheDistanceFromADiscToARing()
    {
        double[] angles = [.. Enumerable.Range(0, 12).Select(k => k * Math.PI / 6)];
        var ring = Particles.FromArrays(
            angles.Select(_ => 1.0),
            angles.Select(Math.Cos),
            angles.Select(Math.Sin)
        );
        double exact = Math.Sqrt(1.5 - 4.0 / 3 * Math.Sin(Math.PI / 12) / (Math.PI / 12));
        (double lower, double upper) = WassersteinBracket(2, ring, Densities.Patch(), cells: 2000);
        Assert.InRange(exact, lower, upper);
        Assert.InRange(upper - lower, 0, 0.02);
    }

    [Fact]
    public void TheBracketHoldsTheMeanRadiusOfABall()
    {
        (double lower, double upper) = WassersteinBracket(
            1,
            Particles.FromArrays([2], [5], [0], [-1]),
            Densities.Patch().Shifted(5, 0, -1)
        );
        Assert.InRange(0.75, lower, upper);
        Assert.InRange(upper - lower, 0, 0.15);
    }
}
