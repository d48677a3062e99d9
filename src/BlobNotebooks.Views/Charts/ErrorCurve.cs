using Plotly.NET;
using static BlobNotebooks.Views.Style;

namespace BlobNotebooks.Views;

/// <summary>One error of one study, against the spacing.</summary>
internal sealed class ErrorCurve(string name, ConvergenceTable table, Quantity quantity)
{
    private readonly int column = (int)quantity;

    public ConvergenceTable Table => table;

    public double[] Spacings => [.. Rows.Select(row => row.Spacing)];

    public double[] Errors => [.. Rows.Select(row => ErrorOf(row)!.Value)];

    public bool IsEmpty => !Rows.Any();

    public bool HasZero => table.Rows.Any(row => ErrorOf(row) == 0);

    /// <summary>The predicted order, or else the last observed one, to one decimal.</summary>
    public double? Order
    {
        get
        {
            double? observed = Rows.Last().Orders.All[column];
            double? rounded = observed is null ? null : Math.Round(observed.Value, 1);
            return table.PredictedOrder ?? rounded;
        }
    }

    // An error of zero has no place on a logarithmic axis.
    private IEnumerable<ConvergenceRow> Rows => table.Rows.Where(row => ErrorOf(row) > 0);

    /// <summary>The curve in the k-th colour, with open markers for limited errors.</summary>
    public Trace ToTrace(int k)
    {
        string[] fills = [.. Rows.Select(row => IsLimited(row) ? "white" : Colour(k))];
        bool namesNorm = name.EndsWith(table.Norm.Name, StringComparison.Ordinal);
        var look = new
        {
            name = namesNorm ? Notation.Scripts(name, Label) : Label(name),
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
        };
        return Scatter(Spacings, Errors, look);
    }

    private double? ErrorOf(ConvergenceRow row) => row.Errors.All[column];

    private bool IsLimited(ConvergenceRow row) =>
        row.RoundingLimits[column] || row.IsLimitedByReference(column);
}
