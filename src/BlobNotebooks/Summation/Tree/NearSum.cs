using System.Runtime.CompilerServices;
using static BlobNotebooks.SortedCloud;

namespace BlobNotebooks;

/// <summary>A plan's near pairs, by the direct sum's own loops.</summary>
internal sealed unsafe class NearSum<TV, TDimension>(
    RadialProfile profile,
    TreePlan plan,
    LeafStore store,
    Team team
)
    where TV : unmanaged, ILanes<TV>
    where TDimension : struct, IConstant
{
    // So many tiles of columns stay in the first-level cache while the rows pass.
    private const int MostTiles = 12;

    private readonly BlockPairs<TV, TDimension> pairs = new(profile, plan.NearTable);
    private readonly NearSchedule schedule = new();

    /// <summary>The factor that the sums of L still lack.</summary>
    public double ScalarFactor => pairs.ScalarFactor;

    public void Add()
    {
        schedule.Make(plan);
        foreach (List<int> round in schedule.Rounds)
            team.Run(k => Add(schedule.BlocksOf(round[k])), round.Count);
    }

    // Blocks with the same rows follow one another. Their columns are gathered, a tile at a time.
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(ReadOnlySpan<LeafBlock> blocks)
    {
        byte* scratch = stackalloc byte[BlockPairs<TV, TDimension>.ScratchBytes];
        Twin<TV>* rowSums = BlockPairs<TV, TDimension>.ClearedRowSums(scratch);
        Span<Tile> tiles = stackalloc Tile[MostTiles];
        int count = 0;
        LeafBlock rows = blocks[0];
        foreach (LeafBlock block in blocks)
        {
            for (int first = block.FirstColumn; first < block.EndColumn; first += LeavesPerTile)
            {
                bool hasSameRows = block.FirstRow == rows.FirstRow && block.EndRow == rows.EndRow;
                if (!hasSameRows || count == MostTiles)
                {
                    AddRows(rows, tiles[..count], rowSums);
                    rows = block;
                    count = 0;
                }

                int end = Math.Min(first + LeavesPerTile, block.EndColumn);
                tiles[count++] = new(first, end, Box.Around(store.Boxes, first, end));
            }
        }

        AddRows(rows, tiles[..count], rowSums);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRows(LeafBlock rows, ReadOnlySpan<Tile> tiles, Twin<TV>* rowSums)
    {
        team.Cancellation.ThrowIfCancellationRequested();
        double* data = store.Data;
        Box[] boxes = store.Boxes;
        for (int leaf = rows.FirstRow; leaf < rows.EndRow; leaf++)
        {
            double* row = data + (long)leaf * PairLoop<TV, TDimension>.LeafLength;
            ref readonly Box box = ref boxes[leaf];
            foreach (ref readonly Tile tile in tiles)
            {
                // A leaf meets itself in both orders, so it needs no reaction.
                if (tile.First <= leaf && leaf < tile.End)
                    pairs.AddNear<Zero>(row, rowSums, box, data, boxes, leaf, leaf + 1, box);

                int first = Math.Max(tile.First, leaf + 1);
                if (first >= tile.End)
                    continue;

                Box around = first == tile.First ? tile.Box : Box.Around(boxes, first, tile.End);
                if (pairs.IsAllFar(box, around))
                    pairs.AddFar<One>(row, rowSums, data, first, tile.End);
                else
                    pairs.AddNear<One>(row, rowSums, box, data, boxes, first, tile.End, around);
            }

            PairLoop<TV, TDimension>.Flush(row, rowSums);
        }
    }

    private readonly record struct Tile(int First, int End, Box Box);
}
