using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static BlobNotebooks.SortedCloud;

namespace BlobNotebooks;

/// <summary>
/// Points in leaves of 8, as the pair loop reads them. They are stored in groups of one vector's
/// width: each coordinate, the mass, then the negated vector sum and the scalar sum.
/// </summary>
/// <remarks>Outside the store, a point is a vector of x, y, z and its original index.</remarks>
internal sealed unsafe class LeafStore(int dimension, int lanes)
{
    private AlignedBuffer? storage;

    public double* Data { get; private set; }

    /// <summary>The box around each leaf that was sorted.</summary>
    public Box[] Boxes { get; private set; } = [];

    private int Fields => 2 * (dimension + 1);

    public static int LeavesFor(int points) => (points + LeafSize - 1) / LeafSize;

    /// <summary>Point i of those stored as [axis * stride + i].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Point(double[] positions, int dimension, int stride, int i)
    {
        double y = dimension > 1 ? positions[stride + i] : 0;
        double z = dimension > 2 ? positions[2 * stride + i] : 0;
        return Vector256.Create(positions[i], y, z, i);
    }

    /// <summary>The mass of a point, which is 0 if it has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double MassOf(Vector256<double> point, double[] masses)
    {
        int index = double.ConvertToIntegerNative<int>(point[3]);
        return index < masses.Length ? masses[index] : 0;
    }

    public void Reserve(int leaves)
    {
        storage = AlignedBuffer.AtLeast(storage, (long)leaves * LeafSize * Fields);
        Data = storage.Start;
        if (Boxes.Length < leaves)
            Boxes = new Box[storage.Length / (LeafSize * Fields)];
    }

    /// <summary>
    /// Puts points in the order of a k-d tree, so that each leaf and each tile is compact, and
    /// records the leaves' boxes. The order depends on the positions alone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(Span<Vector256<double>> points, int firstLeaf)
    {
        Box box = Box.Around(points);
        if (points.Length <= LeafSize)
        {
            Boxes[firstLeaf] = box.InSpace;
            return;
        }

        // Halve along the longest side, at a whole number of tiles or leaves.
        int unit = points.Length > TileSize ? TileSize : LeafSize;
        int half = (points.Length + unit - 1) / unit / 2 * unit;
        fixed (Vector256<double>* first = points)
            Selection.Lowest(first, points.Length, half, box.LongestAxis());
        Sort(points[..half], firstLeaf);
        Sort(points[half..], firstLeaf + half / LeafSize);
    }

    /// <summary>
    /// Stores points with sums of 0. Their last leaf is filled with massless copies of the last.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(ReadOnlySpan<Vector256<double>> points, int firstLeaf, double[] masses)
    {
        int slots = LeavesFor(points.Length) * LeafSize;
        double* start = Slot(firstLeaf, 0);
        new Span<double>(start, slots * Fields).Clear();
        for (int k = 0; k < slots; k++)
        {
            double* slot = Slot(firstLeaf, k);
            Vector256<double> point = points[Math.Min(k, points.Length - 1)];
            slot[0] = point[0];
            if (dimension > 1)
                slot[lanes] = point[1];
            if (dimension > 2)
                slot[2 * lanes] = point[2];
            if (k < points.Length)
                slot[dimension * lanes] = MassOf(point, masses);
        }
    }

    /// <summary>Replaces the mass of a leaf's first point.</summary>
    public void SetFirstMass(int leaf, double mass) => Slot(leaf, 0)[dimension * lanes] = mass;

    /// <summary>Writes the points' sums, times their scales, at their original indices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ReadOnlySpan<Vector256<double>> points, int firstLeaf, in SumOutput output)
    {
        for (int k = 0; k < points.Length; k++)
        {
            double* sums = Slot(firstLeaf, k) + (dimension + 1) * lanes;
            int index = double.ConvertToIntegerNative<int>(points[k][3]);
            for (int component = 0; component <= dimension; component++)
            {
                double scale = component < dimension ? -output.VectorScale : output.ScalarScale;
                output.Sums[component * output.Stride + index] = scale * sums[component * lanes];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* Slot(int firstLeaf, int k) =>
        Data + ((long)firstLeaf * LeafSize + (k & -lanes)) * Fields + (k & (lanes - 1));
}
