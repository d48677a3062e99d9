using System.Globalization;
using BlobNotebooks.Views;
using Microsoft.Data.Analysis;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Formatting;
using Plotly.NET.CSharp;

// Formatters and the run host belong to the process.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace BlobNotebooks.Interactive.Tests;

public sealed class FormatterTests : IDisposable
{
    private readonly CompositeKernel kernel = [];

    public FormatterTests() => NotebookExtension.Load(kernel);

    public void Dispose() => kernel.Dispose();

    [Fact]
    public void AListOfOursIsShownAsItselfAndNotItemByItem()
    {
        var claims = Claims.Check(Claim.Below("Small", "error", 1, 2));

        Assert.Equal(Displays.ToHtml(claims), claims.ToDisplayString("text/html"));
        Assert.Equal(claims.ToString(), claims.ToDisplayString("text/plain"));
    }

    [Fact]
    public void SubclassesAreShownAsTheirBase()
    {
        ValueFormatters.Register(typeof(Stream), _ => "<b>stream</b>", _ => "stream");

        Assert.Equal(
            ["<b>stream</b>", "stream"],
            FormattedValue.CreateManyFromObject(new MemoryStream()).Select(form => form.Value)
        );
    }

    [Fact]
    public async Task ChartsAreOursEvenIfPlotlysExtensionLoadsLater()
    {
        await ((IKernelExtension)new Plotly.NET.Interactive.FormatterKernelExtension()).OnLoadAsync(
            kernel
        );
        var line = Chart.Line<int, int, string>([1, 2], [3, 4], Name: "</script> $1");

        Assert.All([line, Chart.Combine([line, line])], chart =>
        {
            string html = chart.ToDisplayString("text/html");
            Assert.Contains(ChartJson.Of(chart), html, StringComparison.Ordinal);
            Assert.DoesNotContain("cdn.plot.ly", html, StringComparison.Ordinal);
            Assert.Equal(html.AsSpan().Count("<script>"), html.AsSpan().Count("</script>"));
        });
    }

    [Fact]
    public void ALongDataFrameShowsItsEndsInAnyCulture()
    {
        CultureInfo.CurrentCulture = new("de-DE");
        var frame = new DataFrame(
            new DoubleDataFrameColumn("x<y", Enumerable.Range(0, 100_000).Select(i => i + 0.5))
        );

        string[] lines = frame.ToDisplayString("text/plain").Split('\n');

        Assert.Equal(13, lines.Length);
        Assert.Equal(
            ["0\t0.5", "99999\t99999.5", "100,000 rows × 1 column"],
            [lines[1], lines[^2], lines[^1]]
        );
        Assert.Contains(
            ">x&lt;y</th>",
            frame.ToDisplayString("text/html"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void AShortDataFrameIsShownWholeWithItsGaps() =>
        Assert.Equal(
            "\torder\n0\t–\n1\t3.6\n2 rows × 1 column",
            new DataFrame(new DoubleDataFrameColumn("order", [null, 3.6])).ToDisplayString(
                "text/plain"
            )
        );
}
