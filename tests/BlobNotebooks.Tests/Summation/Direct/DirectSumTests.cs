using MathNet.Numerics;

namespace BlobNotebooks.Tests;

/// <summary>Every vector path against a plain double loop over closed forms.</summary>
public class DirectSumTests
{
    private const double Delta = 0.02;

    public static TheoryData<int, bool, string, double> Cases
    {
        get
        {
            var cases = new TheoryData<int, bool, string, double>();
            foreach (int d in new[] { 1, 2, 3 })
            {
                foreach (bool isWide in WideLanes.IsSupported ? new[] { true, false } : [false])
                {
                    foreach (
                        string kind in new[]
                        {
                            "Newtonian",
                            "order 4",
                            "Gaussian",
                            "blobs",
                            "diffusion",
                            "bare Newtonian",
                            "bare power",
                        }
                    )
                    {
                        cases.Add(d, isWide, kind, 1);
                        cases.Add(d, isWide, kind, 0.03);
                    }
                }
            }

            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void EveryPathEqualsAScalarSum(int d, bool isWide, string kind, double size)
    {
        // The last 101 points are tracers, and neither count fills its last leaf.
        Particles cloud = Check.RandomCloud(d, 1002, seed: d, size);
        double[] masses = cloud.Masses[..901];
        double[] x = cloud.Coordinates;
        int n = cloud.Count;
        (RadialProfile profile, Func<double, (double, double)> exact) = Profile(kind, d);
        double[] actual = new double[(d + 1) * n];
        double[] expected = new double[actual.Length];

        new DirectSum(profile, new(2), isWide).Evaluate(x, masses, n, actual);

        double[][] points =
        [
            .. Enumerable.Range(0, n).Select(i => Column.Point(cloud.Position, i)),
        ];
        int[] checkedPoints = [.. Enumerable.Range(0, n).Where(i => i % 3 == 0)];
        foreach (int i in checkedPoints)
        {
            for (int j = 0; j < masses.Length; j++)
            {
                (double force, double scalar) = exact(Geometry.Distance(points[i], points[j]));
                for (int axis = 0; axis < d; axis++)
                {
                    expected[axis * n + i] +=
                        masses[j] * force * (points[i][axis] - points[j][axis]);
                }

                expected[d * n + i] += masses[j] * scalar;
            }
        }

        for (int component = 0; component <= d; component++)
        {
            Check.Close(
                checkedPoints.Select(i => expected[component * n + i]),
                checkedPoints.Select(i => actual[component * n + i]),
                1e-13
            );
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void TheThreadCountChangesNoBit(int d)
    {
        Particles cloud = Check.RandomCloud(d, 3000, seed: 5);
        double[] Field(int threads)
        {
            FieldValues field = Simulation
                .InDimension(d)
                .WithKernel(Kernels.Morse(2, 1, 2, 2))
                .WithDelta(Delta)
                .WithSummation(SummationMethod.Direct)
                .WithThreads(threads)
                .CreateField()
                .Evaluate(cloud);
            return [.. field.Velocity.All(), .. field.Divergence];
        }

        Assert.All([2, 7], threads => Assert.Equal(Field(1), Field(threads)));
    }

    [Fact]
    public void AnEvaluationAllocatesNothing()
    {
        Particles cloud = Check.RandomCloud(2, 2000, seed: 3);
        var sum = new DirectSum(Profile("Newtonian", 2).Profile, new(1));
        var sums = new double[3 * cloud.Count];
        sum.Evaluate(cloud.Coordinates, cloud.Masses, cloud.Count, sums);
        long before = GC.GetAllocatedBytesForCurrentThread();
        sum.Evaluate(cloud.Coordinates, cloud.Masses, cloud.Count, sums);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Fact]
    public void CoincidentAndNearlyCoincidentParticlesDoNotCancel()
    {
        VelocityField field = Simulation
            .InDimension(2)
            .WithKernel(Kernels.Newtonian())
            .WithDelta(Delta)
            .CreateField();
        double peak = 1.5 / (Math.PI * Delta * Delta);
        FieldValues pile = field.Evaluate(
            Particles.FromArrays(Enumerable.Repeat(0.001, 1000), new double[1000], new double[1000])
        );
        Assert.All(pile.Velocity.All(), v => Assert.Equal(0, v));
        Check.Close(-peak, pile.Divergence[17], 1e-13);
        Check.Close(
            peak / 2 * 1e-30,
            field.Evaluate(Particles.FromArrays([1, 1], [0, 1e-30], [0, 0])).Velocity[0][0],
            1e-13
        );
    }

    [Fact]
    public void AFailureInAUsersFunctionReachesTheCaller()
    {
        InteractionKernel kernel = Kernels.Custom(
            "short",
            r => r < 500 ? r * r : double.NaN,
            r => 2 * r
        );
        VelocityField field = Simulation
            .InDimension(2)
            .WithKernel(kernel)
            .WithDelta(1)
            .WithThreads(3)
            .CreateField();
        Check.Refused(
            () => field.Evaluate(Check.RandomCloud(2, 2000, seed: 1, size: 300)),
            "short",
            "NaN"
        );
        Assert.True(
            double.IsFinite(field.Evaluate(Check.RandomCloud(2, 2000, seed: 1)).Velocity[0][0])
        );
    }

    private static (RadialProfile Profile, Func<double, (double, double)> Exact) Profile(
        string kind,
        int d
    )
    {
        double area = Geometry.SphereArea(d);
        double peak = Math.Pow(Math.PI * Delta * Delta, -d / 2.0);
        double Blob(double r) => peak * Math.Exp(-r * r / (Delta * Delta));

        // The mass of a Gaussian within r is P(d/2, r²/δ²), and two Gaussians convolve to one.
        double Mass(double r) =>
            r > 7 * Delta
                ? 1
                : SpecialFunctions.GammaLowerRegularized(d / 2.0, r * r / (Delta * Delta));
        double spread = 0.25 + Delta * Delta;
        double Wide(double r) => Math.Pow(0.25 / spread, d / 2.0) * Math.Exp(-r * r / spread);
        (double, double) FourthOrder(double r)
        {
            (double ratio, double weight) = d == 1 ? (2.0, 1.0 / 3) : (Math.Sqrt(2), 1.0);
            double mass = (1 + weight) * Mass(r) - weight * Mass(r / ratio);
            return (
                r > 0 ? mass / (area * Math.Pow(r, d)) : 0,
                (1 + weight) * Blob(r) - weight * Blob(r / ratio) / Math.Pow(ratio, d)
            );
        }

        return kind switch
        {
            "Newtonian" => (
                RadialProfile.Field(
                    (-3 * Kernels.Newtonian()).Mollify(Mollifiers.Gaussian(), Delta, d)
                ),
                r => (r > 0 ? -3 * Mass(r) / (area * Math.Pow(r, d)) : 0, -3 * Blob(r))
            ),
            "order 4" => (
                RadialProfile.Field(Kernels.Newtonian().Mollify(Mollifiers.OfOrder(4), Delta, d)),
                FourthOrder
            ),
            "Gaussian" => (
                RadialProfile.Field(Kernels.Gaussian(0.5).Mollify(Mollifiers.Gaussian(), Delta, d)),
                r => (-2 * Wide(r) / spread, (4 * r * r / spread - 2 * d) * Wide(r) / spread)
            ),
            "blobs" => (RadialProfile.Blobs(Mollifiers.Gaussian().In(d), Delta), r => (0, Blob(r))),
            "diffusion" => (RadialProfile.Gaussian(d, Delta, 40), r => (Blob(r), Blob(r))),
            "bare Newtonian" => (RadialProfile.Field(Kernels.Newtonian(), d), r =>
                (r > 0 ? 1 / (area * Math.Pow(r, d)) : 0, 0)
            ),
            _ => (RadialProfile.Field(Kernels.Power(1.5), d), r =>
                r > 0 ? (1 / Math.Sqrt(r), (d - 0.5) / Math.Sqrt(r)) : (0, 0)
            ),
        };
    }
}
