using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using static BlobNotebooks.SortedCloud;

namespace BlobNotebooks;

/// <summary>Successive tiles of a cloud: the unit of work that threads share out.</summary>
internal readonly record struct Chunk(SortedCloud Cloud, int FirstTile, int EndTile, Box Box)
{
    public int EndLeaf => Math.Min(EndTile * LeavesPerTile, Cloud.LeafCount);
}

/// <summary>
/// Sums the pairs of two chunks, choosing for each block of pairs the cheapest way to F and L.
/// </summary>
internal abstract class ChunkPairs
{
    public abstract int Lanes { get; }

    /// <summary>The factor that the sums of L still lack.</summary>
    public abstract double ScalarFactor { get; }

    /// <summary>
    /// AMD's Zen 5 divides a vector in the time of eight multiplications; elsewhere it pays to
    /// share a division.
    /// </summary>
    protected bool DividesQuickly { get; } =
        X86Base.IsSupported
        && X86Base.CpuId(0, 0).Ecx == 0x444D4163
        && (X86Base.CpuId(1, 0).Eax >> 20 & 0xFF) >= 11;

    public static ChunkPairs For(RadialProfile profile, bool isWide) =>
        isWide ? For<WideLanes>(profile) : For<PortableLanes>(profile);

    /// <summary>
    /// Adds to the rows the pull of the columns and, if they are of the same cloud, the reverse.
    /// </summary>
    public abstract void Add(in Chunk rows, in Chunk columns);

    private static ChunkPairs For<TV>(RadialProfile profile)
        where TV : unmanaged, ILanes<TV> =>
        profile.Dimension switch
        {
            1 => new ChunkPairs<TV, One>(profile),
            2 => new ChunkPairs<TV, Two>(profile),
            _ => new ChunkPairs<TV, Three>(profile),
        };
}

