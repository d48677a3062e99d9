using Newtonsoft.Json;
using Newtonsoft.Json.Linq;
using Plotly.NET;

namespace BlobNotebooks.Views;

/// <summary>The one way in which a chart leaves .NET.</summary>
internal static class ChartJson
{
    /// <summary>
    /// The figure that Plotly.newPlot takes (data, layout, config, frames), safe inside a script
    /// element.
    /// </summary>
    public static string Of(GenericChart chart)
    {
        var serializer = JsonSerializer.Create(Globals.JSON_CONFIG);
        var layout = JObject.FromObject(GenericChart.getLayout(chart), serializer);

        // Plotly.NET has no place for the frames of an animation, so our charts carry them on the
        // layout.
        var frames = layout["frames"];
        layout.Remove("frames");

        serializer.StringEscapeHandling = StringEscapeHandling.EscapeHtml;
        using var text = new StringWriter(System.Globalization.CultureInfo.InvariantCulture);
        serializer.Serialize(
            text,
            new
            {
                data = GenericChart.getTraces(chart),
                layout,
                config = GenericChart.getConfig(chart),
                frames = frames ?? new JArray(),
            }
        );

        // Plotly.NET's converters write some strings raw. In JSON a '<' can only stand inside a
        // string.
        return text.ToString().Replace("<", "\\u003c", StringComparison.Ordinal);
    }
}
