namespace BlobNotebooks.Tests;

/// <summary>The tree against the direct sum, on clouds and kernels that are hard for it.</summary>
public class TreeSumTests
{
    public static TheoryData<int, string, double, double> Cases =>
        new()
        {
            { 1, "PowerLaw(7, 1.5)", 0.01, 1e-11 },
            { 1, "-Log()", 0, 1e-3 },
            { 2, "Newtonian()", 0.01, 1e-6 },
            { 1, "Power(12)", 0.01, 1e-11 },
            { 2, "Newtonian()", 0, 1e-11 },
            { 2, "PowerLaw(4, 1.5)", 0, 1e-3 },
            { 2, "Morse(2, 1, 2, 2)", 0.1, 1e-8 },
            { 3, "Power(3) - Power(-0.5)", 0, 1e-3 },
        };

    [Theory]
    [MemberData(nameof(Cases))]
    public void EveryHardCloudIsSummedToTheTolerance(
        int d,
        string kernel,
        double delta,
        double tolerance
    )
    {
        // One tree serves all the clouds in turn, as it does in a run.
        RadialProfile profile = Field(Expressions.Kernel(kernel), delta, d);
        var tree = new TreeMethod(profile, tolerance, new(2), isForced: true);
        foreach (string shape in HardCloud.Shapes)
        {
            var cloud = HardCloud.Of(shape, d, d == 3 ? 7000 : 3000);
            double error = cloud.Error(profile, cloud.Sum(tree));
            Assert.True(error <= tolerance, $"{shape}: {error}");
            Assert.True(tree.Plan.FarPairs.Count > 0, $"{shape} was summed directly");
        }
    }

    [Theory]
    [InlineData(1, 1e-9)]
    [InlineData(2, 1e-7)]
    [InlineData(3, 1e-5)]
    public void EveryPathGivesTheFieldAndTheEnergy(int d, double tolerance)
    {
        MollifiedKernel kernel = Kernels.Newtonian().Mollify(Mollifiers.OfOrder(4), 0.02, d);
        var cloud = HardCloud.Of("six decades", d, 4000, seed: 2);
        foreach (
            RadialProfile profile in new[]
            {
                RadialProfile.Field(kernel),
                RadialProfile.Potential(kernel),
            }
        )
        {
            foreach (bool isWide in WideLanes.IsSupported ? new[] { true, false } : [false])
            {
                var tree = new TreeMethod(profile, tolerance, new(1), isForced: true, isWide);
                Assert.InRange(cloud.Error(profile, cloud.Sum(tree)), 0, tolerance);

                double[] atTargets = cloud.Sum(tree, isForTargetsOnly: true);
                Assert.InRange(cloud.Error(profile, atTargets, cloud.Masses.Length), 0, tolerance);
            }
        }
    }

