using System.Text.Json.Nodes;
using static BlobNotebooks.Views.Tests.Samples;

namespace BlobNotebooks.Views.Tests;

public class EquilibriumViewTests
{
    private static Equilibrium Blobs(int dimension) =>
        Contracting(dimension, 0.5).WithKernel(Kernels.PowerLaw(2, 0.5)).FindEquilibrium(1e-6);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void AnEquilibriumAndItsModesCanBeShown(int dimension)
    {
        Equilibrium found = Blobs(dimension);
        Snapshot state = found.State;
        Assert.NotEmpty(Charts.Positions(state).Json()["data"]!.AsArray());
        Assert.NotEmpty(Charts.DensityField(state).Json()["data"]!.AsArray());
        Assert.Equal(state.Count, state.ToDataFrame().Rows.Count);
        Assert.Contains("local minimum", Displays.ToHtml(found));

        GrowthSpectrum rates = state.GrowthRates(3);
        Assert.Contains(
            "rate ",
            Charts.Modes(rates).Json()["layout"]!["annotations"]!.ToJsonString()
        );
        Assert.Contains("growth rate", Displays.ToHtml(rates));
        AssertSameInEveryCulture(() => Displays.ToHtml(rates) + Displays.ToHtml(found) + rates);
        Assert.Throws<ArgumentOutOfRangeException>(() => Charts.Mode(rates, 3));
    }

    // The last mode of a pair changes its distance.
    [Fact]
    public void AModeIsDrawnAlongItsDisplacements()
    {
        GrowthSpectrum rates = Simulation
            .InDimension(2)
            .WithKernel(Kernels.PowerLaw(2, 0))
            .WithoutMollifier()
            .WithParticles(Particles.FromArrays([1, 1], [-1, 1], [0, 0]))
            .Run(0)
            .Final.GrowthRates(4);
        JsonNode chart = Charts.Mode(rates, 3).Json();
        double[] x = chart["data"]![2]!["x"].Numbers();
        Assert.Equal(0, x.Sum(), 1e-5);
        Assert.NotEqual(1, Math.Abs(x[0]), 0.1);
        Assert.All(chart["data"]![2]!["y"].Numbers(), y => Assert.Equal(0, y, 1e-5));
        Assert.Contains("not a steady state", chart["layout"]!.ToJsonString());
    }

    [Fact]
    public void ACurveOnAMapMeetsTheCentreOfThePanelWithItsValues()
    {
        Series curve = Series.Line("edge", [3, 2], [1, 5]);
        JsonNode map = Charts
            .PatternMap("a", "b", [(3, 1, Disc.Final, ""), (2, 5, Disc.Final, "")], [curve])
            .Json();
        double[] x = map["data"]![2]!["x"].Numbers();
        double[] y = map["data"]![2]!["y"].Numbers();
        Assert.Equal(0, double.Hypot(x[0], y[0]), 1e-5);
        Assert.True(x[1] < 0 && y[1] > 0);
        Assert.Throws<ArgumentException>(() =>
            Charts.PatternMap("a", "b", [(3, 1, Disc.Final, "")], [curve])
        );
    }
}
