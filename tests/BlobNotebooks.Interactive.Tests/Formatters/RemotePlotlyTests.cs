using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Formatting;
using Plotly.NET.CSharp;

namespace BlobNotebooks.Interactive.Tests;

public sealed class RemotePlotlyTests : IDisposable
{
    // Of plotly.min.js in the npm package plotly.js-dist-min 2.28.0, by sha384sum.
    private const string PublishedHash =
        "e776c5c23dc05f2ac5ccfcaa5d6239ad9bae11adc66d67ae2e6802d385ea9a213b09a8abb2440c3ef71d5e1f8e2ee8ab";

    private readonly string? usersSetting = Environment.GetEnvironmentVariable(
        RemotePlotly.Setting
    );
    private readonly CompositeKernel kernel = [];

    public RemotePlotlyTests() => NotebookExtension.Load(kernel);

    public void Dispose()
    {
        Environment.SetEnvironmentVariable(RemotePlotly.Setting, usersSetting);
        kernel.Dispose();
    }

    [Fact]
    public void ByDefaultAChartNamesThePublishedFileAndItsHash()
    {
        string html = ChartWith(setting: null);

        Assert.Contains("/plotly.js-dist-min@2.28.0/plotly.min.js", html);
        Assert.Contains(
            "sha384-" + Convert.ToBase64String(Convert.FromHexString(PublishedHash)),
            html
        );
    }

    [Theory]
    [InlineData("off")]
    [InlineData(" OFF ")]
    public void TurnedOffItFetchesNothing(string setting) =>
        Assert.DoesNotMatch("fetch|http", ChartWith(setting));

    [Fact]
    public void AChartOfAReportFetchesNothing()
    {
        NotebookExtension.Attach(kernel);

        Assert.DoesNotMatch("fetch|http|notebook", ChartWith(setting: null));
    }

    [Fact]
    public void AnAddressStaysText()
    {
        string html = ChartWith("http://127.0.0.1/\");alert(1)//</script>$1");

        Assert.Equal(2, html.AsSpan().Count("</script>"));
        Assert.DoesNotContain("\");alert", html);
        Assert.DoesNotContain("https:", html);
    }

    [Theory]
    [InlineData("no")]
    [InlineData("/home/me/plotly.min.js")]
    [InlineData("javascript:alert(1)")]
    public void ASettingThatIsNoAddressIsNamed(string setting)
    {
        var error = Assert.Throws<InvalidOperationException>(() => RemotePlotly.Address(setting));

        Assert.StartsWith($"BLOB_PLOTLY_URL is \"{setting}\"", error.Message);
    }

    private static string ChartWith(string? setting)
    {
        Environment.SetEnvironmentVariable(RemotePlotly.Setting, setting);
        return Chart.Line<int, int, string>([1, 2], [3, 4]).ToDisplayString("text/html");
    }
}
