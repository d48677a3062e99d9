using System.Numerics;
using System.Text.Json.Nodes;

namespace BlobNotebooks.Views.Tests;

public class StreamlineTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(-Math.PI / 4)]
    [InlineData(-Math.PI / 2)]
    public void ATurnedContractionHasLogarithmicSpirals(double angle)
    {
        // The velocity is −M e^(iθ) z, so Im(e^(−iθ) log z) is constant along a streamline.
        Complex turn = Complex.FromPolarCoordinates(1, angle);
        Snapshot start = Samples.Contracting(2, 0.2).WithRotation(angle).Run(0).Final;

        JsonNode traces = Charts.Streamlines(start).Json()["data"]!;

        Complex[] points = PointsOf(traces[0]!);
        Complex[] arrows = PointsOf(traces[1]!);
        Complex[] steps =
        [
            .. points
                .Zip(points.Skip(1), (a, b) => Complex.Log(b / a) / turn)
                .Where(Complex.IsFinite),
        ];
        Assert.True(steps.Length > 1000 && arrows.Length > 10);
        Assert.All(steps, step => Assert.True(step.Real < 0 && Math.Abs(step.Imaginary) < 1e-3));
        foreach (
            (Complex place, double degrees) in arrows.Zip(traces[1]!["marker"]!["angle"].Numbers())
        )
        {
            (double east, double north) = double.SinCosPi(degrees / 180);
            Assert.Equal(0, (new Complex(east, north) / (-turn * place)).Phase, 0.05);
        }
    }

    [Fact]
    public void TheLinesOfASaddleAreHyperbolasThatNeitherCrowdNorLeaveHoles()
    {
        const int Count = 21;
        const double Spacing = 0.08;
        var centre = new Complex(0.45, 0.52);
        Complex[] lattice =
        [
            .. Enumerable
                .Range(0, Count * Count)
                .Select(k => new Complex(k % Count, k / Count) / (Count - 1)),
        ];

        List<Complex[]> lines = new StreamlineTracer(
            [.. lattice.Select(z => Complex.Conjugate(z - centre))],
            Count,
            Spacing
        ).Trace();

        double Level(Complex z) => (z - centre).Real * (z - centre).Imaginary;
        Assert.All(lines, line => Assert.True(line.Max(Level) - line.Min(Level) < 1e-6));
        double Distance(Complex z, IEnumerable<Complex[]> others) =>
            others.Min(line => line.Min(p => (p - z).Magnitude));
        Assert.All(lattice, z => Assert.True(Distance(z, lines) < 1.5 * Spacing));
        Assert.All(lines, line =>
            Assert.True(line.Min(z => Distance(z, lines.Except([line]))) >= Spacing / 2)
        );
    }

    [Fact]
    public void ASliceShowsTheVelocityInItsOwnPlane()
    {
        // Everything moves straight towards the centre of mass, (0, 1, 2).
        Snapshot ball = Samples
            .Contracting(3, 0.25)
            .WithInitialDensity(Densities.Polynomial(2).Shifted(0, 1, 2))
            .Run(0)
            .Final;

        Complex[] points = PointsOf(
            Charts.Streamlines(ball, slice: Slice.X(0.5)).Json()["data"]![0]!
        );

        var centre = new Complex(1, 2);
        Complex[] ratios =
        [
            .. points
                .Zip(points.Skip(1), (a, b) => (b - centre) / (a - centre))
                .Where(Complex.IsFinite),
        ];
        Assert.NotEmpty(ratios);
        Assert.All(ratios, ratio =>
            Assert.True(ratio.Magnitude < 1 && Math.Abs(ratio.Phase) < 1e-3)
        );
    }

    [Fact]
    public void AFlowAtRestHasNoLinesAndALineHasNoStreamlines()
    {
        Assert.Empty(new StreamlineTracer(new Complex[4], 2, 0.1).Trace());
        Assert.ThrowsAny<ArgumentException>(() => Charts.Streamlines(Samples.Stopped.At(0)));
    }

    private static Complex[] PointsOf(JsonNode trace) =>
        [.. trace["x"].Numbers().Zip(trace["y"].Numbers(), (x, y) => new Complex(x, y))];
}
