using System.Numerics;
using Plotly.NET;
using static BlobNotebooks.Views.Style;

namespace BlobNotebooks.Views;

public static partial class Charts
{
    private const int UsualModes = 6;
    private const int MostStrokes = 400;

    // The longest stroke, as a share of the frame.
    private const double StrokeShare = 0.1;

    /// <summary>
    /// The modes of some growth rates, a panel each, with the rate as its title. By default it
    /// shows the first six.
    /// </summary>
    public static GenericChart Modes(GrowthSpectrum rates, params IEnumerable<int> indices)
    {
        ArgumentNullException.ThrowIfNull(rates);
        ArgumentNullException.ThrowIfNull(indices);
        int[] shown = [.. indices];
        if (shown.Length == 0)
            shown = [.. Enumerable.Range(0, Math.Min(rates.Count, UsualModes))];
        GenericChart[] charts = [.. shown.Select(k => Mode(rates, k))];
        IEnumerable<string> titles = shown.Select(k =>
            $"{rates.Whose(k)} rate {rates.RateText(k, digits: 4)}".TrimStart()
        );
        return Panels(shown.Length == 4 ? 2 : 3, titles.Zip(charts));
    }

    /// <summary>
    /// One mode of the linearised flow: a stroke from each particle to where the mode moves it, or
    /// in 1-D the displacement against x. Its size and sign mean nothing. Of a complex mode it
    /// shows the real part.
    /// </summary>
    public static GenericChart Mode(GrowthSpectrum rates, int index = 0)
    {
        ArgumentNullException.ThrowIfNull(rates);
        Snapshot state = rates.State;
        IReadOnlyList<IReadOnlyList<Complex>> mode = rates.Mode(index);
        double[][] move = [.. mode.Select(axis => axis.Select(z => z.Real).ToArray())];
        GenericChart chart =
            state.Dimension == 1
                ? Lines("x", "displacement", Series.Points("", state.Position[0], move[0]))
                : Strokes(state, move);
        return chart.Noted(
            rates.IsSteady ? null : "not a steady state",
            rates.HasConverged(index) ? null : "not converged",
            rates[index].Imaginary == 0 ? null : "real part",
            Remarks.OnPositions(state)
        );
    }

    private static GenericChart Strokes(Snapshot state, double[][] move)
    {
        double[][] frame = Thinning.Cube([state]);
        double length = StrokeShare * (frame[0][1] - frame[0][0]);
        double[][] ends =
        [
            .. move.Select((axis, a) => VectorAlgebra.Sum([.. state.Position[a]], length, axis)),
        ];
        var moved = new FlowState(state.Time, new(ends));
        int[] shown = WithLargestMoves(Thinning.Visible(state.Position, MostStrokes), move);

        IEnumerable<double> Along(int axis) =>
            shown.SelectMany(i => new[] { state.Position[axis][i], ends[axis][i], double.NaN });
        var look = new
        {
            mode = "lines",
            showlegend = false,
            line = new { color = Faded, width = 1 },
        };
        double dot = MarkerSize(shown.Length) * (state.Dimension == 3 ? 0.5 : 0.9);
        Trace Dots(FlowState points, string colour, double size) =>
            Cloud(points, shown).Set(new { marker = new { color = colour, size } });

        Trace[] dots = [Dots(state, Faded, dot / 2), Dots(moved, Colour(1), dot)];
        double[][] ranges =
        [
            .. frame.Select(range => new[] { range[0] - length, range[1] + length }),
        ];
        GenericChart chart =
            state.Dimension == 3
                ? Space([Scatter(Along(0), Along(1), Along(2), look), .. dots], "z", ranges)
                : Plane([Scatter(Along(0), Along(1), look), .. dots], EqualAxes(ranges), 520, 515);
        return chart.Noted(Thinning.Remark(shown, state));
    }

    // A mode may move only a few particles, which thinning must not hide.
    private static int[] WithLargestMoves(int[] shown, double[][] move)
    {
        const int AlwaysShown = 20;
        IEnumerable<int> largest = Enumerable
            .Range(0, move[0].Length)
            .OrderByDescending(i => move.Sum(axis => axis[i] * axis[i]))
            .Take(AlwaysShown);
        return [.. shown.Union(largest).Order()];
    }
}
