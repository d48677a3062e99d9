using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace BlobNotebooks.Tests;

/// <summary>
/// Smooth data hides aliasing, so the mesh is tried on single sources and random masses.
/// </summary>
public class MeshSumTests
{
    public static TheoryData<int, string, double> Cases =>
        new()
        {
            { 1, "Newtonian()", 1e-12 },
            { 1, "-Log()", 1e-8 },
            { 1, "Power(7)", 1e-2 },
            { 2, "Newtonian()", 1e-6 },
            { 2, "PowerLaw(7, 1.5)", 1e-10 },
            { 2, "Morse(2, 1, 2, 2)", 1e-12 },
            { 2, "Power(2)", 1e-4 },
            { 3, "Newtonian()", 1e-9 },
            { 3, "Power(3) - Power(-2)", 1e-5 },
        };

    [Theory]
    [MemberData(nameof(Cases))]
    public void EveryPathReachesItsTolerance(int d, string kernel, double tolerance)
    {
        RadialProfile profile = RadialProfile.Field(
            Expressions.Kernel(kernel).Mollify(Mollifiers.OfOrder(4), d == 3 ? 0.25 : 0.05, d)
        );
        foreach (bool isWide in WideLanes.IsSupported ? new[] { true, false } : [false])
        {
            // One mesh serves clouds of changing size and shape, far from the origin too.
            var mesh = new MeshSum(profile, profile.MeshDesign(tolerance)!, new(2), isWide);
            foreach (
                (double size, int sources, double shift) in new[]
                {
                    (1.0, 300, 0.0),
                    (0.01, 1, 0),
                    (0.7, 1, 1000),
                    (1, 200, -3),
                }
            )
            {
                Particles cloud = Check.RandomCloud(d, 300, seed: sources, size);
                double[] x =
                [
                    .. cloud.Coordinates.Select((value, k) => shift + value / (1 + k / 300 * 0.3)),
                ];
                double[] masses = cloud.Masses[..sources];
                double[] expected = new double[(d + 1) * 300];
                double[] actual = new double[expected.Length];
                new DirectSum(profile, new(1)).Evaluate(x, masses, 300, expected);
                Box box = Box.Around(x, d, 300);
                mesh.Evaluate(x, masses, 300, actual, box, mesh.ShapeFor(box));
                Check.Close(expected[..^300], actual[..^300], tolerance);
                Check.Close(expected[^300..], actual[^300..], tolerance);
            }
        }
    }

    [Fact]
    public void OtherMollifiersGetAMeshThatSuitsThem()
    {
        Particles cloud = Check.RandomCloud(2, 200, seed: 9, 0.3);
        foreach (
            Mollifier mollifier in new[]
            {
                Mollifiers.BealeMajda(8),
                Mollifiers.Custom(2, r => Math.Pow(1 - r * r, 6), 1),
            }
        )
        {
            Simulation simulation = Simulation
                .InDimension(2)
                .WithKernel(Kernels.Newtonian())
                .WithMollifier(mollifier)
                .WithDelta(0.1);
            FieldValues Field(SummationMethod method) =>
                simulation.WithSummation(method, 1e-6).CreateField().Evaluate(cloud);
            Check.Close(
                Field(SummationMethod.Direct).Divergence,
                Field(SummationMethod.Mesh).Divergence,
                1e-6
            );
        }
    }

    [Theory]
    [InlineData(1, 1e-4)]
    [InlineData(2, 0.03)]
    [InlineData(3, 0.2)]
    public void NeitherThreadsNorEarlierCloudsChangeABit(int d, double delta)
    {
        Simulation simulation = Simulation
            .InDimension(d)
            .WithKernel(Kernels.Newtonian())
            .WithDelta(delta)
            .WithSummation(SummationMethod.Mesh, 1e-5);
        Particles cloud = Check.RandomCloud(d, 3000, seed: 1);
        VelocityField used = simulation.WithThreads(5).CreateField();
        used.Evaluate(Check.RandomCloud(d, 100, seed: 2, 1.5));
        Assert.Equal(
            simulation.WithThreads(1).CreateField().Evaluate(cloud).Velocity.All(),
            used.Evaluate(cloud).Velocity.All()
        );
    }

