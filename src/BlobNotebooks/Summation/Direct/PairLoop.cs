using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// The one loop over pairs, for every vector width, dimension and kernel. It reads a
/// <see cref="SortedCloud"/>.
/// </summary>
internal static unsafe class PairLoop<TV, TDimension>
    where TV : unmanaged, ILanes<TV>
    where TDimension : struct, IConstant
{
    /// <summary>The doubles that a leaf takes.</summary>
    public static int LeafLength => 2 * (D + 1) * SortedCloud.LeafSize;

    private static int D => TDimension.Value;

    private static int W => TV.Count;

    /// <summary>
    /// Adds the pairs of one leaf of rows and some leaves of columns to the rows' running sums,
    /// which have a vector for each row and component. If TMutual is one, it also adds the reaction
    /// to the columns' own sums. Those hold the vector sum negated, which spares the reaction a
    /// change of sign.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Add<TPairs, TMutual>(
        double* rows,
        Twin<TV>* rowSums,
        double* columns,
        int leaves,
        TPairs pairs
    )
        where TPairs : struct, IPairFunction<TV>
        where TMutual : struct, IConstant
    {
        double* end = columns + (long)leaves * LeafLength;
        nint place = 0;
        for (int i = 0; i < SortedCloud.LeafSize; i += 2, rowSums += 4)
        {
            double* row = Row(rows, i);
            Twin<TV> x = Both(row);
            Twin<TV> y = D > 1 ? Both(row + W) : default;
            Twin<TV> z = D > 2 ? Both(row + 2 * W) : default;
            Twin<TV> mass = Both(row + D * W);
            Twin<TV> sumX = rowSums[0];
            Twin<TV> sumY = rowSums[1];
            Twin<TV> sumZ = rowSums[2];
            Twin<TV> sumScalar = rowSums[3];
            for (double* column = columns; column < end; column += 2 * (D + 1) * W, place += 2 * W)
            {
                Twin<TV> dx = x - TV.Load(column);
                Twin<TV> dy = D > 1 ? y - TV.Load(column + W) : default;
                Twin<TV> dz = D > 2 ? z - TV.Load(column + 2 * W) : default;
                pairs.Evaluate(
                    Squared(dx * dx, dy, dz),
                    place,
                    out Twin<TV> force,
                    out Twin<TV> scalar
                );
                Twin<TV> columnMass = TV.Load(column + D * W);
                Twin<TV> action = force * columnMass;
                sumX = action.MultiplyAdd(dx, sumX);
                if (D > 1)
                    sumY = action.MultiplyAdd(dy, sumY);
                if (D > 2)
                    sumZ = action.MultiplyAdd(dz, sumZ);
                if (TPairs.HasScalar)
                    sumScalar = scalar.MultiplyAdd(columnMass, sumScalar);
                if (TMutual.Value == 0)
                    continue;

                Twin<TV> reaction = force * mass;
                Accumulate(column + (D + 1) * W, reaction, dx);
                if (D > 1)
                    Accumulate(column + (D + 2) * W, reaction, dy);
                if (D > 2)
                    Accumulate(column + (D + 3) * W, reaction, dz);
                if (TPairs.HasScalar)
                    Accumulate(column + (2 * D + 1) * W, scalar, mass);
            }

            rowSums[0] = sumX;
            if (D > 1)
                rowSums[1] = sumY;
            if (D > 2)
                rowSums[2] = sumZ;
            if (TPairs.HasScalar)
                rowSums[3] = sumScalar;
        }
    }

    /// <summary>
    /// Writes the squared distances of a block, plus a number, in the order in which
    /// <see cref="Add"/> visits them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void WriteDistances(
        double* rows,
        double* columns,
        int leaves,
        double* squared,
        double addend
    )
    {
        Twin<TV> start = TV.Of(addend);
        double* end = columns + leaves * LeafLength;
        for (int i = 0; i < SortedCloud.LeafSize; i += 2)
        {
            double* row = Row(rows, i);
            Twin<TV> x = Both(row);
            Twin<TV> y = D > 1 ? Both(row + W) : default;
            Twin<TV> z = D > 2 ? Both(row + 2 * W) : default;
            for (double* column = columns; column < end; column += 2 * (D + 1) * W)
            {
                Twin<TV> dx = x - TV.Load(column);
                Twin<TV> dy = D > 1 ? y - TV.Load(column + W) : default;
                Twin<TV> dz = D > 2 ? z - TV.Load(column + 2 * W) : default;
                *(Twin<TV>*)squared = Squared(dx.MultiplyAdd(dx, start), dy, dz);
                squared += 2 * W;
            }
        }
    }

    /// <summary>Moves the running sums into the rows' own, and clears them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Flush(double* rows, Twin<TV>* rowSums)
    {
        for (int i = 0; i < SortedCloud.LeafSize; i += 2, rowSums += 4)
        {
            double* sums = Row(rows, i) + (D + 1) * W;
            Move(rowSums, sums, -1);
            if (D > 1)
                Move(rowSums + 1, sums + W, -1);
            if (D > 2)
                Move(rowSums + 2, sums + 2 * W, -1);
            Move(rowSums + 3, sums + D * W, 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Move(Twin<TV>* running, double* sums, double sign)
    {
        Vector128<double> totals = TV.Sums(running->First, running->Second);
        Vector128<double> before = Vector128.Load(sums);
        Vector128.MultiplyAddEstimate(totals, Vector128.Create(sign), before).Store(sums);
        *running = TV.Of(0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double* Row(double* rows, int i) =>
        rows + (i & -W) * 2 * (D + 1) + (i & (W - 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Twin<TV> Both(double* values) => new(TV.Of(values[0]), TV.Of(values[1]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Twin<TV> Squared(Twin<TV> alongX, Twin<TV> dy, Twin<TV> dz)
    {
        Twin<TV> inPlane = D > 1 ? dy.MultiplyAdd(dy, alongX) : alongX;
        return D > 2 ? dz.MultiplyAdd(dz, inPlane) : inPlane;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(double* sum, Twin<TV> a, Twin<TV> b)
    {
        TV withFirst = TV.MultiplyAdd(a.First, b.First, TV.Load(sum));
        TV.Store(TV.MultiplyAdd(a.Second, b.Second, withFirst), sum);
    }
}
