using System.Text.Json.Nodes;

namespace BlobNotebooks.Views.Tests;

/// <summary>What is drawn and displayed of a run that is not resolved.</summary>
public class LostDensityTests
{
    private static readonly Simulation Line = Simulation
        .InDimension(1)
        .WithSpacing(0.01)
        .WithTolerance(1e-5);
    private static readonly Solution Spread = Line.WithKernel(-Kernels.Newtonian())
        .WithInitialDensity(Densities.Polynomial(4))
        .Run(10);
    private static readonly Solution Stalled = Line.WithDiffusion(1)
        .WithInitialDensity(Densities.Gaussian(0.1))
        .Run(1);

    [Fact]
    public void WhereOnlyTheCarriedDensityIsLostTheSumOfBlobsIsDrawnAndIsRight()
    {
        // At the centre the density is 1/(1 + t).
        JsonNode chart = Charts.Density(Spread, null, 10).Json();
        Assert.EndsWith(
            "sum of blobs",
            (string)chart["data"]![0]!["name"]!,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "along trajectories is lost",
            (string)chart["layout"]!["annotations"]![0]!["text"]!,
            StringComparison.Ordinal
        );
        Assert.Equal(1.0 / 11, chart["data"]![0]!["y"].Numbers()[99], 0.001);
    }

    [Fact]
    public void ADensityOf1e33IsNotDrawn()
    {
        // The steady state has the density 0.376603 at its centre.
        Solution steady = Line.WithKernel(Kernels.PowerLaw(2, -0.5))
            .WithInitialDensity(Densities.Polynomial(1).WithMass(1))
            .Run(10);
        Assert.True(steady.Final.LargestDensity > 1e30);
        Assert.Equal(
            0.376603,
            Charts.Density(steady, null, 10).Json()["data"]![0]!["y"].Numbers()[99],
            0.004
        );
    }

    [Fact]
    public void TheMethodsOwnDensityCanStillBeAskedFor()
    {
        JsonNode chart = Charts.Density(Spread, DensityKind.AsComputed, null, 10).Json();
        Samples.AssertClose(Spread.Final.Density, chart["data"]![0]!["y"].Numbers());
        Assert.Contains(
            "estimated error",
            (string)chart["layout"]!["annotations"]![0]!["text"]!,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void WhereThePositionsAreLostEveryChartSaysSo()
    {
        Assert.Equal(
            Style.Faded,
            (string)Charts.Density(Stalled, null, 1).Json()["data"]![0]!["line"]!["color"]!
        );
        Assert.All(
            [
                Charts.Density(Stalled),
                Charts.Trajectories(Stalled),
                Charts.Positions(Stalled.Final),
                Charts.Animation(Stalled),
                Charts.OverTime("", s => s.Energy, ("", Stalled)),
            ],
            chart =>
                Assert.Contains(
                    "not resolved",
                    (string)chart.Json()["layout"]!["annotations"]![0]!["text"]!,
                    StringComparison.Ordinal
                )
        );
    }

    [Fact]
    public void DisplaysShowTheWarningOrThatThereIsNoEstimate()
    {
        Assert.Contains("with a warning", Displays.ToHtml(Stalled), StringComparison.Ordinal);
        Assert.Contains(
            "the positions cannot be trusted",
            Displays.ToHtml(Stalled),
            StringComparison.Ordinal
        );
        Assert.Contains("Not resolved", Displays.ToHtml(Spread.Final), StringComparison.Ordinal);
        Assert.Contains(
            "no estimate: the particle method",
            Displays.ToHtml(Samples.Stopped),
            StringComparison.Ordinal
        );
        Assert.DoesNotContain("warning", Displays.ToHtml(Samples.Disc), StringComparison.Ordinal);
    }

    [Fact]
    public void ACloudOfFemtometresFillsItsFrame()
    {
        const double Length = 1e-15;
        Snapshot start = Samples
            .Line.WithInitialDensity(Densities.Patch().Dilated(Length))
            .WithSpacing(0.1 * Length)
            .WithLengthScale(Length)
            .Run(0)
            .Final;
        Samples.AssertClose(
            [-1.12 * Length, 1.12 * Length],
            Charts.Positions(start).Json()["layout"]!["xaxis"]!["range"].Numbers()
        );
    }
}
