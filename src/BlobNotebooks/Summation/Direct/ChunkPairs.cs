using System.Runtime.CompilerServices;
using static BlobNotebooks.SortedCloud;

namespace BlobNotebooks;

/// <summary>
/// Sums the pairs of two chunks, telling the tiles within the profile's reach from those beyond.
/// </summary>
internal abstract class ChunkPairs
{
    public abstract int Lanes { get; }

    /// <summary>The factor that the sums of L still lack.</summary>
    public abstract double ScalarFactor { get; }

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
    private readonly BlockPairs<TV, TDimension> blocks = new(profile, profile.Table.Polynomials);

    public override int Lanes => TV.Count;

    public override double ScalarFactor => blocks.ScalarFactor;

    public override void Add(in Chunk rows, in Chunk columns)
    {
        bool isAllFar = blocks.IsAllFar(rows.Box, columns.Box);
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
        byte* scratch = stackalloc byte[BlockPairs<TV, TDimension>.ScratchBytes];
        Twin<TV>* rowSums = BlockPairs<TV, TDimension>.ClearedRowSums(scratch);
        Box[] leaves = columns.Cloud.Leaves;
        double* data = columns.Cloud.Data;
        bool isAllNear = blocks.IsAllNear(rows.Box, columns.Box);
        bool isDiagonal = TMutual.Value == 1 && rows.FirstTile == columns.FirstTile;

        // A closed form needs no look-up for each tile, so where all is near it takes several.
        bool takesSeveral = isAllNear && blocks.HasClosedForm;
        int tilesAtOnce = takesSeveral ? BlockPairs<TV, TDimension>.MostTiles : 1;
        int endLeaf = columns.EndLeaf;
        for (int leaf = rows.FirstLeaf; leaf < rows.EndLeaf; leaf++)
        {
            double* row = rows.Cloud.Data + (long)leaf * PairLoop<TV, TDimension>.LeafLength;
            ref readonly Box box = ref rows.Cloud.Leaves[leaf];

            // A leaf meets itself in both orders, so it needs no reaction.
            if (isDiagonal)
                blocks.AddNear<Zero>(row, rowSums, box, data, leaves, leaf, leaf + 1, box);

            int next = isDiagonal ? leaf + 1 : columns.FirstLeaf;
            while (next < endLeaf)
            {
                int tile = next / LeavesPerTile;
                int nearTile = isAllFar ? columns.EndTile : tile;
                if (!isAllNear)
                    nearTile = FirstNearTile(box, columns, nearTile);

                int end;
                if (nearTile > tile)
                {
                    end = Math.Min(nearTile * LeavesPerTile, endLeaf);
                    blocks.AddFar<TMutual>(row, rowSums, data, next, end);
                }
                else
                {
                    end = Math.Min((tile + tilesAtOnce) * LeavesPerTile, endLeaf);
                    Box around = takesSeveral ? columns.Box : columns.Cloud.Tiles[tile];
                    blocks.AddNear<TMutual>(row, rowSums, box, data, leaves, next, end, around);
                }

                next = end;
            }

            PairLoop<TV, TDimension>.Flush(row, rowSums);
        }
    }

    // The first tile from this one on that is within reach of the box, or the chunk's end.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstNearTile(in Box box, in Chunk columns, int tile)
    {
        while (tile < columns.EndTile && blocks.IsAllFar(box, columns.Cloud.Tiles[tile]))
            tile++;
        return tile;
    }
}
