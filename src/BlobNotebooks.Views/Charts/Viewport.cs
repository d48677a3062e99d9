using Plotly.NET.LayoutObjects;

namespace BlobNotebooks.Views;

/// <summary>The interval or the square of space over which a chart samples a field.</summary>
/// <param name="Axes">The axes of space that run across the chart and up it.</param>
/// <param name="Ranges">The range of each, all of one length.</param>
/// <param name="Cut">In 3-D, the third axis and the place on it.</param>
internal sealed record Viewport(int[] Axes, double[][] Ranges, (int Axis, double Level)? Cut)
{
    public double Side => Ranges[0][1] - Ranges[0][0];

    public string? Remark =>
        Cut is { } cut ? $"slice {Points.AxisName(cut.Axis)} = {Text.Short(cut.Level)}" : null;

    /// <summary>
    /// Evenly spaced places along the chart's first or second axis, with both ends.
    /// </summary>
    public double[] Nodes(int axis, int count) =>
        [.. Enumerable.Range(0, count).Select(k => Ranges[axis][0] + Side * k / (count - 1))];

    /// <summary>
    /// A lattice with so many points a side, row by row from below, as a list for each axis of
    /// space.
    /// </summary>
    public double[][] Lattice(int count)
    {
        double[] across = Nodes(0, count);
        if (Axes.Length == 1)
            return [across];
        double[] up = Nodes(1, count);
        var lists = new double[Cut is null ? 2 : 3][];
        lists[Axes[0]] = [.. up.SelectMany(_ => across)];
        lists[Axes[1]] = [.. up.SelectMany(height => Enumerable.Repeat(height, count))];
        if (Cut is { } cut)
            lists[cut.Axis] = [.. Enumerable.Repeat(cut.Level, count * count)];
        return lists;
    }

    public (LinearAxis X, LinearAxis Y) EqualAxes()
    {
        (LinearAxis x, LinearAxis y) = Style.EqualAxes(Ranges);
        x.Set(new { title = new { text = Style.Italic(Points.AxisName(Axes[0])) } });
        y.Set(new { title = new { text = Style.Italic(Points.AxisName(Axes[1])) } });
        return (x, y);
    }
}
