namespace BlobNotebooks.Views;

/// <summary>Chooses what to draw of a cloud, so that a page stays light.</summary>
internal static class Thinning
{
    public const int MostPoints = 20_000;

    /// <summary>
    /// All the points if they are few. Otherwise one for each cell of the finest grid that leaves
    /// few enough, so that no outlier is lost: the one with the highest rank. They come in order of
    /// rank, so that the highest are drawn on top.
    /// </summary>
    public static int[] Visible(
        IReadOnlyList<IReadOnlyList<double>> axes,
        int most,
        IReadOnlyList<double>? rank = null
    )
    {
        int[] shown =
        [
            .. Enumerable
                .Range(0, axes[0].Count)
                .Where(i => axes.All(axis => double.IsFinite(axis[i]))),
        ];
        (double Low, double High)[] bounds =
            shown.Length <= most
                ? []
                : [.. axes.Select(axis => (shown.Min(i => axis[i]), shown.Max(i => axis[i])))];
        int[] ranked = shown = rank is null ? shown : [.. shown.OrderByDescending(i => rank[i])];
        for (int cells = 1024; shown.Length > most; cells = cells * 3 / 4)
        {
            long Cell(int i) =>
                axes.Index()
                    .Aggregate(0L, (key, axis) =>
                        2048 * key
                        + (long)(
                            cells
                            * (axis.Item[i] - bounds[axis.Index].Low)
                            / (bounds[axis.Index].High - bounds[axis.Index].Low + double.Epsilon)
                        )
                    );
            shown = [.. ranked.DistinctBy(Cell)];
        }

        return [.. shown.Reverse()];
    }

    /// <summary>
    /// A fixed, irregular sample of indices, which unlike every k-th one draws no stripes on a
    /// grid.
    /// </summary>
    public static int[] Sample(int count, int most) =>
        [.. Enumerable.Range(0, count).OrderBy(i => i * 0.6180339887498949 % 1).Take(most).Order()];

    /// <summary>
    /// Points that cover a cloud evenly: every k-th on a line, and otherwise each the farthest from
    /// those before it.
    /// </summary>
    public static int[] FarApart(FlowState state, int most)
    {
        if (state.Dimension == 1 || state.Count <= most)
        {
            int stride = (state.Count + most - 1) / most;
            int middle = state.Count / 2;
            return [.. Enumerable.Range(0, state.Count).Where(i => (i - middle) % stride == 0)];
        }

        double[][] points =
        [
            .. Enumerable.Range(0, state.Count).Select(i => Column.Point(state.Position, i)),
        ];
        double[] centre = [.. state.Position.Select(axis => axis.Average())];
        double[] gaps = [.. points.Select(_ => double.PositiveInfinity)];
        var chosen = new List<int>
        {
            Enumerable.Range(0, points.Length).MinBy(i => Geometry.Distance(points[i], centre)),
        };
        while (chosen.Count < most)
        {
            for (int i = 0; i < gaps.Length; i++)
                gaps[i] = Math.Min(gaps[i], Geometry.Distance(points[i], points[chosen[^1]]));
            chosen.Add(Array.IndexOf(gaps, gaps.Max()));
        }

        return [.. chosen];
    }

    /// <summary>
    /// A range for each axis, all of one length, that holds every state with a margin.
    /// </summary>
    public static double[][] Cube(IReadOnlyList<FlowState> states)
    {
        (double Low, double High)[] bounds =
        [
            .. Enumerable
                .Range(0, states[0].Dimension)
                .Select(axis =>
                    (
                        states.Min(state => state.Position[axis].Min()),
                        states.Max(state => state.Position[axis].Max())
                    )
                ),
        ];

        // A cloud within the rounding of its place is one point, and is framed by the unit of
        // length.
        const double Rounding = 1e-12;
        double size = bounds.Max(b => b.High - b.Low);
        double place = bounds.Max(b => Math.Max(Math.Abs(b.Low), Math.Abs(b.High)));
        double unit = (states[0] as Snapshot)?.Simulation.Settings.UnitLength ?? 1;
        double half = size > Rounding * place ? 0.56 * size : unit;
        return
        [
            .. bounds.Select(b =>
                new[] { (b.Low + b.High) / 2 - half, (b.Low + b.High) / 2 + half }
            ),
        ];
    }

    public static string? Remark(int[] shown, FlowState state) =>
        shown.Length < state.Count
            ? $"{Text.Count(shown.Length)} of {Text.Count(state.Count)} particles shown"
            : null;
}
