using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Plotly.NET.CSharp;
using GenericChart = Plotly.NET.GenericChart;

namespace BlobNotebooks.Views.Tests;

/// <summary>What needs no browser. The pictures themselves are checked in tests/jupyter.</summary>
public sealed class ChartFilesTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("blob charts ");

    private static GenericChart Line =>
        Chart.Line<int, int, string>([1, 2], [3, 4], Name: Samples.Hostile);

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void APageHoldsItsChartAndFetchesNothing()
    {
        GenericChart chart = Charts.Animation(Samples.Disc);
        chart.Save(In("new/R&D.HTML"));

        string page = File.ReadAllText(In("new/R&D.HTML"));
        Assert.Contains(ChartJson.Of(chart), page, StringComparison.Ordinal);
        Assert.Contains(PlotlyScript.Loader, page, StringComparison.Ordinal);
        Assert.Contains("<title>R&amp;D</title>", page, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"<\w[^>]*\s(src|href)=", page);
    }

    [Fact]
    public void ALabelCannotEndAScript() =>
        Assert.Equal(2, Regex.Count(ChartPage.Of(Line, Samples.Hostile), "</script"));

    [Fact]
    public void TheSameChartGivesTheSamePage() =>
        Assert.Equal(ChartPage.Of(Line, "a"), ChartPage.Of(Line, "a"));

    [Theory]
    [InlineData("figure.eps", 1, ".pdf")]
    [InlineData("figure", 1, ".pdf")]
    [InlineData("figure.png", 0, "scale")]
    [InlineData("figure.png", double.NaN, "scale")]
    public void ABadRequestIsNamedAndLosesNothing(string name, double scale, string hint)
    {
        File.WriteAllText(In(name), "before");

        Assert.Contains(
            hint,
            Assert.ThrowsAny<ArgumentException>(() => Line.Save(In(name), scale)).Message,
            StringComparison.Ordinal
        );
        Assert.Equal("before", File.ReadAllText(Assert.Single(folder.GetFiles()).FullName));
    }

    [Fact]
    public void AStillHasNoControlsAndLeavesTheChartAsItWas()
    {
        GenericChart chart = Charts.Animation(Samples.Disc);

        var still = JsonNode.Parse(StillFigure.Of(chart))!;

        Assert.All(["sliders", "updatemenus"], control =>
            Assert.True(
                still["layout"]![control] is null && chart.Json()["layout"]![control] is not null
            )
        );
        Assert.True(JsonNode.DeepEquals(chart.Json()["data"], still["data"]));
    }

    [Fact]
    public void AStillDrawsWebGLPointsAsVectors() =>
        Assert.Equal(
            "scatter",
            (string?)
                JsonNode.Parse(
                    StillFigure.Of(Chart.Point<int, int, string>([1], [2], UseWebGL: true))
                )!["data"]![0]!["type"]
        );

    [Theory]
    [InlineData("no program")]
    [InlineData("#!/bin/sh\nexit 0")]
    [InlineData("#!/bin/sh\necho 'a library is missing' >&2; exit 127")]
    [InlineData("#!/bin/sh\nexec sleep 1000")]
    public async Task ABrokenOrSilentBrowserIsNamed(string program)
    {
        string path = Browser(program);

        var error = await Assert.ThrowsAsync<IOException>(() =>
            PictureRenderer.StartAsync(path, TimeSpan.FromSeconds(1))
        );

        Assert.Contains($"\"{path}\" did not start", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task ABrowserThatWritesMoreErrorsThanAPipeHoldsIsHeardToTheEnd()
    {
        string path = Browser("#!/bin/sh\nseq 30000 >&2; exit 1");

        var error = await Assert.ThrowsAsync<IOException>(() =>
            PictureRenderer.StartAsync(path, TimeSpan.FromMinutes(1))
        );

        // Windows runs no such script.
        string ending = OperatingSystem.IsWindows() ? "" : "29999\n30000";
        Assert.EndsWith(ending, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(@"D:\my tools\chrome.exe")]
    [InlineData(@"C:\Users\me\AppData\Local\Google\Chrome\Application\chrome.exe")]
    [InlineData(@"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe")]
    public void OnWindowsABrowserIsSoughtOnPathAndWhereInstallersPutIt(string place)
    {
        var variables = new Dictionary<string, string>
        {
            ["PATH"] = @"C:\Windows;""D:\my tools\"";",
            ["LOCALAPPDATA"] = @"C:\Users\me\AppData\Local",
            ["ProgramFiles(x86)"] = @"C:\Program Files (x86)",
        };
        Assert.Contains(place, InstalledBrowser.PlacesOnWindows(variables.GetValueOrDefault));
    }

    private string Browser(string program)
    {
        string path = In("browser");
        File.WriteAllText(path, program);
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        return path;
    }

    private string In(string name) => Path.Combine(folder.FullName, name);
}
