using System.Text.RegularExpressions;
using BlobNotebooks.Views;
using Plotly.NET;

namespace BlobNotebooks.Interactive;

/// <summary>
/// Shows a chart in the markup of Plotly.NET.Interactive, with scripts of our own.
/// </summary>
internal static partial class ChartFormatter
{
    private const string AdviceInNotebook =
        "This chart is not drawn yet. "
        + "If it stays so, trust the notebook, so that its scripts may run. "
        + "Then scroll to the first code cell, or run that cell again: "
        + "its output holds plotly.js, which draws the charts.";

    private const string AdviceInReport =
        "This chart is not drawn yet. "
        + "It needs JavaScript, and the other files of this page's folder.";

    public static void Register(Func<object, string> toHtml)
    {
        // Plotly.NET.Interactive claims GenericChart, perhaps after us. The two cases are more
        // specific, so they win.
        foreach (var type in new[] { typeof(GenericChart.Chart), typeof(GenericChart.MultiChart) })
            ValueFormatters.Register(type, toHtml, _ => "Chart");
    }

    /// <summary>A chart that can draw alone: it fetches plotly.js if its page has none.</summary>
    public static string ForNotebook(object chart) =>
        ToHtml((GenericChart)chart, AdviceInNotebook, RemotePlotly.Script);

    /// <summary>A chart for a page that brings plotly.js. It holds no address.</summary>
    public static string ForReport(object chart) =>
        ToHtml((GenericChart)chart, AdviceInReport, _ => "");

    private static string ToHtml(
        GenericChart chart,
        string advice,
        Func<Guid, string> fetchingScript
    )
    {
        // Plotly.NET's script fetches plotly.js unchecked, drops frames and leaves labels
        // unescaped. So it is given no data, and then replaced.
        var options = DisplayOptions.combine(
            new DisplayOptions(),
            GenericChart.getDisplayOptions(chart)
        );
        var shell = GenericChart.NewMultiChart([], new Layout(), new Config(), options);
        string markup = Plotly.NET.Interactive.Formatters.toInteractiveHTML(shell);

        var element = Guid.Parse(ElementAndScript().Match(markup).Groups["id"].Value);
        string ours = PlotlyScript.Draw(chart, element, advice) + fetchingScript(element);
        return ElementAndScript().Replace(markup, _ => ours, 1);
    }

    [GeneratedRegex("<div id=\"(?<id>[^\"]+)\".*?</script>", RegexOptions.Singleline)]
    private static partial Regex ElementAndScript();
}
