namespace BlobNotebooks;

/// <summary>
/// Values on a rectangular grid, first axis slowest, interpolated linearly along each axis and zero
/// outside.
/// </summary>
internal sealed class SampledDensity(double[][] axes, double[] values)
    : InitialDensity(
        $"Sampled({Text.Quoted(Points.Fingerprint([.. axes, values]))})",
        $"samples on {string.Join(" × ", axes.Select(axis => Text.Count(axis.Length)))} points",
        axes.Length
    )
{
    /// <summary>
    /// Tells these samples from any others, in expressions and in the names of files.
    /// </summary>
    public string Name => Points.Fingerprint([.. axes, values]);

    private double[] Values => values;

    // The interpolant has kinks, and a jump unless it vanishes on the boundary.
    internal override double? Smoothness =>
        values
            .Where(
                (_, i) =>
                    Indices(i).Zip(axes).Any(k => k.First == 0 || k.First == k.Second.Length - 1)
            )
            .Any(value => value > 0)
            ? -1
            : 0;

    public IEnumerable<(string Name, IReadOnlyList<double> Values)> NamedColumns() =>
        [
            .. axes.Select(
                (axis, k) =>
                    (
                        Points.AxisName(k),
                        (IReadOnlyList<double>)[.. values.Select((_, i) => axis[Indices(i)[k]])]
                    )
            ),
            ("density", values),
        ];

    /// <summary>Whether other samples on the same grid are these, but for rounding.</summary>
    public bool DiffersOnlyByRounding(SampledDensity other)
    {
        const double rounding = 1e-14;
        double tolerance = rounding * values.Max();
        return values
            .Zip(other.Values)
            .All(pair => Math.Abs(pair.First - pair.Second) <= tolerance);
    }

    internal override double At(ReadOnlySpan<double> x) => Interpolate(x, 0, 0);

    internal override IEnumerable<SupportBox> Support(int dimension) =>
        [new([.. axes.Select(axis => axis[0])], [.. axes.Select(axis => axis[^1])])];

    internal override IEnumerable<double> EdgesOnLine() => axes[0];

    internal override double Peak(int dimension) => values.Max();

    // Each sample weighs a product of hat functions, whose integrals and centres are known.
    internal override double Integral(int dimension, int axis = -1) =>
        values
            .Select(
                (value, i) =>
                    value
                    * Indices(i)
                        .Select(
                            (j, k) =>
                            {
                                (double left, double right) = (
                                    axes[k][Math.Max(j - 1, 0)],
                                    axes[k][Math.Min(j + 1, axes[k].Length - 1)]
                                );
                                return (right - left)
                                    / 2
                                    * (k == axis ? (left + axes[k][j] + right) / 3 : 1);
                            }
                        )
                        .Aggregate((a, b) => a * b)
            )
            .Sum();

    private int[] Indices(int place)
    {
        var indices = new int[axes.Length];
        for (int k = axes.Length - 1; k >= 0; k--)
            (place, indices[k]) = Math.DivRem(place, axes[k].Length);
        return indices;
    }

    private double Interpolate(ReadOnlySpan<double> x, int axis, int place)
    {
        if (axis == axes.Length)
            return values[place];
        double[] grid = axes[axis];
        int found = Array.BinarySearch(grid, x[axis]);
        int k = Math.Clamp(found < 0 ? ~found - 1 : found, 0, grid.Length - 2);
        double share = (x[axis] - grid[k]) / (grid[k + 1] - grid[k]);

        // A point that is on a sample but for rounding takes that sample alone, so that no stray
        // particles appear.
        share = Math.Abs(share - Math.Round(share)) < 1e-9 ? Math.Round(share) : share;
        place = place * grid.Length + k;
        return share is < 0 or > 1
            ? 0
            : (1 - share) * Interpolate(x, axis + 1, place)
                + share * Interpolate(x, axis + 1, place + 1);
    }
}
