using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// The sums as a convolution on a mesh: spread the masses, transform, multiply, transform back,
/// interpolate. A mollified kernel is smooth on the scale of δ, so there is no near field to add.
/// </summary>
/// <remarks>
/// The points are sorted into slabs along the first axis, each thicker than a window. Even slabs
/// are spread together and then odd ones, so no two threads touch one mesh point, and the order of
/// addition is fixed.
/// </remarks>
internal sealed unsafe class MeshSum
{
    // Room for the lanes that overhang the last window.
    private const int Overhang = 2 * MeshWindow.MostTaps;
    private const int BlockBits = 5;

    private readonly RadialProfile profile;
    private readonly MeshDesign design;
    private readonly Team team;
    private readonly MeshTransfer transfer;
    private readonly MeshConvolution convolution;
    private readonly Action<int> clear;
    private readonly Action<int> spreadEven;
    private readonly Action<int> spreadOdd;
    private readonly Action<int> interpolate;

    private AlignedBuffer? meshes;
    private TransferJob job;
    private long stride;
    private int[] order = [];
    private int[] keys = [];
    private int[] ends = [];
    private int slabs;
    private int blocksPerSlab;

    public MeshSum(RadialProfile profile, MeshDesign design, Team team, bool? isWide = null)
    {
        (this.profile, this.design, this.team) = (profile, design, team);
        transfer = MeshTransfer.For(
            profile.Dimension,
            design.Window,
            design.Spacing,
            isWide ?? WideLanes.IsSupported
        );
        convolution = MeshConvolution.For(profile, design, team, isWide ?? WideLanes.IsSupported);
        clear = task => NativeMemory.Clear(meshes!.Start + task * (stride / 8), (nuint)stride);
        spreadEven = task => transfer.Spread(job, Slab(2 * task), meshes!.Start);
        spreadOdd = task => transfer.Spread(job, Slab(2 * task + 1), meshes!.Start);
        interpolate = slab => transfer.Interpolate(job, Slab(slab), meshes!.Start, stride);
    }

    public MeshShape ShapeFor(Box box) =>
        MeshShape.For(profile, box, design.Spacing, design.Window.Taps, design.Tolerance);

    /// <summary>The largest distance at which the kernel is sampled with its full weight.</summary>
    public double FarthestDistance(MeshShape shape) =>
        design.Spacing
        / 2
        * Geometry.Length([shape.Period.Outer, shape.Period.Middle, shape.Period.Inner]);

    /// <summary>The sums at count points in a box, of which the first have masses.</summary>
    public void Evaluate(
        double[] positions,
        double[] masses,
        int count,
        double[] sums,
        Box box,
        MeshShape shape
    )
    {
        job = new(
            positions,
            masses,
            count,
            sums,
            Vector256.Floor(box.Low / design.Spacing),
            shape.Used
        );
        stride = ((long)shape.Used.Volume + Overhang + 7) / 8 * 8;
        meshes = AlignedBuffer.AtLeast(meshes, (profile.Dimension + 1) * stride);
        Sort();
        team.Run(clear, 8);
        team.Run(spreadEven, (slabs + 1) / 2);
        team.Run(spreadOdd, slabs / 2);
        convolution.Apply(meshes.Start, stride, shape);

        // What an earlier cloud left in the overhang has weight 0, but might not be finite.
        for (int component = 1; component <= profile.Dimension + 1; component++)
            new Span<double>(meshes.Start + component * stride - Overhang, Overhang).Clear();
        team.Run(interpolate, slabs);
    }

    private ReadOnlySpan<int> Slab(int slab) =>
        order.AsSpan(
            (slab == 0 ? 0 : ends[slab * blocksPerSlab - 1])..ends[(slab + 1) * blocksPerSlab - 1]
        );

    // A stable counting sort by slab, and within it by blocks along the other axes, which keeps the
    // mesh in the cache.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sort()
    {
        int d = profile.Dimension;
        int count = job.Count;
        int slabBits = d == 1 ? 12 : 4;
        if (order.Length < count)
            (order, keys) = (new int[count], new int[count]);
        Span<int> key = keys.AsSpan(0, count);
        key.Clear();
        (slabs, blocksPerSlab) = ((job.Used[0] >> slabBits) + 1, 1);
        for (int axis = 0; axis < d; axis++)
        {
            int bits = axis == 0 ? slabBits : BlockBits;
            int blocks = axis == 0 ? 1 : (job.Used[Extent.MeshAxis(axis, d)] >> bits) + 1;
            double spacing = design.Spacing;
            double first = job.FirstCell[axis];
            ReadOnlySpan<double> x = job.Positions.AsSpan(axis * count, count);
            for (int i = 0; i < x.Length; i++)
            {
                key[i] =
                    key[i] * blocks
                    + (
                        double.ConvertToIntegerNative<int>(Math.Floor(x[i] / spacing) - first)
                        >> bits
                    );
            }

            blocksPerSlab *= blocks;
        }

        ends = ends.Length >= slabs * blocksPerSlab ? ends : new int[2 * slabs * blocksPerSlab];
        Span<int> next = ends.AsSpan(0, slabs * blocksPerSlab);
        next.Clear();
        foreach (int k in key)
            next[k]++;
        for (int k = 0, start = 0; k < next.Length; k++)
            (next[k], start) = (start, start + next[k]);
        for (int i = 0; i < key.Length; i++)
            order[next[key[i]]++] = i;
    }
}
