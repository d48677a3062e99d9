namespace BlobNotebooks;

/// <summary>
/// Where the particles live, if not in free space. Make one with <see cref="Domains"/>.
/// </summary>
public abstract class Domain
{
    private protected Domain(string expression, int? dimension)
    {
        Expression = expression;
        Dimension = dimension;
    }

    /// <summary>The call that makes it, as in a run file.</summary>
    internal string Expression { get; }

    /// <summary>The one dimension in which it makes sense, if it is bound to one.</summary>
    internal int? Dimension { get; }

    /// <inheritdoc/>
    public override string ToString() => Expression;

    /// <summary>Its ends along an axis, which may be infinite.</summary>
    internal abstract (double Low, double High) Range(int axis);

    /// <summary>It is infinite unless the domain is bounded.</summary>
    internal double LongestSide(int dimension) =>
        Enumerable.Range(0, dimension).Select(Range).Max(range => range.High - range.Low);

    /// <summary>Takes a point to its place in the domain.</summary>
    internal abstract void Place(Span<double> point);

    /// <summary>Adds the images of a point that lie within a distance of the domain.</summary>
    internal abstract void AddImages(ReadOnlySpan<double> point, double reach, Images images);

    /// <summary>About how many a point and those images are together.</summary>
    internal virtual double CopiesWithin(double reach, int dimension) =>
        Enumerable
            .Range(0, dimension)
            .Select(Range)
            .Aggregate(1.0, (count, range) => count * (1 + 2 * reach / (range.High - range.Low)));

    /// <summary>
    /// Where a grid along an axis has its point 0. A wall takes the place of the offset.
    /// </summary>
    internal virtual double GridStart(int axis, double spacing, double offset) => offset * spacing;

    /// <summary>The nearest spacing of which a whole number fill an axis.</summary>
    internal virtual double FittedSpacing(int axis, double spacing)
    {
        (double low, double high) = Range(axis);
        double length = high - low;
        return double.IsFinite(length)
            ? length / Math.Max(1, Math.Round(length / spacing))
            : spacing;
    }

    /// <summary>The spacing along the first axis that has two ends.</summary>
    internal double FittedSpacing(double spacing)
    {
        for (int axis = 0; axis < Dimension; axis++)
        {
            (double low, double high) = Range(axis);
            if (double.IsFinite(high - low))
                return FittedSpacing(axis, spacing);
        }

        return spacing;
    }

    /// <summary>
    /// A copy of points stored as [axis * count + i], each at its place in the domain.
    /// </summary>
    internal double[] Placed(ReadOnlySpan<double> coordinates, int dimension)
    {
        double[] placed = coordinates.ToArray();
        int count = placed.Length / dimension;
        Span<double> point = stackalloc double[dimension];
        for (int i = 0; i < count; i++)
        {
            for (int axis = 0; axis < dimension; axis++)
                point[axis] = placed[axis * count + i];
            Place(point);
            for (int axis = 0; axis < dimension; axis++)
                placed[axis * count + i] = point[axis];
        }

        return placed;
    }
}
