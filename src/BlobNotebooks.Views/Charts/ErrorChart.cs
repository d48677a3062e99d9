using Plotly.NET;
using Plotly.NET.LayoutObjects;
using static BlobNotebooks.Views.Style;

namespace BlobNotebooks.Views;

/// <summary>
/// Errors against the spacing, on logarithmic axes, with guides for their slopes.
/// </summary>
internal static class ErrorChart
{
    private const int MostTicks = 6;
    private const int LongestNormInTitle = 19;

    public static GenericChart Of(ErrorCurve[] curves, string title, IEnumerable<double> slopes)
    {
        var traces = new List<Trace>();
        var drawn = new List<(double[] X, double[] Y, string Colour)>();
        var orders = new List<double>();
        foreach ((int k, ErrorCurve curve) in curves.Index())
        {
            if (curve.IsEmpty)
                continue;
            traces.Add(curve.ToTrace(k));
            drawn.Add((curve.Spacings, curve.Errors, Colour(k)));
            if (curve.Order is { } order)
                orders.Add(order);
        }

        double[] wanted = [.. slopes];
        traces.AddRange(SlopeGuides.For(drawn, wanted.Length > 0 ? wanted : orders));
        LinearAxis vertical = Axis(WithNorm(title, curves));
        vertical.Logarithmic(drawn.SelectMany(curve => curve.Y));
        GenericChart chart = Plane(traces, (SpacingAxis(curves), vertical));
        if (drawn.Count == 0)
            return WithoutAxes(chart).Noted("Every error is zero or undefined.");

        bool hasZeros = curves.Any(curve => curve.HasZero);
        return chart.Noted(hasZeros ? "Errors of zero are not drawn." : null);
    }

    private static string WithNorm(string title, ErrorCurve[] curves)
    {
        string[] norms = [.. curves.Select(curve => curve.Table.Norm.Name).Distinct()];
        bool hasOneShortName = norms.Length == 1 && norms[0].Length <= LongestNormInTitle;
        return hasOneShortName ? $"{Notation.Scripts(norms[0], Label)} {title}" : title;
    }

    private static LinearAxis SpacingAxis(ErrorCurve[] curves)
    {
        IEnumerable<ConvergenceRow> rows = curves.SelectMany(curve => curve.Table.Rows);
        double[] spacings = [.. rows.Select(row => row.Spacing).Distinct().Order()];
        double[] ticks = [.. Thinning.Spread(spacings.Length, MostTicks).Select(k => spacings[k])];
        string[] labels = Array.ConvertAll(ticks, h => Text.Short(h, 3));
        var look = new
        {
            type = "log",
            tickvals = ticks,
            ticktext = labels,
        };
        return Axis($"spacing {Italic("h")}").Set(look);
    }

    private static GenericChart WithoutAxes(GenericChart chart)
    {
        var blank = new { visible = false };
        var look = new
        {
            xaxis = blank,
            yaxis = blank,
            height = 100,
        };
        GenericChart.getLayout(chart).Set(look);
        return chart;
    }
}
