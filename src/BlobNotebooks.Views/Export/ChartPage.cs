using System.Net;
using Giraffe.ViewEngine;
using Plotly.NET;

namespace BlobNotebooks.Views;

/// <summary>A page that holds one chart and all that it needs.</summary>
/// <remarks>
/// Plotly.NET's own page fetches plotly.js, drops frames and leaves labels unescaped.
/// </remarks>
internal static class ChartPage
{
    private const string Advice = "This chart is not drawn yet. It needs JavaScript.";

    public static string Of(GenericChart chart, string title) =>
        $"""
            <!DOCTYPE html>
            <html>
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{WebUtility.HtmlEncode(title)}</title>
            <!--
            {PlotlyScript.Notices}
            -->
            {PlotlyScript.Loader}
            </head>
            <body>
            {PlotlyScript.Draw(chart, Guid.Empty, Advice)}
            {DescriptionOf(chart)}
            </body>
            </html>

            """;

    private static string DescriptionOf(GenericChart chart)
    {
        DisplayOptions options = GenericChart.getDisplayOptions(chart);
        return RenderView.AsString.htmlNodes(DisplayOptions.getChartDescription(options));
    }
}
