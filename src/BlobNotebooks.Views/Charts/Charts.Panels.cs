using Plotly.NET;
using static BlobNotebooks.Views.Style;

namespace BlobNotebooks.Views;

public static partial class Charts
{
    /// <summary>
    /// Any charts of this class as the titled panels of one figure, row by row.
    /// Legend entries that repeat are shown once, and a vertical axis that all panels share is labelled once a row.
    /// </summary>
    public static GenericChart Panels(int columns, params IEnumerable<(string Title, GenericChart Chart)> panels)
    {
        (string Title, GenericChart Chart)[] all = AtLeastOne(panels, nameof(panels));
        columns = Math.Min(Require.AtLeast(columns, 1), all.Length);
        Layout[] layouts = [.. all.Select(panel => GenericChart.getLayout(panel.Chart ?? throw new ArgumentNullException(nameof(panels), "A panel has no chart.")))];
        if (layouts.Any(layout => layout.Get("sliders") is not null || layout.Get(PanelGrid.Mark) is not null))
            throw new ArgumentException("An animation, or a figure that has panels already, cannot be a panel.", nameof(panels));

        bool isSpatial = layouts.All(layout => layout.Get("scene") is not null);
        bool isSquare = layouts.Any(layout => layout.Get("yaxis", "scaleanchor") is not null);
        bool sharesTitle = layouts.All(layout => Equals(layout.Get("yaxis", "title", "text"), layouts[0].Get("yaxis", "title", "text")));
        bool sharesScale = sharesTitle && layouts.All(layout => Equals(layout.Get("yaxis", "type"), layouts[0].Get("yaxis", "type"))
            && layout.Get("yaxis", "range") is double[] range && layouts[0].Get("yaxis", "range") is double[] first && range.SequenceEqual(first));
        double bar = all.Any(panel => GenericChart.getTraces(panel.Chart).Any(PanelGrid.HasColourBar)) ? 50 : 0;
        double left = isSpatial ? 0 : 70, right = isSpatial ? 0 : 18 + bar, gap = isSpatial ? 0 : bar + (sharesScale ? 26 : sharesTitle ? 52 : 82);
        double width = Math.Clamp((FullWidth - left - right + gap) / columns - gap, 100, 520);
        var grid = new PanelGrid(
            columns,
            (all.Length + columns - 1) / columns,
            (width, isSpatial ? 0.88 * width : isSquare ? width : Math.Max(0.8 * width, 220)),
            gap: (gap, isSpatial ? 35 : 85),
            margin: (left, 35, right, isSpatial ? 10 : 55));
        foreach ((int k, (string title, GenericChart chart)) in all.Index())
            grid.Add(k, chart, Label(title), hasTitle: !sharesTitle || k % columns == 0, hasLabels: !sharesScale || k % columns == 0);
        return grid.ToChart();
    }
}
