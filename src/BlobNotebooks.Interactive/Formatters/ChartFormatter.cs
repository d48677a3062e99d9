using System.Text.RegularExpressions;
using BlobNotebooks.Views;
using Plotly.NET;

namespace BlobNotebooks.Interactive;

/// <summary>Shows a chart in the markup of Plotly.NET.Interactive, with a script that needs no network.</summary>
internal static partial class ChartFormatter
{
    public static void Register()
    {
        // Plotly.NET.Interactive claims GenericChart, perhaps after us. The two cases are more specific, so they win.
        foreach (var type in new[] { typeof(GenericChart.Chart), typeof(GenericChart.MultiChart) })
            ValueFormatters.Register(type, chart => ToHtml((GenericChart)chart), _ => "Chart");
    }

    public static string ToHtml(GenericChart chart)
    {
        // Its script fetches plotly.js, drops frames and leaves labels unescaped, so it is given no data and then replaced.
        var shell = GenericChart.NewMultiChart([], new Layout(), new Config(), DisplayOptions.combine(new DisplayOptions(), GenericChart.getDisplayOptions(chart)));
        string markup = Plotly.NET.Interactive.Formatters.toInteractiveHTML(shell);
        var element = Guid.Parse(ElementId().Match(markup).Groups[1].Value);
        return Script().Replace(markup, _ => PlotlyScript.Draw(chart, element), 1);
    }

    [GeneratedRegex("<div id=\"([^\"]+)\"")]
    private static partial Regex ElementId();

    [GeneratedRegex("<script.*?</script>", RegexOptions.Singleline)]
    private static partial Regex Script();
}
