using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace BlobNotebooks;

/// <summary>Points stored as [axis * count + i].</summary>
internal static class Points
{
    private static readonly string[] AxisNames = ["x", "y", "z"];

    public static string AxisName(int axis) => AxisNames[axis];

    public static bool HasNegative(double[] masses) => Array.Exists(masses, mass => mass < 0);

    /// <summary>
    /// |mᵢ|, by which means are weighted. With no negative mass it is the same array.
    /// </summary>
    public static double[] Weights(double[] masses) =>
        HasNegative(masses) ? Array.ConvertAll(masses, Math.Abs) : masses;

    /// <summary>Checks and copies a user's lists of coordinates.</summary>
    public static double[] FromAxes(
        IEnumerable<double> x,
        IEnumerable<double>? y,
        IEnumerable<double>? z,
        int? dimension = null,
        int? count = null
    )
    {
        double[][] axes = CheckedAxes(x, y, z);
        if (axes.Length != (dimension ?? axes.Length))
        {
            throw new ArgumentException(
                Text.Of($"The points have {axes.Length} lists of coordinates, ")
                    + Text.Of($"but need {dimension}, one for each axis.")
            );
        }

        count ??= axes[0].Length;
        for (int axis = 0; axis < axes.Length; axis++)
        {
            Require.That(
                axes[axis].Length == count,
                axes[axis].Length,
                Text.Of($"{count}, one for each point"),
                $"{AxisName(axis)}.Length"
            );
        }

        return [.. axes.SelectMany(values => values)];
    }

    /// <summary>Copies of the lists that were given, which may differ in length.</summary>
    public static double[][] CheckedAxes(
        IEnumerable<double> x,
        IEnumerable<double>? y,
        IEnumerable<double>? z
    )
    {
        ArgumentNullException.ThrowIfNull(x);
        if (z is not null)
            ArgumentNullException.ThrowIfNull(y);
        static bool IsAllowed(double value) => Math.Abs(value) < Magnitudes.LargestCoordinate;
        static double[] Checked(IEnumerable<double> values, int axis) =>
            Require.Each(values, IsAllowed, "a finite number below 1e50", AxisName(axis));

        IEnumerable<double>?[] axes = [x, y, z];
        return [.. axes.OfType<IEnumerable<double>>().Select(Checked)];
    }

    /// <summary>The first points followed by the second.</summary>
    public static double[] Join(double[] first, double[] second, int dimension)
    {
        int a = first.Length / dimension;
        int b = second.Length / dimension;
        var joined = new double[first.Length + second.Length];
        for (int axis = 0; axis < dimension; axis++)
        {
            Array.Copy(first, axis * a, joined, axis * (a + b), a);
            Array.Copy(second, axis * b, joined, axis * (a + b) + a, b);
        }

        return joined;
    }

    /// <summary>Some successive points of a count of them.</summary>
    public static double[] Slice(double[] vectors, int count, Range points)
    {
        (int first, int length) = points.GetOffsetAndLength(count);
        return length == count
            ? vectors
            : Flatten(Column.Axes(vectors, vectors.Length / count, count, first, length));
    }

    /// <summary>A short name that tells these arrays from any others.</summary>
    public static string Fingerprint(params IEnumerable<double[]> arrays)
    {
        var hash = new XxHash3();
        foreach (double[] array in arrays)
        {
            hash.Append(BitConverter.GetBytes(array.Length));
            hash.Append(MemoryMarshal.AsBytes<double>(array));
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    /// <summary>A copy of the axes, one after another.</summary>
    public static double[] Flatten(IEnumerable<IEnumerable<double>> axes)
    {
        IReadOnlyList<double>[] all =
        [
            .. axes.Select(axis => axis as IReadOnlyList<double> ?? axis.ToArray()),
        ];
        var flat = new double[all.Sum(axis => axis.Count)];
        int start = 0;
        foreach (IReadOnlyList<double> axis in all)
        {
            Column.SpanOf(axis).CopyTo(flat.AsSpan(start));
            start += axis.Count;
        }

        return flat;
    }
}
