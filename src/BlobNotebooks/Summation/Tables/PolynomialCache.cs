using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// The cells of a table, laid out for the loops and found by a plain index for the distances that
/// runs meet.
/// </summary>
/// <param name="table">The cells.</param>
/// <param name="error">A relative error for which windows may leave out terms, or 0.</param>
internal sealed unsafe class PolynomialCache(RadialTable table, double error = 0)
{
    // With a mollifier s starts at the shift. Without one nothing names a length, so r runs from
    // 2^(−192) to 2^192.
    private const int OctavesFromShift = 128;
    private const int OctavesWithoutShift = 768;
    private const int FinestWindowBits = 7;
    private const int PairBits = 3;
    private const int PairTerms = 12;

    // Covers the rounding of s in the loop.
    private const double Margin = 1e-14;

    private readonly int octaves = OctavesOf(table);

    // The exponent bits of the smallest s that is cached.
    private readonly long firstOctave =
        table.Shift > 0 ? Cell.IndexOf(table.Shift, 0) : 1023 - OctavesWithoutShift / 2;

    // By lane count and bits.
    private readonly Window?[]?[] windows = new Window?[]?[9 * 8];
    private readonly double[]?[] rows = new double[]?[OctavesOf(table) << PairBits];

    /// <summary>
    /// The narrowest window over the squared distances of a block, since it needs the fewest terms;
    /// or null.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Window? WindowOver(double nearest, double farthest, int lanes)
    {
        double least = double.MaxNative((nearest + table.Shift) * (1 - Margin), table.Shift);
        double most = (farthest + table.Shift) * (1 + Margin);
        long first = Cell.IndexOf(least, FinestWindowBits);
        long last = Cell.IndexOf(most, FinestWindowBits);

        // Drop bits from the indices until the lanes hold all the cells.
        int drop = Math.Max(0, (int)long.Log2(last - first) + 1 - int.Log2(lanes));
        drop += (last >> drop) - (first >> drop) >= lanes ? 1 : 0;
        first >>= drop;
        last >>= drop;
        int bits = FinestWindowBits - drop;
        if (bits < Cell.CoarsestBits)
            return null;

        long slot = first - (firstOctave << bits);
        if ((ulong)slot >= (ulong)octaves << bits)
            return null;

        // A window of whole octaves holds only those that the block needs, as the others may lie
        // very far out.
        int count = bits == 0 ? (int)(last - first) + 1 : lanes;
        slot = bits == 0 ? 8 * slot + count - 1 : slot;
        Window window = windows[8 * lanes + bits]?[slot]
            ?? AddWindow(first, count, bits, lanes, slot);
        return window.FitsLoops ? window : null;
    }

    /// <summary>
    /// Replaces squared distances by F, and writes L beside them, looking up each pair's cell on
    /// its own.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EvaluateEach(double* forces, double* scalars, int count)
    {
        double shift = table.Shift;
        double[]?[] cached = rows;
        long offset = firstOctave << PairBits;
        for (int k = 0; k < count; k++)
        {
            double s = forces[k] + shift;
            long slot = Cell.IndexOf(s, PairBits) - offset;
            bool isCached = (ulong)slot < (ulong)cached.Length;
            double[]? row = isCached ? cached[slot] ?? AddRow(slot) : null;
            if (row is not { Length: 2 * PairTerms })
            {
                (forces[k], scalars[k]) = table.Evaluate(forces[k]);
                continue;
            }

            // Horner's rule in y², on the odd and the even part of F and of L at once.
            double y = Cell.Place(s, PairBits);
            Vector256<double> square = Vector256.Create(y * y);
            Vector256<double> sum = Vector256.LoadUnsafe(ref row[0]);
            sum = Vector256.MultiplyAddEstimate(sum, square, Vector256.LoadUnsafe(ref row[4]));
            sum = Vector256.MultiplyAddEstimate(sum, square, Vector256.LoadUnsafe(ref row[8]));
            sum = Vector256.MultiplyAddEstimate(sum, square, Vector256.LoadUnsafe(ref row[12]));
            sum = Vector256.MultiplyAddEstimate(sum, square, Vector256.LoadUnsafe(ref row[16]));
            sum = Vector256.MultiplyAddEstimate(sum, square, Vector256.LoadUnsafe(ref row[20]));
            Vector128<double> both = Vector128.MultiplyAddEstimate(
                sum.GetLower(),
                Vector128.Create(y),
                sum.GetUpper()
            );
            forces[k] = both[0];
            scalars[k] = both[1];
        }
    }

    public (double Force, double Scalar) Evaluate(double squaredDistance)
    {
        double scalar;
        EvaluateEach(&squaredDistance, &scalar, 1);
        return (squaredDistance, scalar);
    }

    private static int OctavesOf(RadialTable table) =>
        table.Shift > 0 ? OctavesFromShift : OctavesWithoutShift;

    // Threads may race to fill a slot. The first stays, since another thread may already hold its
    // address.
    private Window AddWindow(long first, int count, int bits, int lanes, long slot)
    {
        Window?[] level = LazyInitializer.EnsureInitialized(ref windows[8 * lanes + bits], () =>
            new Window?[octaves << Math.Max(bits, 3)]
        );
        return LazyInitializer.EnsureInitialized(ref level[slot], () =>
            new(table, first, count, bits, lanes, error)
        );
    }

    private double[] AddRow(long slot)
    {
        Cell cell = table.CellAt(slot + (firstOctave << PairBits), PairBits);
        double[] row = cell.FitsLoops && cell.Terms <= PairTerms ? new double[2 * PairTerms] : [];
        if (row.Length > 0)
            cell.WritePowers(PairTerms, row, 1);
        Volatile.Write(ref rows[slot], row);
        return row;
    }
}
