using System.Runtime.CompilerServices;

namespace BlobNotebooks;

/// <summary>
/// The transform of F·x and L sampled on a periodic mesh, divided by the window's twice. No
/// transform of the kernel itself is needed, so it may grow at infinity. Each component is even or
/// odd along each axis, so only frequencies from 0 to half the period are kept, and of each only
/// the real or the imaginary part.
/// </summary>
/// <remarks>
/// The layout is [inner block][middle][outer][component][lane], the order in which the convolution
/// reads.
/// </remarks>
internal sealed unsafe class KernelSpectrum<TV>
    where TV : unmanaged, IArithmetic<TV>
{
    private readonly RadialProfile profile;
    private readonly MeshDesign design;
    private readonly AlignedBuffer values;
    private readonly int[] halves;
    private readonly int[] outerFrequencies;
    private readonly long[][] offsets;

    public KernelSpectrum(
        RadialProfile profile,
        MeshDesign design,
        MeshShape shape,
        Team team,
        Scratch scratch
    )
    {
        (this.profile, this.design, Period, SeamDecay) = (
            profile,
            design,
            shape.Period,
            shape.SeamDecay
        );
        Transforms = [new(Period[0]), new(Period[1]), new(Period[2])];
        halves = [.. Transforms.Select(fft => fft.Length / 2 + 1)];
        int[] slots = Transforms[0].Slots;
        outerFrequencies = [.. Enumerable.Range(0, halves[0])];
        Array.Sort(slots[..halves[0]], outerFrequencies);
        OuterSlots = Array.ConvertAll(outerFrequencies, k =>
            (slots[k], slots[(slots.Length - k) % slots.Length])
        );
        long point = (D + 1) * TV.Count;
        long line = halves[0] * point;
        long block = halves[1] * line;
        InnerBlocks = (halves[2] + TV.Count - 1) / TV.Count;
        values = new(InnerBlocks * block);
        Func<int, long>[] places =
        [
            k => k * point,
            k => k * line,
            k => k / TV.Count * block + k % TV.Count,
        ];
        offsets =
        [
            .. places.Select(
                (place, axis) => Enumerable.Range(0, halves[axis]).Select(place).ToArray()
            ),
        ];

        double[][] seams =
        [
            .. halves.Select(
                (half, axis) =>
                    Enumerable
                        .Range(0, half)
                        .Select(j => half == 1 ? 1 : shape.SeamWeight(j, Period[axis]))
                        .ToArray()
            ),
        ];
        team.Run(
            task => Sample(task / halves[1], task % halves[1], seams),
            InnerBlocks * halves[1]
        );
        for (int axis = 0; axis < D; axis++)
        {
            int along = Extent.MeshAxis(axis, D);
            int lines = halves[(along + 1) % 3] * halves[(along + 2) % 3];
            double[] factors =
            [
                .. Enumerable
                    .Range(0, halves[along])
                    .Select(k =>
                        1
                        / (
                            Math.Pow(design.Window.Transform(2 * Math.PI * k / Period[along]), 2)
                            * Period[along]
                        )
                    ),
            ];
            team.Run(
                task =>
                    Transform(axis, task / (D + 1) * TV.Count, task % (D + 1), factors, scratch),
                (lines + TV.Count - 1) / TV.Count * (D + 1)
            );
        }
    }

    public Extent Period { get; }

    public int SeamDecay { get; }

    public Fft[] Transforms { get; }

    /// <summary>
    /// Where a transform leaves each outer frequency and its negative. They are kept in this order,
    /// as a long line would otherwise miss the cache at each.
    /// </summary>
    public (int Slot, int Mirror)[] OuterSlots { get; }

    /// <summary>The number of vectors that hold the inner frequencies.</summary>
    public int InnerBlocks { get; }

    private int D => profile.Dimension;

    /// <summary>The values along the outer axis, as [outer][component].</summary>
    public TV* Line(int innerBlock, int middle) =>
        (TV*)(values.Start + offsets[2][innerBlock * TV.Count] + offsets[1][middle]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sample(int innerBlock, int middle, double[][] seams)
    {
        Span<double> x = stackalloc double[3];
        for (int outer = 0; outer < halves[0]; outer++)
        {
            for (
                int inner = innerBlock * TV.Count;
                inner < Math.Min(halves[2], (innerBlock + 1) * TV.Count);
                inner++
            )
            {
                double* point =
                    values.Start + offsets[0][outer] + offsets[1][middle] + offsets[2][inner];
                ReadOnlySpan<int> index = [outer, middle, inner];
                int inSeam =
                    (seams[0][outer] < 1 ? 1 : 0)
                    | (seams[1][middle] < 1 ? 2 : 0)
                    | (seams[2][inner] < 1 ? 4 : 0);

                // Each subset of the axes on which the point lies in the seam gives one image.
                for (
                    int images = inSeam;
                    images >= 0;
                    images = images == 0 ? -1 : (images - 1) & inSeam
                )
                {
                    double weight = profile.Scale;
                    for (int axis = 0; axis < 3; axis++)
                    {
                        bool isImage = (images >> axis & 1) == 1;
                        x[axis] =
                            (isImage ? index[axis] - Period[axis] : index[axis]) * design.Spacing;
                        weight *= isImage ? 1 - seams[axis][index[axis]] : seams[axis][index[axis]];
                    }

                    (double force, double scalar) = profile.Table.Polynomials.Evaluate(
                        x[0] * x[0] + x[1] * x[1] + x[2] * x[2]
                    );
                    for (int axis = 0; axis < D; axis++)
                        point[axis * TV.Count] += weight * force * x[Extent.MeshAxis(axis, D)];
                    point[D * TV.Count] += weight * scalar;
                }
            }
        }
    }

    // One vector of lines along an axis: extended evenly, or oddly for that axis's own component,
    // and transformed.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transform(
        int axis,
        int firstLine,
        int component,
        double[] factors,
        Scratch scratch
    )
    {
        int along = Extent.MeshAxis(axis, D);
        int period = Period[along];
        int part = component == axis ? 1 : 0;
        (long[] steps, long[] slow, long[] fast) = (
            offsets[along],
            offsets[along == 0 ? 1 : 0],
            offsets[along == 2 ? 1 : 2]
        );
        int lanes = Math.Min(TV.Count, slow.Length * fast.Length - firstLine);
        double** starts = stackalloc double*[TV.Count];
        for (int lane = 0; lane < lanes; lane++)
        {
            starts[lane] =
                values.Start
                + component * TV.Count
                + slow[(firstLine + lane) / fast.Length]
                + fast[(firstLine + lane) % fast.Length];
        }

        using Scratch.Loan loan = scratch.Borrow(2L * period * TV.Count);
        double* line = loan.Start;
        new Span<Complex<TV>>(line, period).Clear();
        for (int j = part; j < steps.Length - part; j++)
        {
            double* ahead = line + 2L * j * TV.Count;
            double* behind = line + 2L * (j == 0 ? 0 : period - j) * TV.Count;
            for (int lane = 0; lane < lanes; lane++)
                behind[lane] = (1 - 2 * part) * (ahead[lane] = starts[lane][steps[j]]);
        }

        Transforms[along].Forward((Complex<TV>*)line);
        for (int place = 0; place < steps.Length; place++)
        {
            int k = along == 0 ? outerFrequencies[place] : place;
            double* result = line + (2L * Transforms[along].Slots[k] + part) * TV.Count;
            for (int lane = 0; lane < lanes; lane++)
                starts[lane][steps[place]] = factors[k] * result[lane];
        }
    }
}
