namespace BlobNotebooks;

/// <summary>
/// A function on the lattice hℤ^d with finitely many non-zero values, for the norms of
/// <see cref="Norms"/>.
/// </summary>
public sealed class GridFunction
{
    internal GridFunction(
        int dimension,
        double spacing,
        double offset,
        GridIndex[] indices,
        double[][] components,
        bool isZeroElsewhere = true
    )
    {
        Dimension = dimension;
        Spacing = spacing;
        Offset = offset;
        Indices = indices;
        Components = components;
        IsZeroElsewhere = isZeroElsewhere;
    }

    /// <summary>The dimension of the lattice.</summary>
    public int Dimension { get; }

    /// <summary>The lattice's spacing h.</summary>
    public double Spacing { get; }

    internal double Offset { get; }

    /// <summary>
    /// L, which makes a difference quotient comparable with a value in the Sobolev norms.
    /// </summary>
    internal double UnitLength { get; init; } = 1;

    /// <summary>In a domain, the grid that places its points; null in free space.</summary>
    internal DomainGrid? Grid { get; init; }

    internal double CellVolume => Grid?.CellVolume ?? Geometry.Power(Spacing, Dimension);

    /// <summary>h/L.</summary>
    internal double RelativeSpacing => Spacing / UnitLength;

    internal GridIndex[] Indices { get; }

    /// <summary>That of the study which measures it. A dual norm can take minutes.</summary>
    internal CancellationToken Cancellation { get; init; }

    /// <summary>The values, as [component][point]; a scalar function has one component.</summary>
    internal double[][] Components { get; }

    /// <summary>
    /// False if the function is unknown at the other points, so that no difference may reach them.
    /// </summary>
    internal bool IsZeroElsewhere { get; }

    /// <summary>
    /// The function on a line with these values at 0, h, 2h, …, and zero elsewhere.
    /// </summary>
    public static GridFunction FromValues(IEnumerable<double> values, double spacing)
    {
        double[] copy = Require.AllFinite(values);
        GridIndex[] indices = [.. copy.Select((_, i) => new GridIndex(i, 0, 0))];
        return new(dimension: 1, Require.Positive(spacing), offset: 0, indices, [copy]);
    }

    /// <summary>
    /// A function of the point's coordinates at the lattice points in [−halfWidth, halfWidth]^d,
    /// and zero elsewhere.
    /// </summary>
    public static GridFunction Sample(
        Func<double[], double> function,
        int dimension,
        double spacing,
        double halfWidth
    )
    {
        ArgumentNullException.ThrowIfNull(function);
        Require.NonNegative(halfWidth);
        Require.Dimension(dimension);
        Require.Positive(spacing);
        SupportBox[] cube = [SupportBox.Cube(halfWidth, dimension)];
        Lattice.RequireFits(cube, spacing, dimension);

        var indices = new List<GridIndex>();
        var values = new List<double>();
        Lattice.Visit(cube, spacing, 0, (index, x) =>
        {
            indices.Add(index);
            values.Add(Require.Finite(function([.. x]), Text.Call("function", x)));
        });
        return new(dimension, spacing, offset: 0, [.. indices], [values.ToArray()]);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Text.Of($"A function on {Text.Count(Indices.Length)} points of the {Dimension}-D ")
        + $"lattice with h = {Text.Short(Spacing)}";

    /// <summary>a − b, for values stored as [component][point].</summary>
    internal static double[][] Difference(
        IReadOnlyList<IReadOnlyList<double>> a,
        IReadOnlyList<IReadOnlyList<double>> b
    )
    {
        static double[] OfComponent(IReadOnlyList<double> x, IReadOnlyList<double> y) =>
            [.. x.Zip(y, (u, v) => u - v)];
        return [.. a.Zip(b, OfComponent)];
    }

    /// <summary>The function on the points that lie in a set.</summary>
    internal GridFunction On(Func<double[], bool> contains)
    {
        double[] Point(int i) =>
            Grid?.PointAt(Indices[i])
            ?? Lattice.Positions([Indices[i]], Dimension, Spacing, Offset);
        int[] kept = [.. Enumerable.Range(0, Indices.Length).Where(i => contains(Point(i)))];
        GridIndex[] indices = [.. kept.Select(i => Indices[i])];
        double[][] components = [.. Components.Select(c => kept.Select(i => c[i]).ToArray())];
        return new(Dimension, Spacing, Offset, indices, components, isZeroElsewhere: false)
        {
            UnitLength = UnitLength,
            Grid = Grid,
            Cancellation = Cancellation,
        };
    }

    /// <summary>The Euclidean length of the value at each point.</summary>
    internal IEnumerable<double> Lengths() => Indices.Select((_, i) => Length(c => c[i]));

    /// <summary>
    /// The Euclidean lengths of the forward differences L (u(i + eⱼ) − u(i))/h, along every axis.
    /// </summary>
    internal IEnumerable<double> DifferenceLengths()
    {
        Dictionary<GridIndex, int> places = Indices
            .Index()
            .ToDictionary(point => point.Item, point => point.Index);
        foreach ((GridIndex index, int i) in places)
        {
            for (int axis = 0; axis < Dimension; axis++)
            {
                if (places.TryGetValue(index.Moved(axis, 1), out int next))
                    yield return Length(c => c[next] - c[i]) / RelativeSpacing;
                else if (IsZeroElsewhere)
                    yield return Length(c => c[i]) / RelativeSpacing;
                if (IsZeroElsewhere && !places.ContainsKey(index.Moved(axis, -1)))
                    yield return Length(c => c[i]) / RelativeSpacing;
            }
        }
    }

    private double Length(Func<double[], double> of) =>
        Components.Aggregate(0.0, (length, component) => double.Hypot(length, of(component)));
}
