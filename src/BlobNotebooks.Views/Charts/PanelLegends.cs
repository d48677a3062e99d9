using Plotly.NET;
using Plotly.NET.LayoutObjects;

namespace BlobNotebooks.Views;

/// <summary>Decides whether panels can share a legend, and fits a legend into a width.</summary>
internal static class PanelLegends
{
    private const double FontSize = 13;

    // What plotly.js adds to an entry's text: the sample and the gaps beside it, and the gaps
    // around.
    private const double SampleWidth = 46;
    private const double RowGap = 3;
    private const double Border = 10;

    /// <summary>
    /// Whether one legend is true of every panel: each name has one colour, and each colour means
    /// what it means in a single panel. A colour that a panel uses without a name has a meaning
    /// too.
    /// </summary>
    public static bool CanBeShared(IReadOnlyList<Trace[]> panels)
    {
        Trace[] entries = [.. panels.SelectMany(traces => traces).Where(IsEntry)];
        bool hasNameInTwoColours = entries
            .GroupBy(NameOf)
            .Any(alike => alike.DistinctBy(ColourOf).Count() > 1);
        if (hasNameInTwoColours)
            return false;
        foreach (IGrouping<string?, Trace> alike in entries.GroupBy(ColourOf))
        {
            // How many names each panel that uses this colour gives to it.
            var meanings = new List<int>();
            foreach (Trace[] panel in panels)
            {
                Trace[] coloured = Array.FindAll(panel, trace => ColourOf(trace) == alike.Key);
                if (coloured.Length > 0)
                    meanings.Add(coloured.Where(IsEntry).DistinctBy(NameOf).Count());
            }

            bool isUsedWithoutName = meanings.Min() == 0;
            bool onePanelHasAllNames = meanings.Max() >= alike.DistinctBy(NameOf).Count();
            if (isUsedWithoutName || !onePanelHasAllNames)
                return false;
        }

        return true;
    }

    /// <summary>
    /// Puts the traces' entries into one legend, each name once, and breaks long names into lines.
    /// The answer is null if there are no entries.
    /// </summary>
    /// <param name="traces">The traces, which are changed.</param>
    /// <param name="id">The legend's name in the layout, such as "legend2".</param>
    /// <param name="width">The room for it, in pixels.</param>
    /// <param name="isFullWidth">
    /// Whether that is the figure's width, at which plotly.js starts a new row.
    /// </param>
    public static FittedLegend? Fit(
        IEnumerable<Trace> traces,
        string id,
        double width,
        bool isFullWidth
    )
    {
        var seen = new HashSet<string>();
        var names = new List<string>();
        foreach (Trace trace in traces.Where(IsEntry))
        {
            string group = $"{id} {NameOf(trace)} {ColourOf(trace)}";
            string name = TextSize.Wrapped(NameOf(trace), FontSize, width - SampleWidth - Border);
            bool isFirst = seen.Add(group);
            trace.Set(
                new
                {
                    name,
                    legend = id,
                    legendgroup = group,
                    showlegend = isFirst,
                }
            );
            if (isFirst)
                names.Add(name);
        }

        if (names.Count == 0)
            return null;
        double[] widths = [.. names.Select(name => SampleWidth + TextSize.Width(name, FontSize))];
        bool fitsOneRow = widths.Sum() + Border <= width;
        int columnsIfWrapped = isFullWidth ? (int)((width - Border) / widths.Max()) : 1;
        int columns = fitsOneRow ? names.Count : columnsIfWrapped;
        double[] heights = [.. names.Select(name => TextSize.Height(name, FontSize) + RowGap)];
        double height =
            columns > 1
                ? Math.Ceiling(names.Count / (double)columns) * heights.Max()
                : heights.Sum();
        Legend legend = new Legend().Set(
            new
            {
                orientation = columns > 1 ? "h" : "v",
                xanchor = "center",
                yanchor = "top",
                yref = "paper",
                traceorder = "normal",
                font = new { size = FontSize },
            }
        );
        return new(id, legend, height + Border);
    }

    private static bool IsEntry(Trace trace) =>
        trace.Get("showlegend") is true && trace.Get("name") is string;

    private static string NameOf(Trace trace) => (string)trace.Get("name")!;

    private static string? ColourOf(Trace trace) =>
        trace.Get("line", "color") as string ?? trace.Get("marker", "color") as string;
}

/// <summary>
/// A legend that lacks only its place, with its name in the layout and its height in pixels.
/// </summary>
internal sealed record FittedLegend(string Id, Legend Legend, double Height);
