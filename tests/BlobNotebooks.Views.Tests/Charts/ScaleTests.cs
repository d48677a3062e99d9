using System.Text.Json.Nodes;
using Plotly.NET.CSharp;
using GenericChart = Plotly.NET.GenericChart;

namespace BlobNotebooks.Views.Tests;

public class ScaleTests
{
    private static GenericChart Curve =>
        Charts.Lines("x", "y", Series.Line("a", [1, 2, 3, 4], [-1, 0, 0.1, 100]));

    [Fact]
    public void ValuesOfZeroOrLessAreLeftOutWithARemark()
    {
        GenericChart linear = Curve;
        GenericChart chart = linear.Logarithmic(y: true);

        Assert.Equal([double.NaN, double.NaN, 0.1, 100], chart.Json()["data"]![0]!["y"].Numbers());
        Assert.Contains("not drawn", Remarks.Of(chart), StringComparison.Ordinal);
        Assert.Equal("", Remarks.Of(linear.Logarithmic(x: true)));
        Assert.Equal(ChartJson.Of(Curve), ChartJson.Of(linear));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ZoomingAndTheLogarithmCommute(bool asPanels)
    {
        GenericChart chart = asPanels ? Charts.Panels(2, ("", Curve), ("", Curve)) : Curve;
        GenericChart[] orders =
        [
            chart.Zoomed(y: (0.01, 10)).Logarithmic(y: true),
            chart.Logarithmic(y: true).Zoomed(y: (0.01, 10)),
        ];

        Assert.All(orders, order =>
        {
            JsonNode axis = order.Json()["layout"]![asPanels ? "yaxis2" : "yaxis"]!;
            Assert.Equal("log", (string?)axis["type"]);
            Assert.Equal([-2, 1], axis["range"].Numbers());
        });
    }

    [Fact]
    public void ARangeFromZeroBeginsAtTheLeastPositiveValue() =>
        Assert.Equal(
            [-1, 3],
            Curve.Zoomed(y: (0, 1000)).Logarithmic(y: true).Json()["layout"]!["yaxis"]!
                ["range"]
                .Numbers()
        );

    [Fact]
    public void RestyledPanelsKeepTheirSize()
    {
        JsonNode layout = Charts
            .Panels(2, ("", Curve), ("", Curve))
            .WithSize(900, 333)
            .Logarithmic(x: true)
            .Json()["layout"]!;
        Assert.Equal(
            (900, 333, "log"),
            ((int)layout["width"]!, (int)layout["height"]!, (string?)layout["xaxis2"]!["type"])
        );
    }

    [Fact]
    public void ALogarithmWithNoMeaningIsRefused() =>
        Assert.All<Action>(
            [
                () => Curve.Logarithmic(),
                () => Curve.Zoomed(y: (-2, 0)).Logarithmic(y: true),
                () => Charts.Positions(Samples.Disc.Final).Logarithmic(x: true),
                () =>
                    Charts
                        .Panels(2, ("", Curve), ("", Charts.SpaceTime(Samples.Disc)))
                        .Logarithmic(y: true),
            ],
            call => Assert.Throws<ArgumentException>(call)
        );
}
