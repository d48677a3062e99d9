using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace BlobNotebooks.Tests;

public class DualSobolevTests
{
    private const double Infinity = double.PositiveInfinity;

    [Theory]
    [InlineData(1)]
    [InlineData(0.1)]
    [InlineData(0.001)]
    public void SpikeAndPairHaveTheirExactNorms(double h)
    {
        GridFunction spike = GridFunction.FromValues([1], h);
        GridFunction pair = GridFunction.FromValues([1, -1], h);
        Check.Close(h * Math.Pow(h * h + 4, -0.25), Norms.DualSobolev(2).Of(spike), 1e-14);
        Brackets(h, spike, 1);
        Brackets(h * h, pair, 1);
        Brackets(h / (h + 2), spike, Infinity);
    }

    // G(0) on the square lattice is a complete elliptic integral: h² over the arithmetic-geometric
    // mean of h² + 4 and h√(h² + 8).
    [Theory]
    [InlineData(2)]
    [InlineData(0.1)]
    [InlineData(1e-4)]
    public void SpikeInThePlaneGivesTheLatticeGreensFunction(double h)
    {
        (double a, double b) = (h * h + 4, h * Math.Sqrt(h * h + 8));
        for (int step = 0; step < 20; step++)
            (a, b) = ((a + b) / 2, Math.Sqrt(a * b));
        Check.Close(
            h * h / Math.Sqrt(a),
            Norms.DualSobolev(2).Of(GridFunction.Sample(_ => 1, 2, h, 0)),
            1e-13
        );
    }

    // If u = g − Δ_h g, the norm of u is that of g in W^(1,2).
    [Theory]
    [InlineData(1, 0.001)]
    [InlineData(2, 0.03)]
    [InlineData(3, 0.15)]
    public void ForExponentTwoItInvertsTheHelmholtzOperator(int d, double h)
    {
        static double G(double[] x) =>
            Math.Pow(Math.Max(0, 1 - x.Select((c, axis) => (axis + 1) * c * c).Sum()), 2)
            * (1 + Math.Sin(5 * x[0]));
        double Moved(double[] x, int axis, double by) =>
            G([.. x.Select((c, j) => j == axis ? c + by : c)]);
        double U(double[] x) =>
            G(x)
            + Enumerable.Range(0, d).Sum(axis => 2 * G(x) - Moved(x, axis, h) - Moved(x, axis, -h))
                / (h * h);
        Check.Close(
            Norms.Sobolev(2).Of(GridFunction.Sample(G, d, h, 1)),
            Norms.DualSobolev(2).Of(GridFunction.Sample(U, d, h, 1 + 2 * h)),
            d == 1 ? 1e-9 : 1e-12
        );
    }

    [Theory]
    [InlineData(1, 0.002)]
    [InlineData(2, 0.07)]
    [InlineData(3, 0.3)]
    public void MinimisationOnAGradedMeshBracketsTheGreensFunction(int d, double h)
    {
        var u = GridFunction.Sample(x => 1 + x[0], d, h, 0.3);
        double exact = Norms.DualSobolev(2).Of(u);
        foreach (double p in new[] { 2 - 1e-10, 2 + 1e-10 })
        {
            Brackets(exact, u, p, tolerance: 0.1);
            Brackets(exact, u, p, tolerance: d == 3 ? 1e-3 : 1e-4);
        }
    }

    [Fact]
    public void TheBracketClosesOnASpikeFarNarrowerThanItsField()
    {
        var spike = GridFunction.Sample(_ => 1, 2, 0.005, 0);
        Brackets(Norms.DualSobolev(2).Of(spike), spike, 2 + 1e-11, tolerance: 1e-3);
    }

    // With h = ½ the best test function for p = 1 takes the values 0, ±½ and ±1, and for p = ∞ it
    // is the indicator of a set.
    [Fact]
    public void EndpointsAgreeWithEnumeration() =>
        Gen.Int[-9, 9]
            .Array[6]
            .Where(u => u.Any(value => value != 0))
            .Sample(
                u =>
                {
                    (int A, int B)[] edges =
                    [
                        (0, 1),
                        (1, 2),
                        (3, 4),
                        (4, 5),
                        (0, 3),
                        (1, 4),
                        (2, 5),
                    ];
                    static IEnumerable<int[]> All(int levels) =>
                        Enumerable
                            .Range(1, (int)Math.Pow(levels, 6) - 1)
                            .Select(code =>
                                Enumerable
                                    .Range(0, 6)
                                    .Select(i => code / (int)Math.Pow(levels, i) % levels)
                                    .ToArray()
                            );
                    double flat = All(5)
                        .Where(g => edges.All(e => Math.Abs(g[e.A] - g[e.B]) <= 1))
                        .Max(g => Math.Abs(g.Zip(u, (a, b) => (a - 2) / 2.0 * b).Sum()));
                    double cut = All(2)
                        .Max(g =>
                            Math.Abs(g.Zip(u, (a, b) => a * b).Sum())
                            / (g.Sum() + 2.0 * (4 * g.Sum() - 2 * edges.Sum(e => g[e.A] * g[e.B])))
                        );
                    var function = GridFunction.Sample(
                        x => x[0] < 0 ? 0 : u[(int)(6 * x[0] + 2 * x[1] + 1)],
                        2,
                        0.5,
                        0.5
                    );
                    Brackets(flat / 4, function, 1);
                    Brackets(cut, function, Infinity);
                },
                seed: "0000000000001",
                iter: 10,
                threads: 1
            );

