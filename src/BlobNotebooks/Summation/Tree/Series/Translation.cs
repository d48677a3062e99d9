using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// The sparse matrix that turns the moments Σ mⱼ T_β(vⱼ) of one box into the series Σ c_α T_α(u) of
/// their field in another. It has a row for each α and component, and a column for each β.
/// </summary>
/// <remarks>
/// Rows that need much the same columns are kept together in blocks, so that the loop which applies
/// the matrix uses each moment that it loads several times.
/// </remarks>
internal sealed class Translation
{
    /// <summary>With two vectors for each row, the sums of a block fill twelve registers.</summary>
    public const int BlockRows = 6;

    private Translation(TermOrder order, Offset offset, List<Entry>?[] rows)
    {
        // Rows and columns use the same terms, as exchanging u and v changes only signs.
        var isUsed = new bool[order.Terms.Length];
        int[] usedRows = [.. Enumerable.Range(0, rows.Length).Where(row => rows[row] is not null)];
        foreach (int row in usedRows)
        {
            isUsed[row / 4] = true;
            foreach (Entry entry in rows[row]!)
                isUsed[entry.Term] = true;
        }

        Terms = [.. Enumerable.Range(0, isUsed.Length).Where(term => isUsed[term])];
        Degree = Terms.Length == 0 ? -1 : order.Terms[Terms[^1]].Total;
        var places = new int[isUsed.Length];
        for (int place = 0; place < Terms.Length; place++)
            places[Terms[place]] = place;

        IEnumerable<int> sorted = usedRows.OrderBy(row => Kind(order.Terms[row / 4], row % 4, offset))
            .ThenByDescending(row => rows[row]!.Count);
        Blocks = [.. sorted.Chunk(BlockRows).Select(block => Pack(block, rows, places))];
        Products = Blocks.Sum(block => block.Values.Length);
        Clock.Lap("pack");
    }

    /// <summary>The terms that the matrix uses, in order. Blocks name them by their place here.</summary>
    public int[] Terms { get; }

    /// <summary>The highest total degree among them, or −1 if the whole field is negligible.</summary>
    public int Degree { get; }

    public Block[] Blocks { get; }

    /// <summary>The multiplications for one pair of boxes.</summary>
    public int Products { get; }

    /// <summary>Null if a box's series would need too high a degree.</summary>
    public static Translation? TryCreate(
        DifferenceSeries series,
        TermOrder order,
        Offset offset,
        Vector256<double> allowed
    )
    {
        var pruning = new Pruning(allowed);
        series.Separate((_, _, coefficient) => pruning.Count(coefficient));
        Clock.Lap("sep1");
        Vector256<double> cut = Vector256.Max(pruning.Cut(), Vector256.Create(double.Epsilon));

        var rows = new List<Entry>?[4 * order.Terms.Length];
        bool isTooHigh = false;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Keep(Degrees target, Degrees source, Vector256<double> coefficient)
        {
            if (Vector256.LessThanAll(Vector256.Abs(coefficient), cut))
                return;

            isTooHigh |= Math.Max(target.Total, source.Total) > TermOrder.MostDegree;
            int firstRow = 4 * order.IndexOf(target);
            int column = order.IndexOf(source);
            for (int component = 0; component < 4 && !isTooHigh; component++)
            {
                if (Math.Abs(coefficient[component]) < cut[component])
                    continue;
                rows[firstRow + component] ??= [];
                rows[firstRow + component]!.Add(new(column, coefficient[component]));
            }
        }

        series.Separate(Keep);
        Clock.Lap("sep2");
        return isTooHigh ? null : new(order, offset, rows);
    }

    // Along an axis with no offset the kernel is even or odd, so a row has only every other column.
    private static int Kind(Degrees term, int component, Offset offset)
    {
        int kind = 0;
        for (int axis = 0; axis < 3; axis++)
        {
            int parity = (term[axis] + (component == axis ? 1 : 0)) % 2;
            kind = 2 * kind + (offset[axis] == 0 ? parity : 0);
        }

        return kind;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Block Pack(int[] block, List<Entry>?[] rows, int[] places)
    {
        var slots = new int[Terms.Length];
        foreach (int row in block)
        {
            foreach (Entry entry in rows[row]!)
                slots[places[entry.Term]] = 1;
        }

        var columns = new int[slots.AsSpan().Count(1)];
        int count = 0;
        for (int place = 0; place < slots.Length; place++)
        {
            if (slots[place] == 0)
                continue;
            columns[count] = place;
            slots[place] = count;
            count++;
        }

        // The rows that a last block lacks go to a spare place behind the others.
        int[] outputs = [.. Enumerable.Repeat(4 * Terms.Length, BlockRows)];
        var values = new double[columns.Length * BlockRows];
        for (int k = 0; k < block.Length; k++)
        {
            outputs[k] = 4 * places[block[k] / 4] + block[k] % 4;
            foreach (Entry entry in rows[block[k]]!)
                values[slots[places[entry.Term]] * BlockRows + k] = entry.Value;
        }

        return new(outputs, columns, values);
    }

    /// <summary>A few rows, and the columns that any of them needs.</summary>
    /// <param name="Rows">As 4 × place + component.</param>
    /// <param name="Columns">As places.</param>
    /// <param name="Values">As [column][row].</param>
    public readonly record struct Block(int[] Rows, int[] Columns, double[] Values);

    private readonly record struct Entry(int Term, double Value);
}
