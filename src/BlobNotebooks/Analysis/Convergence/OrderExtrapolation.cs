namespace BlobNotebooks;

/// <summary>
/// A study's observed orders, and where they tend as δ falls to 0.
/// Make one with <see cref="ConvergenceTable.Extrapolate"/>.
/// </summary>
/// <remarks>
/// The mollifier's error is a series C δ^m (1 − c δ² + …). The order between two blob sizes
/// δ₁ and δ₂ therefore misses its limit by nearly a multiple of δ₁δ₂. That model is wrong where
/// quadrature or rounding rules the error, and then so is the limit.
/// </remarks>
public sealed class OrderExtrapolation
{
    private const int FewestRows = 3;

    internal OrderExtrapolation(ConvergenceTable table, Func<ConvergenceRow, double?> order)
    {
        IReadOnlyList<ConvergenceRow> rows = table.Rows;
        PredictedOrder = table.PredictedOrder
            ?? throw new InvalidOperationException(
                "Only a study that predicts an order, with δ = h^q, can be extrapolated in δ."
            );
        if (rows.Count < FewestRows)
        {
            throw new InvalidOperationException(
                Text.Of(
                    $"An extrapolation needs {FewestRows} spacings, and the study has {rows.Count}."
                )
            );
        }

        double Defined(ConvergenceRow row) =>
            order(row)
            ?? throw new InvalidOperationException(
                $"The order at h = {Text.Short(row.Spacing)} is undefined, "
                    + "and cannot be extrapolated."
            );

        double[] deltas = [.. rows.Select(row => row.Delta!.Value)];
        double[] products = [.. deltas.Zip(deltas[1..], (coarse, fine) => coarse * fine)];
        double[] orders = [.. rows.Skip(1).Select(Defined)];
        double slope = (orders[^2] - orders[^1]) / (products[^2] - products[^1]);

        DeltaProducts = Array.AsReadOnly(products);
        Orders = Array.AsReadOnly(orders);
        Limit = orders[^1] - slope * products[^1];
    }

    /// <summary>δ₁δ₂ for each two neighbouring grids, from the coarsest to the finest.</summary>
    public IReadOnlyList<double> DeltaProducts { get; }

    /// <summary>The observed order between each two.</summary>
    public IReadOnlyList<double> Orders { get; }

    /// <summary>The order at δ₁δ₂ = 0, on the line through the last two.</summary>
    public double Limit { get; }

    /// <summary>The order m·q that the theorem predicts.</summary>
    public double PredictedOrder { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        $"order {Text.Short(Orders[^1], 3)}, tending to {Text.Short(Limit, 3)}; "
        + $"predicted {Text.Short(PredictedOrder, 3)}";
}
