using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static BlobNotebooks.Translation;

namespace BlobNotebooks;

/// <summary>
/// Makes a <see cref="Translation"/> of the terms of a series that matter. It keeps its work space
/// from one to the next, and one thread uses it at a time.
/// </summary>
internal sealed class TranslationBuilder(TermOrder order)
{
    private readonly KeptTerms kept = new(order);

    /// <summary>Null if a box's series would need too high a degree.</summary>
    public Translation? TryBuild(DifferenceSeries series, Offset offset, Vector256<double> allowed)
    {
        if (!kept.TryChoose(series, allowed))
            return null;

        // By the mirror images, the terms that are targets are also those that are sources.
        int termCount = order.CountUpTo(kept.Degree);
        int[] terms = [.. Enumerable.Range(0, termCount).Where(term => !kept[term].IsEmpty)];
        var places = new int[termCount];
        for (int place = 0; place < terms.Length; place++)
            places[terms[place]] = place;

        int[][] blockRows =
        [
            .. SimilarRowsTogether(RowLengths(termCount), offset).Chunk(BlockRows),
        ];
        Block[] blocks = Array.ConvertAll(blockRows, block => Outline(block, places, terms.Length));
        double[] values = Fill(blockRows, blocks, terms);
        return new(terms, kept.Degree, blocks, values);
    }

    // As [4 × term + component].
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] RowLengths(int termCount)
    {
        var lengths = new int[4 * termCount];
        for (int row = 0; row < lengths.Length; row++)
        {
            int length = 0;
            foreach (KeptTerms.Entry entry in kept[row / 4])
                length += entry.CountOf(row % 4);
            lengths[row] = length;
        }

        return lengths;
    }

    // Along an axis with no offset the kernel is even or odd, so a row has only every other column.
    // Among rows of the same parities, those of the same length have nearly the same columns.
    private IEnumerable<int> SimilarRowsTogether(int[] lengths, Offset offset)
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

        IEnumerable<int> used = Enumerable.Range(0, lengths.Length).Where(row => lengths[row] > 0);
        return used.OrderBy(Parities).ThenByDescending(row => lengths[row]);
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
            (int term, int component) = Math.DivRem(block[k], 4);
            outputs[k] = 4 * places[term] + component;
            foreach (KeptTerms.Entry entry in kept[term])
                isNeeded[places[entry.Source]] |= entry.CountOf(component) == 1;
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
        var starts = new int[order.CountUpTo(kept.Degree)];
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
                (int term, int component) = Math.DivRem(blockRows[block][k], 4);
                foreach (KeptTerms.Entry entry in kept[term])
                {
                    if (entry.CountOf(component) == 1)
                        values[starts[entry.Source] + k] = kept.ValueOf(entry, component);
                }
            }
        }

        return values;
    }
}
