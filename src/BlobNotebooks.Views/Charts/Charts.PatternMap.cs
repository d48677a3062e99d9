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
    )
    {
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
            GenericChart chart = Plane([cloud, key], (horizontal, vertical))
                .Noted(Remarks.OnPositions(state), Thinning.Remark(shown, state));
            panels.Add(new(rows.IndexOf(y) * columns.Count + columns.IndexOf(x), chart, ""));
        }

        return grid.Arrange(panels);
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
