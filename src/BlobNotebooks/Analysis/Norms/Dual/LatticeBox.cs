namespace BlobNotebooks;

/// <summary>
/// The non-zero values of one component of a grid function, scaled to at most 1, in the smallest
/// box that holds them.
/// </summary>
internal sealed class LatticeBox
{
    // The Fourier transform keeps a complex number for each cell, all in one array.
    private const double BytesPerCell = 16;
    private const int MostCells = 1 << 30;

    private readonly (GridIndex Index, double Value)[] points;
    private readonly long[] corner;

    public LatticeBox(GridFunction function, double[] component, double largest)
    {
        Spacing = function.RelativeSpacing;
        Cancellation = function.Cancellation;
        points =
        [
            .. function
                .Indices.Zip(component, (index, value) => (index, value: value / largest))
                .Where(point => point.value != 0),
        ];
        IEnumerable<int> axes = Enumerable.Range(0, function.Dimension);
        corner = [.. axes.Select(axis => points.Min(point => point.Index[axis]))];
        long Size(int axis) => points.Max(point => point.Index[axis]) - corner[axis] + 1;
        long[] sizes = [.. axes.Select(Size)];

        // The transform's period is twice the size, rounded up to a power of two.
        static double Period(long size) => double.Exp2(Math.Ceiling(Math.Log2(2.0 * size)));
        double cells = sizes.Aggregate(1.0, (product, size) => product * Period(size));
        double bytes = BytesPerCell * cells;
        if (bytes > Require.MemoryBudget || cells > MostCells)
        {
            string box = string.Join(" × ", sizes.Select(size => Text.Count(size)));
            throw new InvalidOperationException(
                $"The dual norm of a function on a box of {box} points needs about "
                    + $"{Text.Bytes(bytes)}, which is too much for this machine. "
                    + "Use a larger spacing."
            );
        }

        Sizes = Array.ConvertAll(sizes, size => (int)size);
    }

    /// <summary>h, in the unit of length.</summary>
    public double Spacing { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>The number of points along each axis.</summary>
    public int[] Sizes { get; }

    /// <summary>
    /// Each value with its place, last axis fastest, in a larger box that starts a margin before
    /// this one.
    /// </summary>
    public IEnumerable<(int Place, double Value)> Within(int[] sizes, int margin)
    {
        foreach ((GridIndex index, double value) in points)
        {
            int place = 0;
            for (int axis = 0; axis < sizes.Length; axis++)
                place = place * sizes[axis] + margin + (int)(index[axis] - corner[axis]);
            yield return (place, value);
        }
    }

    public override string ToString() => string.Join(" × ", Sizes.Select(size => Text.Count(size)));
}