    [Theory]
    [InlineData(2)]
    [InlineData(30)]
    [InlineData(1440)]
    public unsafe void TheTransformIsMathNets(int length)
    {
        var random = new Random(length);
        Complex[] input =
        [
            .. Enumerable
                .Range(0, length)
                .Select(_ => new Complex(random.NextDouble(), random.NextDouble())),
        ];
        Complex[] expected = [.. input];
        Complex[] line = [.. input];
        Fourier.Forward(expected, FourierOptions.NoScaling);
        var fft = new Fft(length);
        fixed (Complex* start = line)
        {
            fft.Forward((Complex<SingleLane>*)start);
            Assert.All(expected.Index(), k =>
                Assert.InRange((k.Item - line[fft.Slots[k.Index]]).Magnitude, 0, 1e-13 * length)
            );
            fft.Inverse((Complex<SingleLane>*)start);
        }

        Assert.All(input.Zip(line), pair =>
            Assert.InRange((pair.First - pair.Second / length).Magnitude, 0, 1e-14)
        );
    }

    [Fact]
    public void AutoTakesTheMeshWithoutChangingTheRunOrItsSteps()
    {
        Simulation simulation = Check.Newtonian(1, 0.0002);
        Solution auto = simulation.Run(0.5);
        Solution direct = simulation.WithSummation(SummationMethod.Direct).Run(0.5);
        Assert.Equal(
            (0, 0),
            (auto.Statistics.DirectEvaluations, direct.Statistics.MeshEvaluations)
        );
        Assert.Equal(direct.Statistics.FieldEvaluations, auto.Statistics.FieldEvaluations);
        Check.Close(direct.Final.Density, auto.Final.Density, Settings.DefaultTolerance);
        Check.Close(
            direct.Simulation.Model.Energy(auto.Final.ToParticles(), simulation.InitialParticles),
            auto.Final.Energy,
            1e-12
        );
        Assert.Equal(auto.Continue(0.6).Final.Density, simulation.Run(0.5, 0.6).Final.Density);
    }

    [Fact]
    public void TheMeshChangesNoPrintedDigitOfAStudy()
    {
        string Table(SummationMethod method) =>
            Check
                .Newtonian(2, 1)
                .WithSummation(method, 1e-3)
                .Convergence(0.5, [0.1, 0.05])
                .ToString();
        Assert.Equal(Table(SummationMethod.Direct), Table(SummationMethod.Mesh));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(6)]
    public void NorDoesAutoWhereTheErrorsNearTheMeshsOwn(int order)
    {
        Simulation line = Check
            .Newtonian(1, 1)
            .WithInitialDensity(Densities.Polynomial(10))
            .WithMollifier(Mollifiers.OfOrder(order));
        string Table(SummationMethod method) =>
            line.WithSummation(method).Convergence(0.5, [0.001, 0.0005]).ToString();
        Assert.Equal(Table(SummationMethod.Direct), Table(SummationMethod.Auto));
    }

    [Fact]
    public void AKernelThatWouldDrownTheMeshInRoundingIsSummedDirectly()
    {
        Simulation steep = Check
            .Newtonian(1, 0.0004)
            .WithKernel(Kernels.PowerLaw(7, 1.5))
            .WithDelta(0.05);
        Assert.Equal(1, steep.Run(0).Statistics.MeshEvaluations);
        Check.Close(
            steep.Run(0).Final.Velocity[0],
            steep.WithTracers([100]).Run(0).Final.Velocity[0],
            1e-10
        );

        Simulation wild = Check
            .Newtonian(2, 0.04)
            .WithKernel(Kernels.Custom("e^r²", r => Math.Exp(r * r), r => 2 * r * Math.Exp(r * r)))
            .WithInitialDensity(Densities.Gaussian(0.3));
        Assert.Equal(0, wild.Run(0).Statistics.MeshEvaluations);
        Check.Refused(() => wild.WithSummation(SummationMethod.Mesh).Run(0), "grows so fast");
    }

    [Fact]
    public void AnOutlierKeepsAutoOffTheMeshAndAForcedMeshIsRefused()
    {
        Simulation simulation = Check.Newtonian(2, 0.012).WithTolerance(1e-4);
        Assert.Equal(1, simulation.Run(0).Statistics.MeshEvaluations);
        Assert.Equal(0, simulation.WithTracers([1e4], [1e4]).Run(0).Statistics.MeshEvaluations);
        Check.Refused(
            () => simulation.WithTracers([1e4], [1e4]).WithSummation(SummationMethod.Mesh).Run(1),
            "needs a mesh of",
            " × ",
            "GB"
        );
        Check.Refused(
            () => simulation.WithoutMollifier().WithSummation(SummationMethod.Mesh).Run(1),
            "needs a mollifier"
        );
        Check.Refused(
            () => simulation.WithSummation(SummationMethod.Mesh, 1e-15),
            "tolerance is 1e-15"
        );
        Check.Refused(
            () =>
                simulation
                    .WithMollifier(Mollifiers.Custom(2, r => 1 - r, 1))
                    .WithSummation(SummationMethod.Mesh)
                    .Run(1),
            "no mesh reaches"
        );
    }
}
