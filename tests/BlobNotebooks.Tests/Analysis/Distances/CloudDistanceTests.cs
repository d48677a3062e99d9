using static BlobNotebooks.Distances;
using static BlobNotebooks.Tests.Check;

namespace BlobNotebooks.Tests;

public class CloudDistanceTests
{
    [Theory]
    [
        InlineData(1, 1),
        InlineData(1, 2),
        InlineData(2, 1),
        InlineData(2, 2),
        InlineData(3, 1),
        InlineData(3, 2)
    ]
    public void TinyCloudsMatchTheBestPermutation(int dimension, double p)
    {
        // Whole masses are unit masses that coincide, and whole coordinates make many ties.
        var random = new Random(1);
        for (int trial = 0; trial < 60; trial++)
        {
            double[][] Draw() =>
                [
                    .. Enumerable
                        .Range(0, 6)
                        .Select(_ =>
                            Enumerable
                                .Range(0, dimension)
                                .Select(_ => trial % 2 == 0 ? random.Next(3) : random.NextDouble())
                                .ToArray()
                        ),
                ];
            double[][] a = Draw();
            double[][] b = Draw();
            double Best(int i, int used) =>
                i == 6
                    ? 0
                    : Enumerable
                        .Range(0, 6)
                        .Where(j => (used >> j & 1) == 0)
                        .Min(j =>
                            Math.Pow(Geometry.Distance(a[i], b[j]), p) + Best(i + 1, used | 1 << j)
                        );
            Close(Math.Pow(Best(0, 0) / 6, 1 / p), Wasserstein(p, Cloud(a), Cloud(b)), 1e-14);
        }
    }

    [Theory]
    [InlineData(1, 0), InlineData(2, 0), InlineData(1, 20), InlineData(2, 20), InlineData(2, 300)]
    public void ALineInSpaceHasTheDistanceOfTheLine(double p, double decades)
    {
        var random = new Random(2);
        Particles Line(int count) =>
            Particles.FromArrays(
                Enumerable
                    .Range(0, count)
                    .Select(_ => Math.Pow(10, -decades * random.NextDouble())),
                Enumerable.Range(0, count).Select(_ => random.Next(300) / 100.0)
            );
        Particles Tilted(Particles line) =>
            Particles.FromArrays(
                line.Mass,
                line.Position[0].Select(x => x / 3),
                line.Position[0].Select(x => 2 * x / 3),
                line.Position[0].Select(x => -2 * x / 3)
            );
        Particles a = Line(400);
        Particles b = Line(250);
        Close(Wasserstein(p, a, b), Wasserstein(p, Tilted(a), Tilted(b)), 1e-13);
    }

    [Fact]
    public void ProductsOfLinesAddTheirSquares()
    {
        Particles[] lines =
        [
            RandomCloud(1, 20, 1),
            RandomCloud(1, 25, 2),
            RandomCloud(1, 31, 3),
            RandomCloud(1, 12, 4),
        ];
        Particles Product(Particles u, Particles v) =>
            Particles.FromArrays(
                u.Mass.SelectMany(m => v.Mass.Select(n => m * n)),
                u.Position[0].SelectMany(x => v.Mass.Select(_ => x)),
                u.Mass.SelectMany(_ => v.Position[0])
            );
        double expected = double.Hypot(
            Wasserstein(2, lines[0], lines[2]),
            Wasserstein(2, lines[1], lines[3])
        );
        Close(
            expected,
            Wasserstein(2, Product(lines[0], lines[1]), Product(lines[2], lines[3])),
            1e-13
        );
    }

    // The gradient of a convex function is the best map, with that function as the dual
    // certificate.
    [Theory]
    [InlineData(2), InlineData(3)]
    public void AConvexGradientIsOptimal(int dimension)
    {
        Particles a = RandomCloud(dimension, 500, 5);
        double[][] from =
        [
            .. Enumerable.Range(0, a.Count).Select(i => Column.Point(a.Position, i)),
        ];
        double[][] to =
        [
            .. from.Select(x =>
                x.Select(u => u * Geometry.SquaredLength(x) + Math.Exp(x.Sum()) / 3).ToArray()
            ),
        ];
        double cost =
            a.Mass.Select((m, i) => m * Math.Pow(Geometry.Distance(from[i], to[i]), 2)).Sum()
            / a.Mass.Sum();
        Close(Math.Sqrt(cost), Wasserstein(2, a, Cloud(to, a.Mass)), 1e-13);
    }

