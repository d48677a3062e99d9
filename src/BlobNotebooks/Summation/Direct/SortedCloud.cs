using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// The points of a direct sum, in compact leaves of 8 and tiles of 64. The order depends on the
/// positions alone, so a resumed run repeats the same arithmetic.
/// </summary>
internal sealed unsafe class SortedCloud(int dimension, int lanes)
{
    public const int LeafSize = 8;
    public const int LeavesPerTile = 8;
    public const int TileSize = LeafSize * LeavesPerTile;

    private readonly LeafStore store = new(dimension, lanes);
    private Vector256<double>[] points = [];

    public int Count { get; private set; }

    public int LeafCount => LeafStore.LeavesFor(Count);

    public int TileCount => (Count + TileSize - 1) / TileSize;

    public Box[] Leaves => store.Boxes;

    public Box[] Tiles { get; private set; } = [];

    public double* Data => store.Data;

    /// <summary>
    /// Sorts points first to first + count of those stored as [axis * stride + i]. Those without a
    /// mass get 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(double[] positions, int stride, int first, int count, double[] masses)
    {
        Count = count;
        if (count == 0)
            return;
        if (points.Length < count)
        {
            points = new Vector256<double>[count];
            Tiles = new Box[TileCount];
        }

        for (int k = 0; k < count; k++)
            points[k] = LeafStore.Point(positions, dimension, stride, first + k);

        store.Reserve(LeafCount);
        store.Sort(points.AsSpan(0, count), 0);
        store.Write(points.AsSpan(0, count), 0, masses);
        for (int tile = 0; tile < TileCount; tile++)
        {
            int end = Math.Min((tile + 1) * LeavesPerTile, LeafCount);
            Tiles[tile] = Box.Around(Leaves, tile * LeavesPerTile, end);
        }
    }

    /// <summary>Writes the sums in the original order.</summary>
    public void Unload(in SumOutput output) => store.Read(points.AsSpan(0, Count), 0, output);
}