    // The least ‖g‖^q/q − (u, g) is −‖u‖^p/p. Here it is found by a general minimiser on a padded
    // square, with h = 1.
    [Theory]
    [InlineData(1.5)]
    [InlineData(2.5)]
    public void OtherExponentsAgreeWithDirectMinimisation(double p)
    {
        const int Side = 25;
        static double U(double x, double y) =>
            Math.Abs(x) <= 1 && Math.Abs(y) <= 1 ? 1 + 2 * x - x * y + y : 0;
        double q = p / (p - 1);
        double least = 0;
        Vector<double> source = Vector<double>.Build.Dense(Side * Side, i =>
            U(i / Side - Side / 2, i % Side - Side / 2)
        );
        var objective = ObjectiveFunction.Gradient(g =>
        {
            Vector<double> gradient = -source;
            double energy = -source * g;
            for (int i = 0; i < g.Count; i++)
            {
                foreach (int j in new[] { -1, (i + 1) % g.Count, (i + Side) % g.Count })
                {
                    double slope = g[i] - (j < 0 ? 0 : g[j]);
                    double flux = Math.Sign(slope) * Math.Pow(Math.Abs(slope), q - 1);
                    (energy, gradient[i]) = (energy + flux * slope / q, gradient[i] + flux);
                    if (j >= 0)
                        gradient[j] -= flux;
                }
            }

            least = Math.Min(least, energy);
            return (energy, gradient);
        });
        new LimitedMemoryBfgsMinimizer(
            1e-5,
            1e-12,
            1e-12,
            memory: 8,
            maximumIterations: 5000
        ).FindMinimum(objective, source / 5);
        (double lower, double upper) = Norms
            .DualSobolev(p)
            .Bracket(GridFunction.Sample(x => U(x[0], x[1]), 2, 1, 1), 1e-7);
        Check.Close(
            [lower, upper],
            [Math.Pow(-p * least, 1 / p), Math.Pow(-p * least, 1 / p)],
            1e-6
        );
    }

    [Fact]
    public void ItIsHomogeneousAndLiesBetweenMultiplesOfLp() =>
        Gen.Select(
                Gen.Int[1, 2],
                Gen.Int[0, 6].Select(k => new[] { 1, 1.001, 1.3, 2, 3, 40, Infinity }[k]),
                Gen.Double[0.2, 1],
                Gen.Int
            )
            .Sample(
                (d, p, h, seed) =>
                {
                    GridFunction Noise(double size, Random random) =>
                        GridFunction.Sample(_ => size * (random.NextDouble() - 0.4), d, h, 1);
                    double dual = Norms.DualSobolev(p).Of(Noise(1, new(seed)));
                    double plain = Norms.Lp(p).Of(Noise(1, new(seed)));
                    Assert.InRange(dual, (1 - 1e-4) * plain / (1 + 2 * d / h), (1 + 1e-4) * plain);
                    Check.Close(
                        1e-200 * dual,
                        Norms.DualSobolev(p).Of(Noise(-1e-200, new(seed))),
                        1e-4
                    );
                },
                seed: "0000000000001",
                iter: 40,
                threads: 1
            );

    [Fact]
    public void ASubsetIsExtendedByZero()
    {
        GridNorm norm = Norms.DualSobolev(2).On(x => x[0] > 0);
        Check.Close(
            0.5 * Math.Pow(4.25, -0.25),
            norm.Of(GridFunction.FromValues([7, 1], 0.5)),
            1e-14
        );
        Assert.Equal(0, norm.Of(GridFunction.FromValues([7, 0], 0.5)));
    }

    [Fact]
    public void TheTheoremMeasuresEachQuantityInItsOwnNorm()
    {
        ConvergenceRow Row(ErrorNorm norm) =>
            Check.Newtonian(2, 0.25).Convergence(0.2, [0.25], norm).Rows[0];
        (ConvergenceRow theorem, ConvergenceRow ball, ConvergenceRow dual) = (
            Row(Norms.Theorem(1, 2)),
            Row(Norms.Lp(1).OnBall(2)),
            Row(Norms.DualSobolev(1))
        );
        Check.Close(
            [ball.TrajectoryError, ball.VelocityError!.Value, dual.DensityError!.Value],
            [theorem.TrajectoryError, theorem.VelocityError!.Value, theorem.DensityError!.Value],
            1e-4
        );
        Assert.True(theorem.DensityError < 0.9 * ball.DensityError);
    }

    [Fact]
    public void WhatCannotBeDoneIsRefused()
    {
        var corners = GridFunction.Sample(
            x => Math.Abs(x[0] + x[1] + x[2]) > 2.99 ? 1 : 0,
            3,
            1.0 / 30,
            1
        );
        Check.Refused(() => Norms.DualSobolev(3).Of(corners), "61 × 61 × 61", "p = 2");
        Check.Refused(() => Norms.DualSobolev(0.5), "p is 0.5");
        Check.Refused(() => Norms.DualSobolev(3).Bracket(corners, 0), "tolerance is 0");
        Check.Refused(() => Norms.Theorem(2, -1), "radius is -1");
    }

    private static void Brackets(
        double exact,
        GridFunction function,
        double p,
        double tolerance = 1e-7
    )
    {
        (double lower, double upper) = Norms.DualSobolev(p).Bracket(function, tolerance);
        Assert.InRange(exact, lower * (1 - 1e-9), upper * (1 + 1e-9));
        Assert.InRange(upper - lower, -1e-12 * upper, tolerance * upper);
    }
}
