using System.Runtime.CompilerServices;

namespace BlobNotebooks;

/// <summary>
/// Spreads masses onto a mesh through a window, and reads sums from meshes through the same window.
/// </summary>
internal abstract unsafe class MeshTransfer
{
    public static MeshTransfer For(int dimension, MeshWindow window, double spacing, bool isWide) =>
        isWide
            ? For<WideLanes>(dimension, window, spacing)
            : For<PortableLanes>(dimension, window, spacing);

    /// <summary>Adds the masses of some points to a mesh.</summary>
    public abstract void Spread(in TransferJob job, ReadOnlySpan<int> points, double* mesh);

    /// <summary>Writes the sums at some points, from meshes that stand a stride apart.</summary>
    public abstract void Interpolate(
        in TransferJob job,
        ReadOnlySpan<int> points,
        double* meshes,
        long stride
    );

    private static MeshTransfer For<TV>(int dimension, MeshWindow window, double spacing)
        where TV : unmanaged, IArithmetic<TV> =>
        dimension switch
        {
            1 => new MeshTransfer<TV, One>(window, spacing),
            2 => new MeshTransfer<TV, Two>(window, spacing),
            _ => new MeshTransfer<TV, Three>(window, spacing),
        };
}

/// <summary>
/// The lanes run along the last axis. Those past the window's end have weight 0, so a mesh needs a
/// little room behind it.
/// </summary>
internal sealed unsafe class MeshTransfer<TV, TDimension>(MeshWindow window, double spacing)
    : MeshTransfer
    where TV : unmanaged, IArithmetic<TV>
    where TDimension : struct, IConstant
{
    private const int Taps = MeshWindow.MostTaps;

    private static int D => TDimension.Value;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Spread(in TransferJob job, ReadOnlySpan<int> points, double* mesh)
    {
        double* weights = stackalloc double[3 * Taps];
        int taps = window.Taps;
        int planes = D > 2 ? taps : 1;
        int rows = D > 1 ? taps : 1;
        long rowStep = job.Used[2];
        long planeStep = job.Used[1] * rowStep;
        foreach (int i in points)
        {
            if (i >= job.Masses.Length)
                continue;
            double* corner = mesh + Locate(job, i, weights);
            for (int tap = 0; tap < taps; tap += TV.Count)
            {
                TV along = TV.Of(job.Masses[i]) * TV.Load(weights + (D - 1) * Taps + tap);
                for (int plane = 0; plane < planes; plane++)
                {
                    TV inPlane = D > 2 ? TV.Of(weights[plane]) * along : along;
                    double* to = corner + plane * planeStep + tap;
                    for (int row = 0; row < rows; row++, to += rowStep)
                    {
                        if (D == 1)
                        {
                            TV.Store(inPlane + TV.Load(to), to);
                            continue;
                        }

                        TV rowWeight = TV.Of(weights[(D - 2) * Taps + row]);
                        TV.Store(TV.MultiplyAdd(rowWeight, inPlane, TV.Load(to)), to);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Interpolate(
        in TransferJob job,
        ReadOnlySpan<int> points,
        double* meshes,
        long stride
    )
    {
        double* weights = stackalloc double[3 * Taps];
        int taps = window.Taps;
        int planes = D > 2 ? taps : 1;
        int rows = D > 1 ? taps : 1;
        long rowStep = job.Used[2];
        long planeStep = job.Used[1] * rowStep;
        foreach (int i in points)
        {
            double* corner = meshes + Locate(job, i, weights);
            TV a = default;
            TV b = default;
            TV c = default;
            TV d = default;
            for (int tap = 0; tap < taps; tap += TV.Count)
            {
                TV along = TV.Load(weights + (D - 1) * Taps + tap);
                for (int plane = 0; plane < planes; plane++)
                {
                    TV inPlane = D > 2 ? TV.Of(weights[plane]) * along : along;
                    double* from = corner + plane * planeStep + tap;
                    for (int row = 0; row < rows; row++, from += rowStep)
                    {
                        TV weight =
                            D > 1 ? TV.Of(weights[(D - 2) * Taps + row]) * inPlane : inPlane;
                        a = TV.MultiplyAdd(weight, TV.Load(from), a);
                        b = TV.MultiplyAdd(weight, TV.Load(from + stride), b);
                        if (D > 1)
                            c = TV.MultiplyAdd(weight, TV.Load(from + 2 * stride), c);
                        if (D > 2)
                            d = TV.MultiplyAdd(weight, TV.Load(from + 3 * stride), d);
                    }
                }
            }

            job.Sums[i] = TV.Sum(a);
            job.Sums[job.Count + i] = TV.Sum(b);
            if (D > 1)
                job.Sums[2 * job.Count + i] = TV.Sum(c);
            if (D > 2)
                job.Sums[3 * job.Count + i] = TV.Sum(d);
        }
    }

    // Writes the point's weights along each axis, and returns the offset of its first tap.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Locate(in TransferJob job, int i, double* weights)
    {
        double* coefficients = window.Coefficients.Start;
        long offset = 0;
        TV x = Place(job, i, 0, ref offset);
        TV y = D > 1 ? Place(job, i, 1, ref offset) : default;
        TV z = D > 2 ? Place(job, i, 2, ref offset) : default;
        for (int tap = 0; tap < window.Taps; tap += TV.Count)
        {
            TV a = default;
            TV b = default;
            TV c = default;
            double* end = coefficients + tap + window.Terms * Taps;
            for (double* next = coefficients + tap; next < end; next += Taps)
            {
                a = TV.MultiplyAdd(a, x, TV.Load(next));
                if (D > 1)
                    b = TV.MultiplyAdd(b, y, TV.Load(next));
                if (D > 2)
                    c = TV.MultiplyAdd(c, z, TV.Load(next));
            }

            TV.Store(a, weights + tap);
            if (D > 1)
                TV.Store(b, weights + Taps + tap);
            if (D > 2)
                TV.Store(c, weights + 2 * Taps + tap);
        }

        return offset;
    }

    // The place in the cell, in [−½, ½]. The fused remainder is exact, however many cells lie
    // between it and the origin.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TV Place(in TransferJob job, int i, int axis, ref long offset)
    {
        double x = job.Positions[axis * job.Count + i];
        double cell = Math.Floor(x / spacing);
        offset =
            offset * (long)(axis == D - 1 ? job.Used.Inner : job.Used.Middle)
            + double.ConvertToIntegerNative<long>(cell - job.FirstCell[axis]);
        return TV.Of(Math.FusedMultiplyAdd(-cell, spacing, x) / spacing - 0.5);
    }
}
