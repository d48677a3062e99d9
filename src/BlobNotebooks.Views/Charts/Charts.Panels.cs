using Plotly.NET;
using static BlobNotebooks.Views.Style;

namespace BlobNotebooks.Views;

public static partial class Charts
{
    /// <summary>
    /// Any charts of this class as the titled panels of one figure, row by row. They share a legend
    /// if it is true of them all, and a colour bar if their scales are the same. A vertical axis
    /// that all panels share is labelled once a row.
    /// </summary>
    public static GenericChart Panels(
        int columns,
        params IEnumerable<(string Title, GenericChart Chart)> panels
    )
    {
        (string Title, GenericChart Chart)[] all = AtLeastOne(panels, nameof(panels));
        columns = Math.Min(Require.AtLeast(columns, 1), all.Length);
        string[] titles = [.. all.Select(panel => Label(panel.Title ?? ""))];
        GenericChart[] charts = [.. all.Select(panel => FitForPanel(panel.Chart, nameof(panels)))];
        return Arranged(charts, columns, titles, rowTitles: []);
    }

    /// <summary>
    /// Panels with a title for each row and each column. If it has 3-D scenes, the figure grows as
    /// wide as they need to be read.
    /// </summary>
    /// <param name="rowTitles">The titles of the rows, from the top.</param>
    /// <param name="columnTitles">The titles of the columns, from the left.</param>
    /// <param name="chart">The chart for a row and a column, both counted from 0.</param>
    public static GenericChart Grid(
        IEnumerable<string> rowTitles,
        IEnumerable<string> columnTitles,
        Func<int, int, GenericChart> chart
    )
    {
        ArgumentNullException.ThrowIfNull(chart);
        string[] rows =
        [
            .. AtLeastOne(rowTitles, nameof(rowTitles)).Select(title => Label(title ?? "")),
        ];
        string[] columns =
        [
            .. AtLeastOne(columnTitles, nameof(columnTitles)).Select(title => Label(title ?? "")),
        ];
        GenericChart[] charts =
        [
            .. from row in Enumerable.Range(0, rows.Length)
            from column in Enumerable.Range(0, columns.Length)
            select FitForPanel(chart(row, column), nameof(chart)),
        ];
        return Arranged(charts, columns.Length, columns, rows);
    }

    private static GenericChart FitForPanel(GenericChart? chart, string name)
    {
        if (chart is null)
            throw new ArgumentNullException(name, "A panel has no chart.");
        if (
            GenericChart.getLayout(chart).Get("sliders") is not null
            || PanelRecipe.HasPanels(chart)
        )
        {
            throw new ArgumentException(
                "An animation, or a figure that has panels already, cannot be a panel.",
                name
            );
        }

        return chart;
    }

    // Chooses the sizes, in pixels. The titles are those of the first panels.
    private static GenericChart Arranged(
        GenericChart[] charts,
        int columns,
        string[] titles,
        string[] rowTitles
    )
    {
        const double NumbersRoom = 52;
        const double AxisTitleRoom = 30;
        const double BareGap = 26;
        const double RowTitleRoom = 30;
        const double NarrowestFrame = 100;
        const double WidestFrame = 520;
        const double ReadableScene = 320;

        Layout[] planes =
        [
            .. charts.Select(GenericChart.getLayout).Where(layout => layout.Get("scene") is null),
        ];
        bool isGrid = rowTitles.Length > 0;

        // In a grid, each row may have a vertical axis of its own.
        Layout[][] groups = isGrid
            ? [.. charts.Select(GenericChart.getLayout).Chunk(columns)]
            :
            [
                [.. charts.Select(GenericChart.getLayout)],
            ];
        bool sharesTitle = groups.All(group => AllAlike(group, "title", "text"));
        bool sharesScale = sharesTitle && groups.All(HaveOneVerticalScale);

        Trace[] barred =
        [
            .. charts
                .SelectMany(chart => chart.AllTraces())
                .Where(trace => ColourScale.BarOwner(trace) is not null),
        ];
        ColourScale?[] scales = [.. barred.Select(ColourScale.Of)];
        bool hasOneBar = scales is [not null, _, ..] && scales.Distinct().Count() == 1;
        double bar = scales.Select(scale => scale?.Room ?? 90).DefaultIfEmpty().Max();

        double labels =
            sharesScale ? BareGap
            : sharesTitle ? NumbersRoom
            : NumbersRoom + AxisTitleRoom;
        double gap = planes.Length == 0 ? 0 : labels + (hasOneBar ? 0 : bar);
        double left = planes.Length == 0 ? 0 : 70;
        double right = planes.Length == 0 ? 0 : Math.Max(18, bar + 4);
        double room = FullWidth - left - right - (isGrid ? RowTitleRoom : 0);
        double width = Math.Clamp((room + gap) / columns - gap, NarrowestFrame, WidestFrame);
        if (isGrid && planes.Length < charts.Length)
            width = Math.Max(width, ReadableScene - Math.Min(gap, left));

        bool isSquare = planes.Any(layout => layout.Get("yaxis", "scaleanchor") is not null);
        double height = isSquare ? width : Math.Max(0.8 * width, 220);
        var grid = new PanelGrid(
            columns,
            (width, height),
            (gap, PanelGrid.AxisRoom + 5),
            (left, right)
        )
        {
            RowTitles = rowTitles,
            HasOneBar = hasOneBar,
        };
        Panel[] panels =
        [
            .. charts.Select(
                (chart, k) =>
                    new Panel(
                        k,
                        chart,
                        titles.ElementAtOrDefault(k) ?? "",
                        HasAxisTitle: !sharesTitle || k % columns == 0,
                        HasTickLabels: !sharesScale || k % columns == 0
                    )
            ),
        ];
        return PanelRecipe.Attach(grid.Arrange(panels), charts, others =>
            Arranged(others, columns, titles, rowTitles)
        );
    }

    private static bool AllAlike(Layout[] layouts, params string[] attributeOfVerticalAxis) =>
        layouts.DistinctBy(layout => layout.Get("yaxis", attributeOfVerticalAxis)).Count() == 1;

    private static bool HaveOneVerticalScale(Layout[] layouts)
    {
        if (layouts.All(layout => layout.Get("scene") is not null))
            return true;
        return AllAlike(layouts, "type")
            && layouts[0].Get("yaxis", "range") is double[] first
            && layouts.All(layout =>
                layout.Get("yaxis", "range") is double[] range && range.SequenceEqual(first)
            );
    }
}
