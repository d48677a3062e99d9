using System.Runtime.CompilerServices;
using static BlobNotebooks.SortedCloud;

namespace BlobNotebooks;

/// <summary>Successive tiles of a cloud: the unit of work that threads share out.</summary>
internal readonly record struct Chunk(SortedCloud Cloud, int FirstTile, int EndTile, Box Box)
{
    public int EndLeaf => Math.Min(EndTile * LeavesPerTile, Cloud.LeafCount);
}

/// <summary>Sums the pairs of two chunks, choosing for each block of pairs the cheapest way to F and L.</summary>
internal abstract class ChunkPairs
{
    public abstract int Lanes { get; }

    public static ChunkPairs For(RadialProfile profile, bool isWide) => isWide ? For<WideLanes>(profile) : For<PortableLanes>(profile);

    /// <summary>Adds to the rows the pull of the columns and, if they are of the same cloud, the reverse.</summary>
    public abstract void Add(in Chunk rows, in Chunk columns);

    private static ChunkPairs For<TV>(RadialProfile profile)
        where TV : unmanaged, ILanes<TV> => profile.Dimension switch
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
    private readonly RadialTable table = profile.Table;
    private readonly double squaredReach = Math.Max(profile.Reach * profile.Reach, 1e-200);

    public override int Lanes => TV.Count;

    private static int LeafLength => PairLoop<TV, TDimension>.LeafLength;

    public override void Add(in Chunk rows, in Chunk columns)
    {
        if (profile.Beyond == FarField.Zero && rows.Box.NearestSquared(columns.Box) > squaredReach)
            return;
        if (rows.Cloud == columns.Cloud)
            Add<One>(rows, columns);
        else
            Add<Zero>(rows, columns);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add<TMutual>(in Chunk rows, in Chunk columns)
        where TMutual : struct, IConstant
    {
        byte* scratch = stackalloc byte[4 * LeafSize * sizeof(TV) + 64];
        var rowSums = (TV*)(((nuint)scratch + 63) & ~(nuint)63);
        SortedCloud cloud = columns.Cloud;
        bool isDiagonal = TMutual.Value == 1 && rows.FirstTile == columns.FirstTile;
        for (int leaf = rows.FirstTile * LeavesPerTile, endLeaf = columns.EndLeaf; leaf < rows.EndLeaf; leaf++)
        {
            double* row = rows.Cloud.Data + (long)leaf * LeafLength;
            ref readonly Box box = ref rows.Cloud.Leaves[leaf];
            int next = isDiagonal ? leaf + 1 : columns.FirstTile * LeavesPerTile;

            // A leaf meets itself in both orders, so it needs no reaction.
            if (isDiagonal)
                AddNear<Zero>(row, rowSums, box, cloud, leaf, leaf + 1, box);
            while (next < endLeaf)
            {
                int tile = next / LeavesPerTile;
                while (tile < columns.EndTile && box.NearestSquared(cloud.Tiles[tile]) > squaredReach)
                    tile++;
                bool isFar = tile > next / LeavesPerTile;
                int end = Math.Min((isFar ? tile : tile + 1) * LeavesPerTile, endLeaf);
                if (!isFar)
                    AddNear<TMutual>(row, rowSums, box, cloud, next, end, cloud.Tiles[tile]);
                else if (profile.Beyond == FarField.Newtonian)
                    PairLoop<TV, TDimension>.Add<NewtonianPairs<TV, TDimension>, TMutual>(row, rowSums, cloud.Data + (long)next * LeafLength, end - next, default);
                next = end;
            }

            PairLoop<TV, TDimension>.Flush(row, rowSums);
        }
    }

    // One window for all the leaves if there is one; otherwise for each half, down to pair-by-pair look-ups.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddNear<TMutual>(double* row, TV* rowSums, in Box box, SortedCloud cloud, int first, int end, in Box around)
        where TMutual : struct, IConstant
    {
        double* columns = cloud.Data + (long)first * LeafLength;
        if (table.Polynomials.WindowOver(box.NearestSquared(around), box.FarthestSquared(around), TV.Count) is { } window)
        {
            PairLoop<TV, TDimension>.Add<WindowPairs<TV>, TMutual>(row, rowSums, columns, end - first, new(table, window));
        }
        else if (end - first == 1)
        {
            AddEach<TMutual>(row, rowSums, columns);
        }
        else
        {
            int middle = (first + end) / 2;
            AddNear<TMutual>(row, rowSums, box, cloud, first, middle, Around(cloud, first, middle));
            AddNear<TMutual>(row, rowSums, box, cloud, middle, end, Around(cloud, middle, end));
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEach<TMutual>(double* row, TV* rowSums, double* columns)
        where TMutual : struct, IConstant
    {
        const int Pairs = LeafSize * LeafSize;
        double* forces = stackalloc double[2 * Pairs];
        PairLoop<TV, TDimension>.WriteDistances(row, columns, 1, forces);
        table.Polynomials.EvaluateEach(forces, forces + Pairs, Pairs);
        PairLoop<TV, TDimension>.Add<StoredPairs<TV>, TMutual>(row, rowSums, columns, 1, new(forces, forces + Pairs));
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
