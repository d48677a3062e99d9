using System.Text.Json.Nodes;
using Plotly.NET;

namespace BlobNotebooks.Views.Tests;

/// <summary>
/// What legends and grids say. That nothing overlaps is measured in a browser, in tests/jupyter.
/// </summary>
public class LegendTests
{
    [Fact]
    public void TheLegendOfAnyPanelIsTrueOfIt()
    {
        var random = new Random(1);
        string[] pool = ["a", "b", "c", ""];
        string[] SomeNames() => [.. pool.OrderBy(_ => random.Next()).Take(random.Next(1, 4))];
        for (int trial = 0; trial < 25; trial++)
        {
            string[][] panels =
            [
                .. Enumerable.Range(0, random.Next(1, 5)).Select(_ => SomeNames()),
            ];
            JsonNode[] traces =
            [
                .. Charts.Panels(2, panels.Select(names => ("", Named(names)))).Json()[
                    "data"
                ]!.AsArray()!,
            ];
            JsonNode[] entries = [.. traces.Where(trace => (bool)trace["showlegend"]!)];
            foreach (JsonNode trace in traces)
            {
                // A legend speaks for its own panel, or for all if one of its entries stands for
                // several.
                string legend = (string?)trace["legend"]
                    ?? "legend" + ((string)trace["xaxis"]!)[1..];
                string[] meanings =
                [
                    .. entries
                        .Where(entry =>
                            (string?)entry["legend"] == legend && ColourOf(entry) == ColourOf(trace)
                        )
                        .Select(entry => (string)entry["name"]!),
                ];
                Assert.Equal((string)trace["name"]! is not "" and var name ? [name] : [], meanings);
            }
        }
    }

    [Fact]
    public void AnUnnamedCloudIsNotTakenForAnEntryOfAnotherPanel()
    {
        JsonNode figure = Charts
            .Panels(2, ("", Charts.Positions(Samples.Disc.Final)), ("", Named("a")))
            .Json();
        double[] frame = figure["layout"]!["xaxis2"]!["domain"].Numbers();
        Assert.Equal(
            frame.Average(),
            (double)figure["layout"]![(string)figure["data"]![1]!["legend"]!]!["x"]!,
            1e-9
        );
    }

    [Fact]
    public void AGridPutsEachChartByItsTitles()
    {
        JsonNode figure = Charts
            .Grid(["top", "bottom"], ["left", "middle", "right"], (row, column) =>
                Named($"{row}{column}")
            )
            .Json();

        JsonNode layout = figure["layout"]!;
        JsonNode Title(string text) =>
            layout["annotations"]!.AsArray().Single(note => (string?)note!["text"] == text)!;
        JsonNode trace = figure["data"]!.AsArray().Single(one => (string?)one!["name"] == "12")!;
        string suffix = ((string)trace["xaxis"]!)[1..];
        Assert.Equal(
            layout["xaxis" + suffix]!["domain"].Numbers().Average(),
            (double)Title("right")["x"]!,
            1e-9
        );
        Assert.Equal(
            layout["yaxis" + suffix]!["domain"].Numbers().Average(),
            (double)Title("bottom")["y"]!,
            1e-9
        );
    }

    [Fact]
    public void AGridGrowsForItsScenes()
    {
        JsonNode layout = Charts
            .Grid([""], ["a", "b", "c", "d"], (_, _) => Charts.SpaceTime(Samples.Disc))
            .Json()["layout"]!;
        double[] domain = layout["scene4"]!["domain"]!["x"].Numbers();
        Assert.True((domain[1] - domain[0]) * (int)layout["width"]! > 300);
    }

    [Fact]
    public void SeveralRunsShareADensityChart()
    {
        Solution coarse = Samples.Line.Run(0.5);
        Solution fine = Samples.Line.WithSpacing(0.05).Run(0.5);

        JsonNode traces = Charts
            .Density(
                0.5,
                ReferenceSolutions.Exact(Samples.Line),
                ("coarse", coarse),
                ("fine", fine)
            )
            .Json()["data"]!;

        // At the centre the density is 1/(1 − t).
        Assert.Equal(2, traces[0]!["y"].Numbers().Max(), 1e-5);
        Assert.Equal("fine", (string?)traces[2]!["name"]);
        Samples.AssertClose(fine.Final.Density, traces[2]!["y"].Numbers());
        Assert.Throws<ArgumentException>(() =>
            Charts.Density(0.5, ("line", fine), ("disc", Samples.Disc))
        );
    }

    private static GenericChart Named(params string[] names) =>
        Charts.Lines("x", "y", names.Select(name => Series.Line(name, [0, 1], [0, 1])));

    private static string? ColourOf(JsonNode trace) => (string?)trace["line"]!["color"];
}
