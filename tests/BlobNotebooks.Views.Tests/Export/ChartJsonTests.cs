using System.Globalization;
using System.Text.Json.Nodes;
using Plotly.NET.CSharp;
using GenericChart = Plotly.NET.GenericChart;

namespace BlobNotebooks.Views.Tests;

public class ChartJsonTests
{
    private static GenericChart Line(string name) =>
        Chart.Line<double, double, string>([0.5, 1.5], [0.1 + 0.2, double.NaN], Name: name);

    [Theory]
    [InlineData("</script><script>alert(1)</script>")]
    [InlineData("<!--<script>")]
    [InlineData("a \"b\" \\< 'c' &amp; \u2028 δ")]
    public void LabelsSurviveAndCannotEndTheScript(string label)
    {
        string json = ChartJson.Of(
            Line(label).WithXAxisStyle<double, double, string>(TitleText: label)
        );

        Assert.DoesNotContain('<', json);
        var figure = JsonNode.Parse(json)!;
        Assert.Equal(label, (string?)figure["data"]![0]!["name"]);
        Assert.Equal(label, (string?)figure["layout"]!["xaxis"]!["title"]!["text"]);
    }

    [Fact]
    public void FramesMoveOutOfTheLayoutEveryTime()
    {
        var chart = Line("moving");
        GenericChart
            .getLayout(chart)
            .SetProperty(
                "frames",
                new[] { new { name = "t = 1", data = GenericChart.getTraces(Line("later")) } }
            );

        string json = ChartJson.Of(chart);

        var figure = JsonNode.Parse(json)!;
        Assert.Null(figure["layout"]!["frames"]);
        Assert.Equal("later", (string?)figure["frames"]![0]!["data"]![0]!["name"]);
        Assert.Equal(json, ChartJson.Of(chart));
    }

    [Fact]
    public void NumbersKeepEveryDigitInAnyCulture()
    {
        CultureInfo.CurrentCulture = new("de-DE");
        Assert.Contains(
            "[0.30000000000000004,\"NaN\"]",
            ChartJson.Of(Line("")),
            StringComparison.Ordinal
        );
    }
}
