using Plotly.NET;
using static BlobNotebooks.Views.Style;

namespace BlobNotebooks.Views;

/// <summary>The errors that a convergence study measures.</summary>
public enum Quantity
{
    /// <summary>The positions.</summary>
    Trajectories,

    /// <summary>The velocity along trajectories.</summary>
    Velocity,

    /// <summary>The density along trajectories.</summary>
    Density,
}

public static partial class Charts
{
    /// <summary>
    /// A study's errors in trajectories and density, or its Wasserstein distance, against the
    /// spacing, on logarithmic axes.
    /// </summary>
    /// <param name="table">
    /// The study. Errors that rounding or the reference limits get open markers.
    /// </param>
    /// <param name="slopes">
    /// The slopes to draw guides for; by default the predicted order, or else the last observed
    /// one.
    /// </param>
    public static GenericChart Errors(ConvergenceTable table, params IEnumerable<double> slopes)
    {
        ArgumentNullException.ThrowIfNull(table);
        return table.Norm.IsDistance
            ? ErrorChart([(table.Name, table, Quantity.Trajectories)], "distance", slopes)
            : ErrorChart(
                [
                    ("trajectories", table, Quantity.Trajectories),
                    ("density", table, Quantity.Density),
                ],
                "error",
                slopes
            );
    }

    /// <summary>One error of several studies against the spacing, on logarithmic axes.</summary>
    /// <param name="tables">The studies.</param>
    /// <param name="quantity">Which error. A study in which it is undefined is left out.</param>
    /// <param name="slopes">
    /// The slopes to draw guides for; by default each study's predicted order, or else its last
    /// observed one.
    /// </param>
    public static GenericChart Errors(
        IEnumerable<ConvergenceTable> tables,
        Quantity quantity = Quantity.Trajectories,
        params IEnumerable<double> slopes
    )
    {
        ConvergenceComparison all = ConvergenceTable.SideBySide(tables);
        string title =
            quantity != Quantity.Trajectories || !all.Any(table => table.Norm.IsDistance)
                ? $"error in {TableLayout.QuantityNames[(int)quantity]}"
            : all.All(table => table.Norm.IsDistance) ? "distance"
            : "error";
        return ErrorChart([.. all.Select(table => (table.Name, table, quantity))], title, slopes);
    }

    private static GenericChart ErrorChart(
        (string Name, ConvergenceTable Table, Quantity Quantity)[] lines,
        string title,
        IEnumerable<double> slopes
    )
    {
        var traces = new List<Trace>();
        var curves = new List<(double[] X, double[] Y, string Colour)>();
        var orders = new List<double>();
        foreach ((int k, (string name, ConvergenceTable table, Quantity quantity)) in lines.Index())
        {
            // An error of zero has no place on a logarithmic axis.
            ConvergenceRow[] rows = [.. table.Rows.Where(row => row.Errors.All[(int)quantity] > 0)];
            if (rows.Length == 0)
                continue;
            curves.Add(
                (
                    [.. rows.Select(row => row.Spacing)],
                    [.. rows.Select(row => row.Errors.All[(int)quantity]!.Value)],
                    Colour(k)
                )
            );
            string[] fills =
            [
                .. rows.Select(row =>
                    row.RoundingLimits[(int)quantity] || row.IsLimitedByReference((int)quantity)
                        ? "white"
                        : Colour(k)
                ),
            ];
            traces.Add(
                Scatter(
                    curves[^1].X,
                    curves[^1].Y,
                    new
                    {
                        name = name.EndsWith(table.Norm.Name, StringComparison.Ordinal)
                            ? Notation.Scripts(name, Label)
                            : Label(name),
                        mode = "lines+markers",
                        showlegend = true,
                        line = new { color = Colour(k), width = 2 },
                        marker = new
                        {
                            symbol = Symbol(k),
                            size = 8,
                            color = fills,
                            line = new { color = Colour(k), width = 1.5 },
                        },
                    }
                )
            );
            if ((table.PredictedOrder ?? rows[^1].Orders.All[(int)quantity]) is { } order)
                orders.Add(table.PredictedOrder ?? Math.Round(order, 1));
        }

        string[] norms = [.. lines.Select(line => line.Table.Norm.Name).Distinct()];
        string norm =
            norms.Length == 1 && norms[0].Length < 20
                ? Notation.Scripts(norms[0], Label) + " "
                : "";
        double[] spacings =
        [
            .. lines
                .SelectMany(line => line.Table.Rows)
                .Select(row => row.Spacing)
                .Distinct()
                .Order(),
        ];
        double[] wanted = [.. slopes];
        double[] ticks = [.. Spread(spacings.Length, 6).Select(k => spacings[k])];
        var horizontal = Axis($"spacing {Italic("h")}")
            .Set(
                new
                {
                    type = "log",
                    tickvals = ticks,
                    ticktext = Array.ConvertAll(ticks, h => Text.Short(h, 3)),
                }
            );
        GenericChart chart = Plane(
            [.. traces, .. SlopeGuides.For(curves, wanted.Length > 0 ? wanted : orders)],
            (horizontal, Axis(norm + title).Logarithmic(curves.SelectMany(c => c.Y)))
        );
        if (traces.Count > 0)
        {
            return chart.Noted(
                lines.Any(line =>
                    line.Table.Rows.Any(row => row.Errors.All[(int)line.Quantity] == 0)
                )
                    ? "Errors of zero are not drawn."
                    : null
            );
        }

        var blank = new { visible = false };
        GenericChart
            .getLayout(chart)
            .Set(
                new
                {
                    xaxis = blank,
                    yaxis = blank,
                    height = 100,
                }
            );
        return chart.Noted("Every error is zero or undefined.");
    }
}
