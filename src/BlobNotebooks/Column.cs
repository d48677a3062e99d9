using System.Collections;

namespace BlobNotebooks;

/// <summary>A read-only view of part of an array.</summary>
internal sealed class Column(double[] values, int offset, int count) : IReadOnlyList<double>
{
    public Column(double[] values)
        : this(values, 0, values.Length) { }

    public int Count => count;

    private ReadOnlySpan<double> Span => values.AsSpan(offset, count);

    public double this[int index] => Span[index];

    /// <summary>One view for each axis of values stored as [axis * stride + i].</summary>
    public static IReadOnlyList<IReadOnlyList<double>> Axes(
        double[] values,
        int dimension,
        int stride,
        int offset,
        int count
    ) =>
        [
            .. Enumerable
                .Range(0, dimension)
                .Select(axis => new Column(values, axis * stride + offset, count)),
        ];

    /// <summary>One view for each axis of values that fill the array, axis after axis.</summary>
    public static IReadOnlyList<IReadOnlyList<double>> Axes(double[] values, int dimension) =>
        Axes(values, dimension, values.Length / dimension, 0, values.Length / dimension);

    /// <summary>The values of a list, without a copy if it is a column.</summary>
    public static ReadOnlySpan<double> SpanOf(IReadOnlyList<double> list) =>
        list is Column column ? column.Span : list.ToArray();

    /// <summary>The coordinates of point i.</summary>
    public static double[] Point(IReadOnlyList<IReadOnlyList<double>> axes, int i)
    {
        var point = new double[axes.Count];
        for (int axis = 0; axis < point.Length; axis++)
            point[axis] = axes[axis][i];
        return point;
    }

    public IEnumerator<double> GetEnumerator() =>
        new ArraySegment<double>(values, offset, count).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
