using Plotly.NET;
using static BlobNotebooks.Views.Style;

namespace BlobNotebooks.Views;

public static partial class Charts
{
    /// <summary>The particles of a snapshot, on equal axes; in 1-D, their masses against x. Large clouds are thinned where points overlap.</summary>
    public static GenericChart Positions(Snapshot snapshot)
    {
        ArgumentNullException.ThrowIfNull(snapshot);
        int[] shown = Thinning.Visible(Drawn(snapshot).Position, Thinning.MostPoints);
        return Framed(Cloud(Drawn(snapshot), shown), [snapshot]).Noted(Thinning.Remark(shown, snapshot));
    }

    /// <summary>Two-dimensional runs side by side: a row for each named run and a column for each time, all on the same equal axes.</summary>
    public static GenericChart Patterns(IEnumerable<double> times, params IEnumerable<(string Name, Solution Solution)> runs)
    {
        double[] columns = AtLeastOne(times, nameof(times));
        (string Name, Solution Solution)[] rows = AtLeastOne(runs, nameof(runs));
        Snapshot[] all = [.. rows.SelectMany(run => columns.Select(run.Solution.At))];
        Array.ForEach(all, RequirePlane);
        double[][] ranges = Thinning.Cube(all);
        double size = Math.Min(260, 800.0 / columns.Length);
        var grid = new PanelGrid(columns.Length, rows.Length, (size - 14, size - 14), gap: (14, 14), margin: (90, 30, 15, 55));
        foreach ((int k, Snapshot snapshot) in all.Index())
        {
            (int row, int column) = Math.DivRem(k, columns.Length);
            int[] shown = Thinning.Visible(snapshot.Position, Math.Max(2000, 3 * Thinning.MostPoints / all.Length));
            Trace cloud = Cloud(snapshot, shown).Set(new { marker = new { color = Colour(row) } });
            (var x, var y) = EqualAxes(ranges);
            x.Set(new { showticklabels = row == rows.Length - 1, title = new { text = row == rows.Length - 1 ? Italic("x") : "" }, tickfont = new { size = 12 }, tickangle = 0, nticks = 5 });
            y.Set(new { showticklabels = column == 0, title = new { text = column == 0 ? $"{Label(rows[row].Name)}<br>{Italic("y")}" : "" }, tickfont = new { size = 12 }, nticks = 5 });
            grid.Add(k, Plane([cloud], (x, y)), row == 0 ? TimeLabel(snapshot.Time) : "");
        }

        return grid.ToChart();
    }

    /// <summary>Any charts of this class as the titled panels of one figure, row by row. Legend entries that repeat are shown once.</summary>
    public static GenericChart Panels(int columns, params IEnumerable<(string Title, GenericChart Chart)> panels)
    {
        (string Title, GenericChart Chart)[] all = AtLeastOne(panels, nameof(panels));
        columns = Math.Min(Require.AtLeast(columns, 1), all.Length);
        Layout[] layouts = [.. all.Select(panel => GenericChart.getLayout(panel.Chart))];
        bool isSpatial = layouts.All(layout => layout.Get("scene") is not null);
        bool isSquare = layouts.Any(layout => (layout.Get("yaxis") as DynamicObj.DynamicObj)?.Get("scaleanchor") is not null);
        double bar = all.Any(panel => GenericChart.getTraces(panel.Chart).Any(PanelGrid.HasColourBar)) ? 50 : 0, side = isSpatial ? 5 : 85;
        double width = Math.Min(520, (920 - 15) / columns - side - bar);
        var grid = new PanelGrid(
            columns,
            (all.Length + columns - 1) / columns,
            (width, isSpatial ? 1.1 * width : isSquare ? width : Math.Max(0.8 * width, 220)),
            gap: (side + bar, isSpatial ? 35 : 90),
            margin: (side, 35, 15 + bar, isSpatial ? 10 : 55));
        foreach ((int k, (string title, GenericChart chart)) in all.Index())
            grid.Add(k, chart, Label(title));
        return grid.ToChart();
    }

    /// <summary>The particles through the run's snapshots, with a time slider and a play button. Long runs show 100 of them.</summary>
    public static GenericChart Animation(Solution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        Snapshot[] snapshots = Chosen(solution, [], 100);

        // The same particles in every frame, so that none flickers.
        int[] shown = Thinning.Sample(snapshots[0].Count, Math.Min(4000, 200_000 / snapshots.Length));
        string[] names = [.. snapshots.Select((_, k) => Text.Exact(k))];
        object Playing(int milliseconds) => new { mode = "immediate", fromcurrent = true, frame = new { duration = milliseconds, redraw = true }, transition = new { duration = 0 } };
        GenericChart chart = Framed(Cloud(Drawn(snapshots[0]), shown), snapshots).Noted(StopRemark(solution) ?? Thinning.Remark(shown, snapshots[0]));
        GenericChart.getLayout(chart).Set(new
        {
            height = 620,
            frames = snapshots.Select((snapshot, k) => new { name = names[k], data = new[] { Cloud(Drawn(snapshot), shown) } }).ToArray(),
            sliders = new[]
            {
                new
                {
                    x = 0.25,
                    len = 0.75,
                    pad = new { t = 45 },
                    currentvalue = new { prefix = $"{Italic("t")} = ", xanchor = "right" },
                    steps = snapshots.Select((snapshot, k) => new { label = Text.Short(snapshot.Time), method = "animate", args = new[] { new[] { names[k] }, Playing(0) } }).ToArray(),
                },
            },
            updatemenus = new[]
            {
                new
                {
                    type = "buttons",
                    direction = "left",
                    showactive = false,
                    x = 0.22,
                    y = 0,
                    pad = new { t = 70 },
                    buttons = new[]
                    {
                        new { label = "Play", method = "animate", args = new[] { null, Playing(80) } },
                        new { label = "Pause", method = "animate", args = new[] { new object?[] { null }, (object?)Playing(0) } },
                    },
                },
            },
        });
        return chart;
    }

    private static FlowState Drawn(Snapshot snapshot) => snapshot.Dimension == 1 ? new FlowState(snapshot.Time, new([snapshot.Position[0], snapshot.Mass])) : snapshot;

    private static GenericChart Framed(Trace cloud, Snapshot[] snapshots) => snapshots[0].Dimension switch
    {
        1 => Plane([cloud], (Axis(Italic("x")).Set(new { range = Thinning.Cube(snapshots)[0] }), Axis("mass").Set(new { rangemode = "tozero" }))),
        2 => Plane([cloud], EqualAxes(Thinning.Cube(snapshots)), 520, 515),
        _ => Space([cloud], "z", Thinning.Cube(snapshots)),
    };

    // Up to a few thousand points stay vector graphics; more need WebGL to stay quick.
    private static Trace Cloud(FlowState state, int[] shown)
    {
        IEnumerable<double> Along(int axis) => shown.Select(i => state.Position[axis][i]);
        var attributes = new { mode = "markers", showlegend = false, marker = new { color = Colour(0), size = MarkerSize(shown.Length) * (state.Dimension == 3 ? 0.6 : 1) } };
        return state.Dimension == 3 ? Scatter(Along(0), Along(1), Along(2), attributes) : Scatter(Along(0), Along(1), attributes, shown.Length > 6000 ? "scattergl" : "scatter");
    }

    private static double MarkerSize(int count) => Math.Clamp(230 / Math.Sqrt(count + 600), 2.2, 7);
}
