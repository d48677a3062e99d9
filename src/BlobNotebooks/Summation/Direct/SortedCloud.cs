using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// Points in the order of a k-d tree, so that each leaf of 8 and each tile of 64 is compact. They
/// are stored in groups of one vector's width: each coordinate, the mass, then the negated vector
/// sum and the scalar sum. The order depends on the positions alone, so a resumed run repeats the
/// same arithmetic.
/// </summary>
internal sealed unsafe class SortedCloud(int dimension, int lanes)
{
    public const int LeafSize = 8;
    public const int LeavesPerTile = 8;
    public const int TileSize = LeafSize * LeavesPerTile;

    // x, y, z, and the point's original index.
    private Vector256<double>[] points = [];
    private AlignedBuffer? storage;

    public int Count { get; private set; }

    public int LeafCount => (Count + LeafSize - 1) / LeafSize;

    public int TileCount => (Count + TileSize - 1) / TileSize;

    public Box[] Leaves { get; private set; } = [];

    public Box[] Tiles { get; private set; } = [];

    public double* Data { get; private set; }

    private int Fields => 2 * (dimension + 1);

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
            Leaves = new Box[LeafCount];
            Tiles = new Box[TileCount];
        }

        storage = AlignedBuffer.AtLeast(storage, LeafCount * LeafSize * Fields);
        Data = storage.Start;
        for (int i = first; i < first + count; i++)
        {
            points[i - first] = Vector256.Create(
                positions[i],
                dimension > 1 ? positions[stride + i] : 0,
                dimension > 2 ? positions[2 * stride + i] : 0,
                i
            );
        }

        fixed (Vector256<double>* all = points)
            Split(all, 0, count);

        // The last leaf is filled with massless copies of the last point.
        for (int k = 0; k < LeafCount * LeafSize; k++)
        {
            double* slot = Slot(k);
            Vector256<double> point = points[Math.Min(k, count - 1)];
            for (int axis = 0; axis < dimension; axis++)
            {
                slot[axis * lanes] = point[axis];
                slot[(dimension + 1 + axis) * lanes] = 0;
            }

            bool hasMass = k < count && point[3] < masses.Length;
            slot[dimension * lanes] = hasMass ? masses[(int)point[3]] : 0;
            slot[(Fields - 1) * lanes] = 0;
        }

        for (int tile = 0; tile < TileCount; tile++)
        {
            int end = Math.Min((tile + 1) * LeavesPerTile, LeafCount);
            Tiles[tile] = Box.Around(Leaves, tile * LeavesPerTile, end);
        }
    }

    /// <summary>Writes the sums, times their scales, in the original order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Unload(double[] sums, int stride, double vectorScale, double scalarScale)
    {
        for (int k = 0; k < Count; k++)
        {
            double* slot = Slot(k);
            int index = (int)points[k][3];
            for (int component = 0; component <= dimension; component++)
            {
                double scale = component < dimension ? -vectorScale : scalarScale;
                sums[component * stride + index] =
                    scale * slot[(dimension + 1 + component) * lanes];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* Slot(int k) => Data + (long)(k & -lanes) * Fields + (k & (lanes - 1));

    // Halves along the longest side, at a whole number of tiles or leaves.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(Vector256<double>* all, int first, int count)
    {
        Box box = Box.Empty;
        for (int k = first; k < first + count; k++)
            box = box.Join(new(all[k], all[k]));
        if (count <= LeafSize)
        {
            Leaves[first / LeafSize] = new(box.Low.WithElement(3, 0), box.High.WithElement(3, 0));
            return;
        }

        int unit = count > TileSize ? TileSize : LeafSize;
        int half = (count + unit - 1) / unit / 2 * unit;
        Selection.Lowest(all + first, count, half, box.LongestAxis());
        Split(all, first, half);
        Split(all, first + half, count - half);
    }
}
