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
        return PanelSizes.Arranged(charts, columns, titles, rowTitles: []);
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
        string[] rows = Labels(AtLeastOne(rowTitles, nameof(rowTitles)));
        string[] columns = Labels(AtLeastOne(columnTitles, nameof(columnTitles)));
        var charts = new List<GenericChart>();
        for (int row = 0; row < rows.Length; row++)
        {
            for (int column = 0; column < columns.Length; column++)
                charts.Add(FitForPanel(chart(row, column), nameof(chart)));
        }

        return PanelSizes.Arranged([.. charts], columns.Length, columns, rows);

        static string[] Labels(string[] titles) => [.. titles.Select(title => Label(title ?? ""))];
    }

    private static GenericChart FitForPanel(GenericChart? chart, string name)
    {
        if (chart is null)
            throw new ArgumentNullException(name, "A panel has no chart.");
        bool isAnimation = GenericChart.getLayout(chart).Get("sliders") is not null;
        if (isAnimation || PanelRecipe.HasPanels(chart))
        {
            throw new ArgumentException(
                "An animation, or a figure that has panels already, cannot be a panel.",
                name
            );
        }

        return chart;
    }
}
