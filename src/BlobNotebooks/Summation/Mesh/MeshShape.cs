using System.Runtime.Intrinsics;
using MathNet.Numerics;

namespace BlobNotebooks;

/// <summary>The spacing and the window that reach a tolerance.</summary>
internal sealed record MeshDesign(double Spacing, MeshWindow Window, double Tolerance);

/// <summary>
/// A count for each of the mesh's three axes, slowest first. A line uses the outer one, a plane the
/// outer and the inner, and the rest have one point. So the outer axis is always there to convolve
/// along, and the inner fills the lanes.
/// </summary>
internal readonly record struct Extent(double Outer, double Middle, double Inner)
{
    public double Volume => Outer * Middle * Inner;

    public int this[int meshAxis] =>
        (int)(
            meshAxis == 0 ? Outer
            : meshAxis == 1 ? Middle
            : Inner
        );

    public static int MeshAxis(int axis, int dimension) => axis == 0 ? 0 : axis + 3 - dimension;

    public static Extent Of(int dimension, double x, double y, double z) =>
        dimension switch
        {
            1 => new(x, 1, 1),
            2 => new(x, 1, y),
            _ => new(x, y, z),
        };
}

/// <summary>
/// The mesh for one cloud. It follows from the cloud's box alone, so that a resumed run builds the
/// same one.
/// </summary>
/// <param name="Used">The points that the windows of the particles can touch.</param>
/// <param name="Period">
/// The length of the transforms: every difference of positions, and a seam between them.
/// </param>
/// <param name="SeamDecay">
/// The seam joins the kernel's two ends smoothly to within e^(−SeamDecay).
/// </param>
internal readonly record struct MeshShape(Extent Used, Extent Period, int SeamDecay)
{
    // One array holds at most 2³¹ doubles.
    private static double MostBytes => Math.Min(Require.MemoryBudget, 16e9);

    public static MeshShape For(
        RadialProfile profile,
        Box box,
        double spacing,
        int taps,
        double tolerance
    )
    {
        int d = profile.Dimension;
        int decay = (int)Math.Ceiling(Math.Log(10 / tolerance));
        Vector256<double> cells =
            Vector256.Floor(box.High / spacing)
            - Vector256.Floor(box.Low / spacing)
            + Vector256<double>.One;
        double Size(double r) =>
            profile.Table.Evaluate(r * r) is var (force, scalar)
                ? Math.Abs(force) * r / profile.Delta + Math.Abs(scalar)
                : 0;

        // A kernel that grows is larger in the seam than anywhere in the cloud, and its seam must
        // be that much smoother.
        double diameter = Math.Sqrt(box.FarthestSquared(box)) + profile.Delta;
        double within = Math.Max(
            Math.Max(Size(diameter), Size(diameter / 3)),
            Size(profile.Delta / 2)
        );
        double growth = Size(1.2 * diameter + Math.Sqrt(d) * SeamWidth(decay) * spacing) / within;
        decay += growth > 1 ? 4 * (int)Math.Min(6, Math.Ceiling(Math.Log(growth) / 4)) : 0;
        double Period(int axis) =>
            Fft.LengthFrom(2 * cells[axis] + Math.Max(SeamWidth(decay), 2 * taps));
        return new(
            Extent.Of(d, cells[0] + taps - 1, cells[1] + taps - 1, cells[2] + taps - 1),
            Extent.Of(d, Period(0), Period(1), Period(2)),
            decay
        );
    }

    /// <summary>
    /// The weight of the kernel at mesh point j, against its image at j − period: an erfc step
    /// about the middle.
    /// </summary>
    /// <remarks>
    /// With σ = 2√decay/π the step is flat to e^(−decay) within the seam, and so is its spectrum at
    /// π.
    /// </remarks>
    public double SeamWeight(int j, int period) =>
        period / 2.0 - j > SeamWidth(SeamDecay) / 2
            ? 1
            : SpecialFunctions.Erfc((j - period / 2.0) * Math.PI / (2 * Math.Sqrt(SeamDecay))) / 2;

    public bool Fits(int dimension) => Bytes(dimension) <= MostBytes;

    public string WhyTooLarge(int dimension)
    {
        double[] sides = [Period.Outer, Period.Middle, Period.Inner];
        return $"the cloud needs a mesh of {string.Join(" × ", sides.Where(side => side > 1).Select(Text.Count))} points, "
            + $"taking about {Text.Bytes(Bytes(dimension))}, and the limit is {Text.Bytes(MostBytes)}";
    }

    private static double SeamWidth(int decay) => 4 * decay / Math.PI;

    // The meshes, their half transforms, two of the kernel's, and the tables and lines of the
    // longest transform.
    private double Bytes(int dimension) =>
        8
        * (
            (dimension + 1)
                * (
                    Used.Volume
                    + Used.Outer * Used.Middle * (Period.Inner + 16)
                    + 2 * Period.Volume / (1 << dimension)
                )
            + 12 * Period.Outer
        );
}
