using Plotly.NET;
using static BlobNotebooks.Views.Style;

namespace BlobNotebooks.Views;

public static partial class Charts
{
    /// <summary>
    /// Observed orders, as a share of the predicted one, against δ₁δ₂. Each curve goes on to
    /// δ = 0 as a dotted line of its own colour, and an open marker there shows its limit.
    /// </summary>
    public static GenericChart Extrapolation(
        params IEnumerable<(string Name, OrderExtrapolation Orders)> curves
    )
    {
        (string Name, OrderExtrapolation Orders)[] all = AtLeastOne(curves, nameof(curves));
        if (all.Any(curve => curve.Orders is null))
            throw new ArgumentNullException(nameof(curves), "A curve has no orders.");

        double widest = all.Max(curve => curve.Orders.DeltaProducts[0]);
        List<Trace> traces = [Series.Line("", [0, widest], [1, 1]).Dashed().ToTrace(0)];
        foreach ((int k, (string name, OrderExtrapolation orders)) in all.Index())
        {
            double[] shares = [.. orders.Orders.Select(order => order / orders.PredictedOrder)];
            double limit = orders.Limit / orders.PredictedOrder;
            traces.Add(Series.Points(name, orders.DeltaProducts, shares, joined: true).ToTrace(k));
            traces.Add(
                Scatter([orders.DeltaProducts[^1], 0], [shares[^1], limit], Dotted(name, k))
            );
        }

        return Plane(traces, (Axis("δ₁δ₂"), Axis("observed order over predicted")));
    }

    private static object Dotted(string name, int k)
    {
        // Of the two ends of the line, only the limit gets a marker.
        int[] sizes = [0, 9];
        var line = new
        {
            color = Colour(k),
            width = 1.5,
            dash = "2px,3px",
        };
        var marker = new
        {
            symbol = Symbol(k),
            size = sizes,
            color = "rgba(0,0,0,0)",
            opacity = 1,
            line = new { color = Colour(k), width = 1.5 },
        };
        return new
        {
            name = Label($"{name}, extrapolated"),
            mode = "lines+markers",
            showlegend = false,
            line,
            marker,
        };
    }
}
