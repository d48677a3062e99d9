namespace BlobNotebooks;

/// <summary>
/// The rates at which the mass in a face's lower cell moves up, and that in its upper cell down.
/// </summary>
internal readonly record struct Exchange(double Up, double Down)
{
    /// <summary>The mass per time that goes up, for these masses in the two cells.</summary>
    public double Flux(double lower, double upper) => Up * lower - Down * upper;
}

/// <summary>
/// Solves (1 − τA) y = f, where A exchanges mass between the cells of a grid. It is Gaussian
/// elimination in a band, which MathNet lacks. As in the method of Grassmann, Taksar and Heyman,
/// each pivot is a sum of positive numbers, so that the slowest rates survive however long τ is.
/// </summary>
internal sealed class ImplicitStep
{
    private readonly double time;
    private readonly int count;
    private readonly int band;
    private readonly int[] rowOf;
    private readonly double[] pivots;

    // Column after column, the rate from the column's cell to each cell in the band about it.
    private readonly double[] rates;

    public ImplicitStep(ErrorGrid grid, Exchange[] exchanges, double time)
    {
        this.time = time;
        count = grid.Count;
        rowOf = Rows(grid);
        band = grid.Stride(grid.Dimension - 1) * (grid.Axes[^1].Wraps ? 2 : 1);
        rates = new double[count * (2 * band + 1)];
        for (int k = 0; k < exchanges.Length; k++)
        {
            int lower = rowOf[grid.Faces[k].Lower];
            int upper = rowOf[grid.Faces[k].Upper];
            rates[At(upper, lower)] += exchanges[k].Up;
            rates[At(lower, upper)] += exchanges[k].Down;
        }

        pivots = new double[count];
        Eliminate();
    }

    public double[] Solve(ReadOnlySpan<double> masses)
    {
        var y = new double[count];
        for (int cell = 0; cell < count; cell++)
            y[rowOf[cell]] = masses[cell] / time;
        for (int k = 0; k < count; k++)
            VectorAlgebra.AddTo(y.AsSpan(k + 1, CountAfter(k)), y[k] / pivots[k], After(k, k));
        for (int k = count - 1; k >= 0; k--)
        {
            y[k] /= pivots[k];
            int before = Math.Min(band, k);
            ReadOnlySpan<double> column = rates.AsSpan(At(k - before, k), before);
            VectorAlgebra.AddTo(y.AsSpan(k - before, before), y[k], column);
        }

        var solution = new double[count];
        for (int cell = 0; cell < count; cell++)
            solution[cell] = y[rowOf[cell]];
        return solution;
    }

    // A last axis that wraps is taken in the order 0, n − 1, 1, n − 2, …, to keep the band narrow.
    private static int[] Rows(ErrorGrid grid)
    {
        GridAxis last = grid.Axes[^1];
        int stride = grid.Stride(grid.Dimension - 1);
        var rows = new int[grid.Count];
        for (int cell = 0; cell < grid.Count; cell++)
        {
            (int layer, int within) = Math.DivRem(cell, stride);
            if (last.Wraps)
                layer = Math.Min(2 * layer, 2 * (last.Cells - layer) - 1);
            rows[cell] = layer * stride + within;
        }

        return rows;
    }

    private void Eliminate()
    {
        var columnSums = new double[count];
        Array.Fill(columnSums, 1 / time);
        for (int k = 0; k < count; k++)
        {
            Span<double> onwards = After(k, k);
            pivots[k] = columnSums[k];
            foreach (double rate in onwards)
                pivots[k] += rate;
            for (int column = k + 1; column <= k + onwards.Length; column++)
            {
                double share = rates[At(k, column)] / pivots[k];
                if (share == 0)
                    continue;
                columnSums[column] += share * columnSums[k];
                VectorAlgebra.AddTo(After(k, column), share, onwards);
            }
        }
    }

    private int At(int row, int column) => column * (2 * band + 1) + band + row - column;

    private int CountAfter(int row) => Math.Min(band, count - 1 - row);

    // The part of a column in the band after a row.
    private Span<double> After(int row, int column) =>
        rates.AsSpan(At(row + 1, column), CountAfter(row));
}
