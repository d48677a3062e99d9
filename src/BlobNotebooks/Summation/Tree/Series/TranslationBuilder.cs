using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static BlobNotebooks.Translation;

namespace BlobNotebooks;

/// <summary>
/// Makes a <see cref="Translation"/> of the terms of a series that matter. It keeps its work space
/// from one to the next, and one thread uses it at a time.
/// </summary>
internal sealed class TranslationBuilder(TermOrder order)
{
    private readonly List<Entry> entries = [];
    private readonly Groups<Entry> rows = new();
    private Pruning? pruning;
    private Vector256<double> cut;
    private int degree;

    /// <summary>Null if a box's series would need too high a degree.</summary>
    public Translation? TryBuild(DifferenceSeries series, Offset offset, Vector256<double> allowed)
    {
        pruning = new(allowed);
        series.Separate(Count);
        cut = Vector256.Max(pruning.Cut(), Vector256.Create(double.Epsilon));

        entries.Clear();
        degree = -1;
        series.Separate(Keep);
        if (degree > TermOrder.MostDegree)
            return null;

        int termCount = order.CountUpTo(degree);
        rows.Sort(CollectionsMarshal.AsSpan(entries), 4 * termCount, entry => entry.Row);
        int[] terms = UsedTerms(termCount);
        var places = new int[termCount];
        for (int place = 0; place < terms.Length; place++)
            places[terms[place]] = place;

        int[][] blockRows = [.. SimilarRowsTogether(offset).Chunk(BlockRows)];
        Block[] blocks = Array.ConvertAll(blockRows, block => Outline(block, places, terms.Length));
        double[] values = Fill(blockRows, blocks, terms);
        return new(terms, degree, blocks, values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(in Degrees target, in Degrees source, Vector256<double> coefficient) =>
        pruning!.Count(coefficient);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(in Degrees target, in Degrees source, Vector256<double> coefficient)
    {
        uint kept = Vector256
            .GreaterThanOrEqual(Vector256.Abs(coefficient), cut)
            .ExtractMostSignificantBits();
        if (kept == 0)
            return;

        degree = Math.Max(degree, Math.Max(target.Total, source.Total));
        int firstRow = 4 * order.IndexOf(target);
        int column = order.IndexOf(source);
        for (int component = 0; component < 4; component++)
        {
            if ((kept >> component & 1) == 1)
                entries.Add(new(firstRow + component, column, coefficient[component]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] UsedTerms(int termCount)
    {
        var isUsed = new bool[termCount];
        foreach (Entry entry in rows.All)
        {
            isUsed[entry.Row / 4] = true;
            isUsed[entry.Term] = true;
        }

        return [.. Enumerable.Range(0, termCount).Where(term => isUsed[term])];
    }

    // Along an axis with no offset the kernel is even or odd, so a row has only every other column.
    // Among rows of the same parities, those of the same length have nearly the same columns.
    private IEnumerable<int> SimilarRowsTogether(Offset offset)
    {
        int Parities(int row)
        {
            (int term, int component) = Math.DivRem(row, 4);
            int parities = 0;
            for (int axis = 0; axis < 3; axis++)
            {
                int parity = (order.Terms[term][axis] + (component == axis ? 1 : 0)) % 2;
                parities = 2 * parities + (offset[axis] == 0 ? parity : 0);
            }

            return parities;
        }

        IEnumerable<int> used = Enumerable.Range(0, rows.Count).Where(row => !rows[row].IsEmpty);
        return used.OrderBy(Parities).ThenByDescending(row => rows[row].Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Block Outline(int[] block, int[] places, int placeCount)
    {
        // The rows that a last block lacks go to a spare place behind the others.
        var outputs = new int[BlockRows];
        Array.Fill(outputs, 4 * placeCount);
        Span<bool> isNeeded = stackalloc bool[placeCount];
        for (int k = 0; k < block.Length; k++)
        {
            outputs[k] = 4 * places[block[k] / 4] + block[k] % 4;
            foreach (Entry entry in rows[block[k]])
                isNeeded[places[entry.Term]] = true;
        }

        var columns = new ushort[isNeeded.Count(true)];
        int count = 0;
        for (int place = 0; place < placeCount; place++)
        {
            if (isNeeded[place])
                columns[count++] = (ushort)place;
        }

        return new(outputs, columns);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Fill(int[][] blockRows, Block[] blocks, int[] terms)
    {
        var values = new double[BlockRows * blocks.Sum(block => block.Columns.Length)];
        var starts = new int[order.CountUpTo(degree)];
        int next = 0;
        for (int block = 0; block < blocks.Length; block++)
        {
            foreach (int place in blocks[block].Columns)
            {
                starts[terms[place]] = next;
                next += BlockRows;
            }

            for (int k = 0; k < blockRows[block].Length; k++)
            {
                foreach (Entry entry in rows[blockRows[block][k]])
                    values[starts[entry.Term] + k] = entry.Value;
            }
        }

        return values;
    }

    private readonly record struct Entry(int Row, int Term, double Value);
}
