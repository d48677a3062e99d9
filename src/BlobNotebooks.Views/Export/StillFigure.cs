using System.Text.Json.Nodes;
using Plotly.NET;

namespace BlobNotebooks.Views;

/// <summary>A chart made fit for print.</summary>
internal static class StillFigure
{
    /// <summary>
    /// The figure of <see cref="ChartJson"/> with no controls, and with as little WebGL as can be,
    /// since that gives pixels.
    /// </summary>
    public static string Of(GenericChart chart)
    {
        var figure = JsonNode.Parse(ChartJson.Of(chart))!.AsObject();
        figure.Remove("frames");
        figure["layout"]!.AsObject().Remove("sliders");
        figure["layout"]!.AsObject().Remove("updatemenus");
        foreach (var trace in figure["data"]!.AsArray())
        {
            string? type = (string?)trace!["type"];
            if (type is "scattergl" or "scatterpolargl")
                trace["type"] = type[..^"gl".Length];
        }

        // 3-D scenes have no vector form, so they get the finest pixels that plotly.js allows.
        figure["config"]!["plotGlPixelRatio"] = 4;
        return figure.ToJsonString();
    }
}