    [Theory]
    [InlineData("kink", 1)]
    [InlineData("kink", 2)]
    [InlineData("narrow bump", 1)]
    [InlineData("mollifier with an edge", 2)]
    public void WhatNoSeriesResolvesIsSummedDirectly(string feature, int d)
    {
        static double Bump(double r) => 1e-4 * Math.Exp(-Math.Pow((r - 0.7) / 0.02, 2));
        RadialProfile profile = feature switch
        {
            "kink" => Field(
                Kernels.Custom(
                    "Huber",
                    r => r < 0.6 ? r * r / 2 : 0.6 * r - 0.18,
                    r => Math.Min(r, 0.6)
                ),
                0,
                d
            ),
            "narrow bump" => Field(
                Kernels.Custom(
                    "bump",
                    r => r * r / 2 + Bump(r),
                    r => r - 5000 * (r - 0.7) * Bump(r)
                ),
                0,
                d
            ),
            _ => RadialProfile.Field(
                Kernels.Newtonian().Mollify(Mollifiers.Custom(d, r => 1 - r * r, 1), 0.5, d)
            ),
        };
        var tree = new TreeMethod(profile, 1e-8, new(2), isForced: true);
        foreach (string shape in new[] { "one source", "signed" })
        {
            var cloud = HardCloud.Of(shape, d, 3000);
            Assert.InRange(cloud.Error(profile, cloud.Sum(tree)), 0, 1e-8);
            Assert.NotEmpty(tree.Plan.FarPairs);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void AMillionPointsAtOnePlaceActAsOne(double delta)
    {
        const int Heap = 1_000_000;
        double[] x = [.. Enumerable.Repeat(0.1, Heap), 0.1 + 1e-9, 0.4];
        double[] y = [.. Enumerable.Repeat(-3.0, Heap + 2)];
        var cloud = new HardCloud(2, [.. x, .. y], [.. Enumerable.Repeat(1.0 / Heap, Heap)]);
        RadialProfile profile = Field(Kernels.Newtonian(), delta, 2);
        double[] sums = cloud.Sum(new(profile, 1e-11, new(2), isForced: true));
        foreach (int i in new[] { 0, Heap - 1, Heap, Heap + 1 })
        {
            double r = x[i] - x[0];
            (double force, double scalar) = profile.At(r);
            Check.Close(profile.Scale * force * r, sums[i], 1e-11, scale: 1);
            Check.Close(profile.Scale * scalar, sums[2 * cloud.Count + i], 1e-11, scale: 1);
        }
    }

    [Theory]
    [InlineData(1, 4001)]
    [InlineData(2, 81)]
    public void MassesThatNearlyCancelAreSummedToTheToleranceOfWhatIsLeft(int d, int side)
    {
        // A lattice of alternating signs, with half masses on its faces.
        int count = (int)Math.Pow(side, d);
        int Step(int i, int axis) => axis == 0 ? i % side : i / side;
        double Weight(int step) => (step % 2 == 0 ? 1 : -1) * (step % (side - 1) == 0 ? 0.5 : 1);
        double Mass(int i) => Weight(Step(i, 0)) * (d == 2 ? Weight(Step(i, 1)) : 1);
        double[] positions =
        [
            .. Enumerable.Range(0, d * count).Select(k => 2.0 * Step(k % count, k / count) / side),
        ];
        var cloud = new HardCloud(d, positions, [.. Enumerable.Range(0, count).Select(Mass)]);

        RadialProfile profile = Field(Kernels.PowerLaw(4, 1.5), 1.0 / side, d);
        double[] sums = cloud.Sum(new(profile, 1e-5, new(2), isForced: true));
        var exact = new double[sums.Length];
        new DirectSum(profile, new(2)).Evaluate(positions, cloud.Masses, count, exact);
        Check.Close(exact[..^count], sums[..^count], 1e-5);
        Check.Close(exact[^count..], sums[^count..], 1e-5);
    }

    [Fact]
    public void PointsThatAreOneRoundingApartAreStillToldApart()
    {
        // Along x the points are neighbouring doubles, and along y they are far closer still.
        var random = new Random(3);
        double[] x = [.. Enumerable.Range(0, 3000).Select(i => 1e9 + i % 3 * Math.ScaleB(1, -23))];
        double[] y = [.. x.Select(_ => 1e-12 * (random.NextDouble() - 0.5))];
        var cloud = new HardCloud(2, [.. x, .. y], [.. x.Select(_ => 1.0)]);
        RadialProfile profile = Field(Kernels.Newtonian(), 0, 2);
        var tree = new TreeMethod(profile, 1e-9, new(1), isForced: true);
        Assert.InRange(cloud.Error(profile, cloud.Sum(tree)), 0, 1e-9);
        Assert.NotEmpty(tree.Plan.FarPairs);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void NeitherThreadsNorEarlierCloudsChangeABit(int d)
    {
        TreeMethod Tree(int threads) =>
            new(Field(Kernels.Newtonian(), 0.002, d), 1e-4, new(threads), isForced: true);
        var cloud = HardCloud.Of("six decades", d, 20_000);
        TreeMethod used = Tree(5);
        HardCloud.Of("outlier", d, 25_000).Sum(used);
        Assert.Equal(cloud.Sum(Tree(1)), cloud.Sum(used));
    }

    [Fact]
    public void TheWorkGrowsInProportionToTheCount()
    {
        RadialProfile profile = Field(Kernels.Newtonian(), 0, 2);
        double CostPerPoint(int count)
        {
            var cloud = HardCloud.Of("outlier", 2, count);
            var plan = new TreePlan(profile, 1e-6, new(1));
            plan.Make(
                new(
                    cloud.Positions,
                    cloud.Masses,
                    count,
                    Box.Around(cloud.Positions, 2, count),
                    false
                )
            );
            return plan.Cost / count;
        }

        // All pairs would make it 16.
        Assert.InRange(CostPerPoint(160_000) / CostPerPoint(10_000), 0.5, 1.5);
    }

    private static RadialProfile Field(InteractionKernel kernel, double delta, int d) =>
        delta > 0
            ? RadialProfile.Field(kernel.Mollify(Mollifiers.OfOrder(4), delta, d))
            : RadialProfile.Field(kernel, d);
}
