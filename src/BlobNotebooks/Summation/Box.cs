using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>A bounding box, with zeros in the axes that are not used.</summary>
internal readonly record struct Box(Vector256<double> Low, Vector256<double> High)
{
    public static Box Empty =>
        new(Vector256.Create(double.PositiveInfinity), Vector256.Create(double.NegativeInfinity));

    public Vector256<double> Size => High - Low;

    public double Diameter => Math.Sqrt(FarthestSquared(this));

    /// <summary>The box of points stored as [axis * count + i].</summary>
    public static Box Around(double[] positions, int dimension, int count)
    {
        Span<double> low = stackalloc double[4];
        Span<double> high = stackalloc double[4];
        for (int axis = 0; axis < dimension; axis++)
        {
            // Math.Min and Math.Max pass a NaN on, so a cloud that is not finite shows in its box.
            double least = double.PositiveInfinity;
            double most = double.NegativeInfinity;
            foreach (double x in positions.AsSpan(axis * count, count))
            {
                least = Math.Min(least, x);
                most = Math.Max(most, x);
            }

            low[axis] = least;
            high[axis] = most;
        }

        return new(Vector256.Create<double>(low), Vector256.Create<double>(high));
    }

    /// <summary>The box around the boxes from first up to end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Box Around(Box[] boxes, int first, int end)
    {
        Box box = boxes[first];
        for (int k = first + 1; k < end; k++)
            box = box.Join(boxes[k]);
        return box;
    }

    /// <summary>The first of the axes along which the box is longest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LongestAxis()
    {
        Vector256<double> size = Size;
        if (size[0] >= size[1] && size[0] >= size[2])
            return 0;
        return size[1] >= size[2] ? 1 : 2;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Box Join(Box other) =>
        new(Vector256.MinNative(Low, other.Low), Vector256.MaxNative(High, other.High));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NearestSquared(in Box other)
    {
        Vector256<double> apart = Vector256.MaxNative(Low - other.High, other.Low - High);
        Vector256<double> gap = Vector256.MaxNative(apart, Vector256<double>.Zero);
        return Vector256.Sum(gap * gap);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double FarthestSquared(in Box other)
    {
        Vector256<double> span = Vector256.MaxNative(High - other.Low, other.High - Low);
        return Vector256.Sum(span * span);
    }
}
