using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>A bounding box, with zeros in the axes that are not used.</summary>
internal readonly record struct Box(Vector256<double> Low, Vector256<double> High)
{
    public static Box Empty =>
        new(Vector256.Create(double.PositiveInfinity), Vector256.Create(double.NegativeInfinity));

    public Vector256<double> Size => High - Low;

    /// <summary>The box of points stored as [axis * count + i].</summary>
    public static Box Around(double[] positions, int dimension, int count)
    {
        Span<double> low = stackalloc double[4];
        Span<double> high = stackalloc double[4];
        for (int axis = 0; axis < dimension; axis++)
        {
            // Math.Min and Math.Max pass a NaN on, so a cloud that is not finite shows in its box.
            (double least, double most) = (double.PositiveInfinity, double.NegativeInfinity);
            foreach (double x in positions.AsSpan(axis * count, count))
                (least, most) = (Math.Min(least, x), Math.Max(most, x));
            (low[axis], high[axis]) = (least, most);
        }

        return new(Vector256.Create<double>(low), Vector256.Create<double>(high));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Box Join(Box other) =>
        new(Vector256.MinNative(Low, other.Low), Vector256.MaxNative(High, other.High));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NearestSquared(in Box other)
    {
        Vector256<double> gap = Vector256.MaxNative(
            Vector256.MaxNative(Low - other.High, other.Low - High),
            Vector256<double>.Zero
        );
        return Vector256.Sum(gap * gap);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double FarthestSquared(in Box other)
    {
        Vector256<double> span = Vector256.MaxNative(High - other.Low, other.High - Low);
        return Vector256.Sum(span * span);
    }
}