internal sealed unsafe class ChunkPairs<TV, TDimension>(RadialProfile profile) : ChunkPairs
    where TV : unmanaged, ILanes<TV>
    where TDimension : struct, IConstant
{
    // Above this, halving a block saves more in terms than it costs in look-ups.
    private const int ManyTerms = 13;
    private const int RowSums = 4 * LeafSize / 2;
    private const int MostTiles = 2;

    private readonly RadialTable table = profile.Table;
    private readonly double squaredReach = Math.Max(profile.Reach * profile.Reach, 1e-140);

    // Each exponential is followed beyond its profile's reach, but stops short of underflow.
    private readonly Exponentials<TV>? closedForm = profile.ClosedForm switch
    {
        ClosedForm.PlaneBlobs => new(2 * profile.Delta * profile.Delta, 100),
        ClosedForm.Gaussian => new(
            profile.Delta * profile.Delta,
            Math.Pow(profile.Reach / profile.Delta, 2) + 10
        ),
        _ => null,
    };

    public override int Lanes => TV.Count;

    public override double ScalarFactor =>
        profile.ClosedForm == ClosedForm.PlaneBlobs ? 4 / (profile.Delta * profile.Delta) : 1;

    private static int LeafLength => PairLoop<TV, TDimension>.LeafLength;

    public override void Add(in Chunk rows, in Chunk columns)
    {
        bool isAllFar = rows.Box.NearestSquared(columns.Box) > squaredReach;
        if (isAllFar && profile.Beyond == FarField.Zero)
            return;
        if (rows.Cloud == columns.Cloud)
            Add<One>(rows, columns, isAllFar);
        else
            Add<Zero>(rows, columns, isAllFar);
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add<TMutual>(in Chunk rows, in Chunk columns, bool isAllFar)
        where TMutual : struct, IConstant
    {
        // The rows' running sums, and behind them F and L for one block.
        byte* scratch =
            stackalloc byte[
                RowSums * sizeof(Twin<TV>)
                    + 2 * LeafSize * MostTiles * TileSize * sizeof(double)
                    + 64
            ];
        var rowSums = (Twin<TV>*)(((nuint)scratch + 63) & ~(nuint)63);
        new Span<Twin<TV>>(rowSums, RowSums).Clear();
        SortedCloud cloud = columns.Cloud;
        bool isAllNear = rows.Box.FarthestSquared(columns.Box) <= squaredReach;
        bool isDiagonal = TMutual.Value == 1 && rows.FirstTile == columns.FirstTile;
        for (
            int leaf = rows.FirstTile * LeavesPerTile, endLeaf = columns.EndLeaf;
            leaf < rows.EndLeaf;
            leaf++
        )
        {
            double* row = rows.Cloud.Data + (long)leaf * LeafLength;
            ref readonly Box box = ref rows.Cloud.Leaves[leaf];
            int next = isDiagonal ? leaf + 1 : columns.FirstTile * LeavesPerTile;

            // A leaf meets itself in both orders, so it needs no reaction.
            if (isDiagonal)
                AddNear<Zero>(row, rowSums, box, cloud, leaf, leaf + 1, box);
            while (next < endLeaf)
            {
                int tile = isAllFar ? columns.EndTile : next / LeavesPerTile;
                while (
                    !isAllNear
                    && tile < columns.EndTile
                    && box.NearestSquared(cloud.Tiles[tile]) > squaredReach
                )
                {
                    tile++;
                }

                bool isFar = tile > next / LeavesPerTile;

                // The closed form needs no look-up for each tile, so where all is near it takes
                // several at once.
                bool takesSeveral = isAllNear && closedForm is not null;
                int end = Math.Min(
                    (isFar ? tile : tile + (takesSeveral ? MostTiles : 1)) * LeavesPerTile,
                    endLeaf
                );
                if (!isFar)
                {
                    AddNear<TMutual>(
                        row,
                        rowSums,
                        box,
                        cloud,
                        next,
                        end,
                        takesSeveral ? columns.Box : cloud.Tiles[tile]
                    );
                }
                else if (profile.Beyond == FarField.Newtonian && DividesQuickly)
                {
                    PairLoop<TV, TDimension>.Add<NewtonianPairs<TV, TDimension, Zero>, TMutual>(
                        row,
                        rowSums,
                        cloud.Data + (long)next * LeafLength,
                        end - next,
                        default
                    );
                }
                else if (profile.Beyond == FarField.Newtonian)
                {
                    PairLoop<TV, TDimension>.Add<NewtonianPairs<TV, TDimension, One>, TMutual>(
                        row,
                        rowSums,
                        cloud.Data + (long)next * LeafLength,
                        end - next,
                        default
                    );
                }

                next = end;
            }

            PairLoop<TV, TDimension>.Flush(row, rowSums);
        }
    }

    // Distances, then F and L, then the sums: three short loops keep more in flight than one long
    // one. One window serves all the leaves if it can; otherwise each half tries, down to looking
    // up pair by pair.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddNear<TMutual>(
        double* row,
        Twin<TV>* rowSums,
        in Box box,
        SortedCloud cloud,
        int first,
        int end,
        in Box around
    )
        where TMutual : struct, IConstant
    {
        int leaves = end - first;
        int pairs = leaves * LeafSize * LeafSize;
        double farthest = box.FarthestSquared(around);
        Window? window = closedForm is null
            ? table.Polynomials.WindowOver(box.NearestSquared(around), farthest, TV.Count)
            : null;
        if (
            closedForm is null
            && (window is null ? leaves > 1 : window.Terms > ManyTerms && leaves > 2)
        )
        {
            int middle = first + leaves / 2;
            AddNear<TMutual>(row, rowSums, box, cloud, first, middle, Around(cloud, first, middle));
            AddNear<TMutual>(row, rowSums, box, cloud, middle, end, Around(cloud, middle, end));
            return;
        }

        double* columns = cloud.Data + (long)first * LeafLength;
        double* forces = (double*)(rowSums + RowSums);
        double* scalars = forces + pairs;

        // The tiny addition makes (1 − E)/r² right at r = 0. A window takes the table's own
        // variable.
        PairLoop<TV, TDimension>.WriteDistances(
            row,
            columns,
            leaves,
            forces,
            closedForm is not null ? 1e-140
                : window is null ? 0
                : table.Shift
        );
        if (profile.ClosedForm == ClosedForm.PlaneBlobs)
        {
            closedForm!.Evaluate<One>(forces, scalars, pairs, farthest);
            PairLoop<TV, TDimension>.Add<PlaneBlobPairs<TV>, TMutual>(
                row,
                rowSums,
                columns,
                leaves,
                new(forces, scalars)
            );
            return;
        }

        if (closedForm is not null)
            closedForm.Evaluate<Zero>(forces, scalars = forces, pairs, farthest);
        else if (window is null)
            table.Polynomials.EvaluateEach(forces, scalars, pairs);
        else
            window.Evaluate<TV>(forces, scalars, pairs);
        PairLoop<TV, TDimension>.Add<StoredPairs<TV>, TMutual>(
            row,
            rowSums,
            columns,
            leaves,
            new(forces, scalars)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Box Around(SortedCloud cloud, int first, int end)
    {
        Box box = cloud.Leaves[first];
        for (int leaf = first + 1; leaf < end; leaf++)
            box = box.Join(cloud.Leaves[leaf]);
        return box;
    }
}
