using Plotly.NET;
using static BlobNotebooks.Views.Style;

namespace BlobNotebooks.Views;

public static partial class Charts
{
    /// <summary>
    /// The particles of a snapshot, on equal axes; in 1-D, their masses against x. Large clouds are
    /// thinned where points overlap.
    /// </summary>
    public static GenericChart Positions(Snapshot snapshot)
    {
        ArgumentNullException.ThrowIfNull(snapshot);
        int[] shown = Thinning.Visible(Drawn(snapshot).Position, Thinning.MostPoints);
        return Framed(Cloud(Drawn(snapshot), shown), [snapshot])
            .Noted(Remarks.OnPositions(snapshot), Thinning.Remark(shown, snapshot));
    }

    /// <summary>
    /// Two-dimensional runs side by side: a row for each named run and a column for each time, all
    /// on the same equal axes.
    /// </summary>
    public static GenericChart Patterns(
        IEnumerable<double> times,
        params IEnumerable<(string Name, Solution Solution)> runs
    )
    {
        double[] columns = AtLeastOne(times, nameof(times));
        (string Name, Solution Solution)[] rows = AtLeastOne(runs, nameof(runs));
        Snapshot[] all = [.. rows.SelectMany(run => columns.Select(run.Solution.At))];
        Array.ForEach(all, RequirePlane);
        double[][] ranges = Thinning.Cube(all);
        double size = Math.Clamp((FullWidth - 77.0) / columns.Length, 90, 260);
        var grid = new PanelGrid(
            columns.Length,
            Cell: (size - 22, size - 22),
            Gap: (22, 22),
            Margin: (84, 15)
        );
        var panels = new List<Panel>();
        foreach ((int k, Snapshot snapshot) in all.Index())
        {
            (int row, int column) = Math.DivRem(k, columns.Length);
            int[] shown = Thinning.Visible(
                snapshot.Position,
                Math.Max(2000, 3 * Thinning.MostPoints / all.Length)
            );
            Trace cloud = Cloud(snapshot, shown).Set(new { marker = new { color = Colour(row) } });
            (var x, var y) = EqualAxes(ranges);
            x.Set(
                new
                {
                    showticklabels = row == rows.Length - 1,
                    title = new { text = row == rows.Length - 1 ? Italic("x") : "" },
                }
            );
            y.Set(
                new
                {
                    showticklabels = column == 0,
                    title = new
                    {
                        text = column == 0 ? $"{Label(rows[row].Name)}<br>{Italic("y")}" : "",
                    },
                }
            );
            GenericChart chart = Plane([cloud], (x, y))
                .Noted(Remarks.OnPositions(snapshot), Thinning.Remark(shown, snapshot));
            panels.Add(new(k, chart, row == 0 ? TimeLabel(snapshot.Time) : ""));
        }

        return grid.Arrange(panels);
    }

    private static FlowState Drawn(Snapshot snapshot) =>
        snapshot.Dimension == 1
            ? new FlowState(snapshot.Time, new([snapshot.Position[0], snapshot.Mass]))
            : snapshot;

    private static GenericChart Framed(Trace cloud, Snapshot[] snapshots) =>
        snapshots[0].Dimension switch
        {
            1 => Plane(
                [cloud],
                (
                    Axis(Italic("x")).Set(new { range = Thinning.Cube(snapshots)[0] }),
                    Axis("mass").Set(new { rangemode = "tozero" })
                )
            ),
            2 => Plane([cloud], EqualAxes(Thinning.Cube(snapshots)), 520, 515),
            _ => Space([cloud], "z", Thinning.Cube(snapshots)),
        };

    // Up to a few thousand points stay vector graphics; more need WebGL to stay quick.
    private static Trace Cloud(FlowState state, int[] shown)
    {
        IEnumerable<double> Along(int axis) => shown.Select(i => state.Position[axis][i]);

        // The markers of a thinned cloud cover their cells, or the gaps would draw a false pattern.
        double size =
            shown.Length < state.Count && state.Count > Thinning.MostPoints
                ? 5
                : MarkerSize(shown.Length);
        var attributes = new
        {
            mode = "markers",
            showlegend = false,
            marker = new { color = Colour(0), size = size * (state.Dimension == 3 ? 0.6 : 1) },
        };
        return state.Dimension == 3
            ? Scatter(Along(0), Along(1), Along(2), attributes)
            : Scatter(
                Along(0),
                Along(1),
                attributes,
                shown.Length > 6000 ? "scattergl" : "scatter"
            );
    }

    private static double MarkerSize(int count) => Math.Clamp(230 / Math.Sqrt(count + 600), 2.2, 7);
}
