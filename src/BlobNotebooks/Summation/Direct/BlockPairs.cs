using System.Runtime.CompilerServices;
using static BlobNotebooks.SortedCloud;

namespace BlobNotebooks;

/// <summary>
/// Sums a block of pairs, one leaf of rows against successive leaves of columns, by the cheapest
/// way to F and L.
/// </summary>
internal sealed unsafe class BlockPairs<TV, TDimension>(
    RadialProfile profile,
    PolynomialCache polynomials
)
    where TV : unmanaged, ILanes<TV>
    where TDimension : struct, IConstant
{
    /// <summary>The most tiles of columns in a block within the profile's reach.</summary>
    public const int MostTiles = 2;

    // Above this, halving a block saves more in terms than it costs in look-ups.
    private const int ManyTerms = 13;

    // Up to four components for each two rows of a leaf.
    private const int RowSums = 4 * LeafSize / 2;
    private const int CacheLine = 64;

    // A squared distance that stands for 0, and whose square does not underflow.
    private const double AlmostZero = 1e-140;

    // Each exponential is followed beyond its profile's reach, but stops short of underflow.
    private const double LargestBlobExponent = 100;
    private const double ExponentBeyondReach = 10;

    private readonly RadialTable table = profile.Table;
    private readonly double squaredReach = Math.Max(profile.Reach * profile.Reach, AlmostZero);
    private readonly Exponentials<TV>? closedForm = ExponentialsOf(profile);
    private readonly bool dividesQuickly = Processor.DividesQuickly;

    /// <summary>Room for the rows' running sums, and behind them F and L for one block.</summary>
    public static int ScratchBytes =>
        RowSums * sizeof(Twin<TV>)
        + 2 * LeafSize * MostTiles * TileSize * sizeof(double)
        + CacheLine;

    public bool HasClosedForm => closedForm is not null;

    /// <summary>The factor that the sums of L still lack.</summary>
    public double ScalarFactor =>
        profile.ClosedForm == ClosedForm.PlaneBlobs ? 4 / (profile.Delta * profile.Delta) : 1;

    private static int LeafLength => PairLoop<TV, TDimension>.LeafLength;

    /// <summary>The running sums within <see cref="ScratchBytes"/> of scratch, set to 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twin<TV>* ClearedRowSums(byte* scratch)
    {
        var rowSums = (Twin<TV>*)(((nuint)scratch + CacheLine - 1) & ~(nuint)(CacheLine - 1));
        new Span<Twin<TV>>(rowSums, RowSums).Clear();
        return rowSums;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsAllFar(in Box a, in Box b) => a.NearestSquared(b) > squaredReach;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsAllNear(in Box a, in Box b) => a.FarthestSquared(b) <= squaredReach;

    /// <summary>Adds the leaves from first up to end, which all lie beyond the reach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddFar<TMutual>(double* row, Twin<TV>* rowSums, double* data, int first, int end)
        where TMutual : struct, IConstant
    {
        if (profile.Beyond == FarField.Zero)
            return;

        double* columns = data + (long)first * LeafLength;
        if (dividesQuickly)
            Add<NewtonianPairs<TV, TDimension, Zero>, TMutual>(row, rowSums, columns, end - first);
        else
            Add<NewtonianPairs<TV, TDimension, One>, TMutual>(row, rowSums, columns, end - first);
    }

    /// <summary>Adds the leaves from first up to end, at any distance.</summary>
    /// <remarks>
    /// Distances, then F and L, then the sums: three short loops keep more in flight than one long
    /// one. One window serves all the leaves if it can; otherwise each half tries, down to looking
    /// up pair by pair.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddNear<TMutual>(
        double* row,
        Twin<TV>* rowSums,
        in Box rowBox,
        double* data,
        Box[] boxes,
        int first,
        int end,
        in Box around
    )
        where TMutual : struct, IConstant
    {
        int leaves = end - first;
        double* columns = data + (long)first * LeafLength;
        double farthest = rowBox.FarthestSquared(around);
        if (closedForm is not null)
        {
            AddClosedForm<TMutual>(row, rowSums, columns, leaves, farthest);
            return;
        }

        double nearest = rowBox.NearestSquared(around);
        Window? window = polynomials.WindowOver(nearest, farthest, TV.Count);
        bool isWorthHalving = window is null ? leaves > 1 : window.Terms > ManyTerms && leaves > 2;
        if (!isWorthHalving)
        {
            AddFromTable<TMutual>(row, rowSums, columns, leaves, window);
            return;
        }

        int middle = first + leaves / 2;
        Box lower = Box.Around(boxes, first, middle);
        Box upper = Box.Around(boxes, middle, end);
        AddNear<TMutual>(row, rowSums, rowBox, data, boxes, first, middle, lower);
        AddNear<TMutual>(row, rowSums, rowBox, data, boxes, middle, end, upper);
    }

    private static Exponentials<TV>? ExponentialsOf(RadialProfile profile)
    {
        double delta = profile.Delta;
        double exponentAtReach = Math.Pow(profile.Reach / delta, 2);
        return profile.ClosedForm switch
        {
            ClosedForm.PlaneBlobs => new(2 * delta * delta, LargestBlobExponent),
            ClosedForm.Gaussian => new(delta * delta, exponentAtReach + ExponentBeyondReach),
            _ => null,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add<TPairs, TMutual>(
        double* row,
        Twin<TV>* rowSums,
        double* columns,
        int leaves,
        TPairs pairs = default
    )
        where TPairs : struct, IPairFunction<TV>
        where TMutual : struct, IConstant =>
        PairLoop<TV, TDimension>.Add<TPairs, TMutual>(row, rowSums, columns, leaves, pairs);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddClosedForm<TMutual>(
        double* row,
        Twin<TV>* rowSums,
        double* columns,
        int leaves,
        double farthest
    )
        where TMutual : struct, IConstant
    {
        int pairs = leaves * LeafSize * LeafSize;
        double* values = (double*)(rowSums + RowSums);

        // The tiny addition makes (1 − E)/r² right at r = 0.
        PairLoop<TV, TDimension>.WriteDistances(row, columns, leaves, values, AlmostZero);
        if (profile.ClosedForm == ClosedForm.PlaneBlobs)
        {
            double* exponentials = values + pairs;
            closedForm!.Evaluate<One>(values, exponentials, pairs, farthest);
            Add<PlaneBlobPairs<TV>, TMutual>(
                row,
                rowSums,
                columns,
                leaves,
                new(values, exponentials)
            );
        }
        else
        {
            closedForm!.Evaluate<Zero>(values, values, pairs, farthest);
            Add<StoredPairs<TV>, TMutual>(row, rowSums, columns, leaves, new(values, values));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddFromTable<TMutual>(
        double* row,
        Twin<TV>* rowSums,
        double* columns,
        int leaves,
        Window? window
    )
        where TMutual : struct, IConstant
    {
        int pairs = leaves * LeafSize * LeafSize;
        double* forces = (double*)(rowSums + RowSums);
        double* scalars = forces + pairs;

        // A window takes the table's own variable.
        double shift = window is null ? 0 : table.Shift;
        PairLoop<TV, TDimension>.WriteDistances(row, columns, leaves, forces, shift);
        if (window is null)
            polynomials.EvaluateEach(forces, scalars, pairs);
        else
            window.Evaluate<TV>(forces, scalars, pairs);
        Add<StoredPairs<TV>, TMutual>(row, rowSums, columns, leaves, new(forces, scalars));
    }
}
