using Plotly.NET;
using static BlobNotebooks.Views.Style;

namespace BlobNotebooks.Views;

public static partial class Charts
{
    /// <summary>
    /// Two-dimensional states over a plane of two parameters, with a panel for each pair of values,
    /// all on the same equal axes.
    /// </summary>
    /// <param name="across">The name of the parameter that grows to the right.</param>
    /// <param name="up">The name of the one that grows upwards.</param>
    /// <param name="states">
    /// Each state with its two values. States of one kind share a colour and a legend entry; an
    /// empty kind has no entry.
    /// </param>
    public static GenericChart PatternMap(
        string across,
        string up,
        IEnumerable<(double Across, double Up, Snapshot State, string Kind)> states
    ) => PatternMap(across, up, states, curves: []);

    /// <summary>
    /// The same map with curves in the plane of the parameters, such as a boundary of stability.
    /// The centre of a panel stands for its two values, and the scales are linear between centres.
    /// </summary>
    public static GenericChart PatternMap(
        string across,
        string up,
        IEnumerable<(double Across, double Up, Snapshot State, string Kind)> states,
        IEnumerable<Series> curves
    )
    {
        ArgumentNullException.ThrowIfNull(curves);
        ArgumentNullException.ThrowIfNull(across);
        ArgumentNullException.ThrowIfNull(up);
        (double Across, double Up, Snapshot State, string Kind)[] all = AtLeastOne(
            states,
            nameof(states)
        );
        Array.ForEach(all, one => RequirePlane(one.State));
        if (all.DistinctBy(one => (one.Across, one.Up)).Count() < all.Length)
        {
            throw new ArgumentException(
                "Two states have the same pair of values, but a panel shows only one.",
                nameof(states)
            );
        }

        List<double> columns = [.. all.Select(one => one.Across).Distinct().Order()];
        List<double> rows = [.. all.Select(one => one.Up).Distinct().OrderDescending()];
        List<string> kinds = [.. all.Select(one => one.Kind).Distinct()];
        double[][] ranges = Thinning.Cube([.. all.Select(one => one.State)]);
        double size = Math.Clamp((FullWidth - 87.0) / columns.Count, 70, 200);
        var grid = new PanelGrid(
            columns.Count,
            Cell: (size - 12, size - 12),
            Gap: (12, 12),
            Margin: (84, 15)
        );
        Series[] lines = [.. curves];
        if (lines.Length > 0 && Math.Min(columns.Count, rows.Count) < 2)
        {
            throw new ArgumentException(
                "A curve needs two values of each parameter, for its scales.",
                nameof(curves)
            );
        }

        // Each panel draws the whole of each curve in its own coordinates, and shows its part.
        double pitch = (ranges[0][1] - ranges[0][0]) * size / (size - 12);
        List<double> ascendingRows = [.. rows.Order()];
        double[] InPanel(double[] values, List<double> grid, double own, double[] range) =>
            [
                .. values.Select(value =>
                    range.Average() + pitch * (PlaceAmong(grid, value) - grid.IndexOf(own))
                ),
            ];
        IEnumerable<Trace> Curves(double x, double y) =>
            lines.Select(
                (line, k) =>
                    line.At(
                            InPanel(line.X, columns, x, ranges[0]),
                            InPanel(line.Y, ascendingRows, y, ranges[1])
                        )
                        .ToTrace(kinds.Count + k)
                        .Set(new { line = new { color = Ink, width = 1.5 }, hoverinfo = "skip" })
            );

        var panels = new List<Panel>();
        int most = Math.Max(2000, 3 * Thinning.MostPoints / all.Length);
        foreach ((double x, double y, Snapshot state, string kind) in all)
        {
            int[] shown = Thinning.Visible(state.Position, most);
            string colour = Colour(kinds.IndexOf(kind));
            var marker = new { color = colour, size = 1.2 * MarkerSize(shown.Length) };
            Trace cloud = Cloud(state, shown).Set(new { marker });
            Trace key = LegendEntry(kind, colour);

            bool isLowest = !all.Any(other => other.Across == x && other.Up < y);
            bool isFirst = !all.Any(other => other.Up == y && other.Across < x);
            (var horizontal, var vertical) = EqualAxes(ranges);
            horizontal.Set(ParameterLabel(across, x, isShown: isLowest));
            vertical.Set(ParameterLabel(up, y, isShown: isFirst));
            GenericChart chart = Plane([cloud, key, .. Curves(x, y)], (horizontal, vertical))
                .Noted(Remarks.OnPositions(state), Thinning.Remark(shown, state));
            panels.Add(new(rows.IndexOf(y) * columns.Count + columns.IndexOf(x), chart, ""));
        }

        return grid.Arrange(panels);
    }

    // The index that a value would have among ascending ones, with a fraction.
    private static double PlaceAmong(List<double> grid, double value)
    {
        int below = Math.Clamp(grid.FindLastIndex(node => node <= value), 0, grid.Count - 2);
        return below + (value - grid[below]) / (grid[below + 1] - grid[below]);
    }

    // A trace with no points, whose marker does not shrink with the panel.
    private static Trace LegendEntry(string kind, string colour)
    {
        var look = new
        {
            name = Label(kind),
            mode = "markers",
            showlegend = kind != "",
            marker = new { color = colour, size = 9 },
        };
        return Scatter([double.NaN], [double.NaN], look);
    }

    private static object ParameterLabel(string name, double value, bool isShown)
    {
        string symbol = name.Length == 1 ? Italic(Label(name)) : Label(name);
        return new
        {
            showticklabels = isShown,
            ticks = isShown ? "outside" : "",
            title = new { text = isShown ? $"{symbol} = {Text.Short(value)}" : "" },
        };
    }
}
