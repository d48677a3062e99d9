using Plotly.NET;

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
        if (table.Norm.IsDistance)
        {
            return ErrorChart.Of(
                [new(table.Name, table, Quantity.Trajectories)],
                "distance",
                slopes
            );
        }

        var trajectories = new ErrorCurve("trajectories", table, Quantity.Trajectories);
        var density = new ErrorCurve("density", table, Quantity.Density);
        return ErrorChart.Of([trajectories, density], "error", slopes);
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
        ErrorCurve[] curves = [.. all.Select(table => new ErrorCurve(table.Name, table, quantity))];
        return ErrorChart.Of(curves, ErrorTitle(all, quantity), slopes);
    }

    private static string ErrorTitle(ConvergenceComparison tables, Quantity quantity)
    {
        bool hasDistances =
            quantity == Quantity.Trajectories && tables.Any(table => table.Norm.IsDistance);
        if (!hasDistances)
            return $"error in {TableLayout.QuantityNames[(int)quantity]}";
        return tables.All(table => table.Norm.IsDistance) ? "distance" : "error";
    }
}