    [Theory]
    [InlineData(1, 1), InlineData(1, 2), InlineData(2, 1), InlineData(3, 2)]
    public void AShiftCostsItsLengthHoweverSmall(int dimension, double p)
    {
        var random = new Random(3);
        double[][] points =
        [
            .. Enumerable
                .Range(0, 300)
                .Select(_ =>
                    Enumerable.Range(0, dimension).Select(_ => random.Next(64) / 64.0).ToArray()
                ),
        ];
        double[] masses = [.. points.Select(_ => Math.Pow(10, -30 * random.NextDouble()))];
        foreach (double shift in new[] { 0, Math.ScaleB(1, -36), 0.25, 1024 })
        {
            Particles moved = Cloud(
                [.. points.Select(x => (double[])[x[0] + shift, .. x[1..]]).Reverse()],
                masses.Select(m => 8 * m).Reverse()
            );
            Close(shift, Wasserstein(p, Cloud(points, masses), moved), 1e-9);
        }
    }

    [Theory]
    [InlineData(1), InlineData(2)]
    public void ItIsAMetric(double p)
    {
        Particles a = RandomCloud(2, 90, 1);
        Particles b = RandomCloud(2, 90, 2, 0.8);
        Particles c = RandomCloud(2, 40, 3, 0.5);
        Close(Wasserstein(p, a, b), Wasserstein(p, b, a), 1e-13);
        Assert.InRange(
            Wasserstein(p, a, c),
            Math.Abs(Wasserstein(p, a, b) - Wasserstein(p, b, c)),
            Wasserstein(p, a, b) + Wasserstein(p, b, c)
        );
        Assert.True(Wasserstein(1, a, b) < Wasserstein(2, a, b));
    }

    [Theory]
    [InlineData(1e-200), InlineData(1e40)]
    public void ItScalesWithLengthAndCountsAFaintMass(double length)
    {
        Close(
            1e-10 * length,
            Wasserstein(
                2,
                Cloud(
                    [
                        [0],
                        [length],
                    ],
                    [1, 1e-20]
                ),
                Cloud([
                    [0],
                ])
            ),
            1e-12
        );
        Close(
            1e-10 * length,
            Wasserstein(
                2,
                Cloud(
                    [
                        [0, 1],
                        [length, 1],
                    ],
                    [1e-280, 1e-300]
                ),
                Cloud([
                    [0, 1],
                ])
            ),
            1e-12
        );
    }

    [Fact]
    public void BadInputIsRefused()
    {
        Particles plane = RandomCloud(2, 5, 1);
        Refused(() => Wasserstein(3, plane, plane), "p is 3", "1 or 2");
        Refused(() => Wasserstein(2, plane, RandomCloud(3, 5, 1)), "second.Dimension is 3");
        Refused(() => Wasserstein(2, plane, RandomCloud(2, 20_000, 1)), "20,000 points");
        Refused(() => Wasserstein(2, plane, Densities.Patch()), "WassersteinBracket");
        Refused(
            () => WassersteinBracket(2, plane, Densities.Patch(), cells: 20_000),
            "20,000 points"
        );
        Refused(() => Wasserstein(2, RandomCloud(1, 5, 1), Densities.Custom(_ => 0, 1)), "no mass");
        Assert.Throws<OperationCanceledException>(() =>
            Wasserstein(2, plane, plane, new CancellationToken(true))
        );
    }

    private static Particles Cloud(double[][] points, IEnumerable<double>? masses = null)
    {
        IEnumerable<double>? Axis(int axis) =>
            axis < points[0].Length ? points.Select(x => x[axis]) : null;
        return Particles.FromArrays(masses ?? points.Select(_ => 1.0), Axis(0)!, Axis(1), Axis(2));
    }
}
