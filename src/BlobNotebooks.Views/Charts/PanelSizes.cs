using Plotly.NET;

namespace BlobNotebooks.Views;

/// <summary>
/// Chooses the sizes of a figure's panels, in pixels, from what the panels share.
/// </summary>
internal static class PanelSizes
{
    private const double NumbersRoom = 52;
    private const double AxisTitleRoom = 30;
    private const double BareGap = 26;
    private const double RowTitleRoom = 30;
    private const double ForeignBarRoom = 90;
    private const double NarrowestFrame = 100;
    private const double WidestFrame = 520;
    private const double ReadableScene = 320;

    /// <summary>The charts as one figure. The titles are those of the first panels.</summary>
    public static GenericChart Arranged(
        GenericChart[] charts,
        int columns,
        string[] titles,
        string[] rowTitles
    )
    {
        // In a grid, each row may have a vertical axis of its own.
        Layout[] layouts = [.. charts.Select(GenericChart.getLayout)];
        Layout[][] groups = rowTitles.Length > 0 ? [.. layouts.Chunk(columns)] : [layouts];
        bool sharesTitle = groups.All(group => AllAlike(group, "title", "text"));
        bool sharesScale = sharesTitle && groups.All(HaveOneVerticalScale);

        var panels = new List<Panel>();
        foreach ((int k, GenericChart chart) in charts.Index())
        {
            bool beginsRow = k % columns == 0;
            bool hasAxisTitle = beginsRow || !sharesTitle;
            bool hasTickLabels = beginsRow || !sharesScale;
            string title = titles.ElementAtOrDefault(k) ?? "";
            panels.Add(new(k, chart, title, hasAxisTitle, hasTickLabels));
        }

        PanelGrid grid = GridFor(charts, columns, rowTitles, LabelsRoom(sharesTitle, sharesScale));
        return PanelRecipe.Attach(grid.Arrange(panels), charts, others =>
            Arranged(others, columns, titles, rowTitles)
        );
    }

    private static double LabelsRoom(bool sharesTitle, bool sharesScale)
    {
        if (sharesScale)
            return BareGap;
        return sharesTitle ? NumbersRoom : NumbersRoom + AxisTitleRoom;
    }

    private static PanelGrid GridFor(
        GenericChart[] charts,
        int columns,
        string[] rowTitles,
        double labelsRoom
    )
    {
        IEnumerable<Trace> traces = charts.SelectMany(chart => chart.AllTraces());
        IEnumerable<Trace> barred = traces.Where(trace => ColourScale.BarOwner(trace) is not null);
        ColourScale?[] scales = [.. barred.Select(ColourScale.Of)];
        bool hasOneBar = scales is [not null, _, ..] && scales.Distinct().Count() == 1;
        double bar = scales.Select(scale => scale?.Room ?? ForeignBarRoom).DefaultIfEmpty().Max();

        Layout[] planes = [.. charts.Select(GenericChart.getLayout).Where(IsPlane)];
        bool hasPlanes = planes.Length > 0;
        bool hasScenes = planes.Length < charts.Length;
        bool isGrid = rowTitles.Length > 0;
        double ownBar = hasOneBar ? 0 : bar;
        double gap = hasPlanes ? labelsRoom + ownBar : 0;
        double left = hasPlanes ? 70 : 0;
        double right = hasPlanes ? Math.Max(18, bar + 4) : 0;
        double room = Style.FullWidth - left - right - (isGrid ? RowTitleRoom : 0);
        double width = Math.Clamp((room + gap) / columns - gap, NarrowestFrame, WidestFrame);
        if (isGrid && hasScenes)
            width = Math.Max(width, ReadableScene - Math.Min(gap, left));

        bool isSquare = planes.Any(layout => layout.Get("yaxis", "scaleanchor") is not null);
        double height = isSquare ? width : Math.Max(0.8 * width, 220);
        return new(columns, (width, height), (gap, PanelGrid.AxisRoom + 5), (left, right))
        {
            RowTitles = rowTitles,
            HasOneBar = hasOneBar,
        };
    }

    private static bool IsPlane(Layout layout) => layout.Get("scene") is null;

    private static bool AllAlike(Layout[] layouts, params string[] attributeOfVerticalAxis) =>
        layouts.DistinctBy(layout => layout.Get("yaxis", attributeOfVerticalAxis)).Count() == 1;

    private static bool HaveOneVerticalScale(Layout[] layouts)
    {
        if (!layouts.Any(IsPlane))
            return true;
        if (layouts[0].Get("yaxis", "range") is not double[] first)
            return false;
        bool HasSameRange(Layout layout) =>
            layout.Get("yaxis", "range") is double[] range && range.SequenceEqual(first);
        return AllAlike(layouts, "type") && layouts.All(HasSameRange);
    }
}
