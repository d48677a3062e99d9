namespace BlobNotebooks;

/// <summary>
/// The non-zero values of one component of a grid function, scaled to at most 1, in the smallest
/// box that holds them.
/// </summary>
internal sealed class LatticeBox
{
    private readonly (GridIndex Index, double Value)[] points;
    private readonly long[] corner;

    public LatticeBox(GridFunction function, double[] component, double largest)
    {
        Spacing = function.RelativeSpacing;
        points =
        [
            .. function
                .Indices.Zip(component, (index, value) => (index, value: value / largest))
                .Where(point => point.value != 0),
        ];
        corner =
        [
            .. Enumerable
                .Range(0, function.Dimension)
                .Select(axis => points.Min(point => point.Index[axis])),
        ];
        long[] sizes =
        [
            .. corner.Select((first, axis) => points.Max(point => point.Index[axis]) - first + 1),
        ];

        // The Fourier transform takes 16 bytes a point on a box up to four times as wide.
        double cells = sizes.Aggregate(1.0, (product, size) =>
            product * double.Exp2(Math.Ceiling(Math.Log2(2.0 * size)))
        );
        if (16 * cells > Require.MemoryBudget || cells > 1 << 30)
        {
            throw new InvalidOperationException(
                $"The dual norm of a function on a box of {string.Join(" × ", sizes.Select(size => Text.Count(size)))} points needs about "
                    + $"{Text.Bytes(16 * cells)}, which is too much for this machine. Use a larger spacing."
            );
        }

        Sizes = Array.ConvertAll(sizes, size => (int)size);
    }

    /// <summary>h, in the unit of length.</summary>
    public double Spacing { get; }

    /// <summary>The number of points along each axis.</summary>
    public int[] Sizes { get; }

    /// <summary>
    /// Each value with its place, last axis fastest, in a larger box that starts a margin before
    /// this one.
    /// </summary>
    public IEnumerable<(int Place, double Value)> Within(int[] sizes, int margin) =>
        points.Select(point =>
            (
                Enumerable
                    .Range(0, sizes.Length)
                    .Aggregate(0, (place, axis) =>
                        place * sizes[axis] + margin + (int)(point.Index[axis] - corner[axis])
                    ),
                point.Value
            )
        );

    public override string ToString() => string.Join(" × ", Sizes.Select(size => Text.Count(size)));
}
