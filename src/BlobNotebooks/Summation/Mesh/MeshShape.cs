using System.Runtime.Intrinsics;
using MathNet.Numerics;

namespace BlobNotebooks;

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
        decay += ExtraDecay(profile, box, Math.Sqrt(d) * SeamWidth(decay) * spacing);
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
    public double SeamWeight(int j, int period)
    {
        bool isBeforeSeam = period / 2.0 - j > SeamWidth(SeamDecay) / 2;
        if (isBeforeSeam)
            return 1;
        return SpecialFunctions.Erfc((j - period / 2.0) * Math.PI / (2 * Math.Sqrt(SeamDecay))) / 2;
    }

    public bool Fits(int dimension) => Bytes(dimension) <= AlignedBuffer.MostBytes;

    public string WhyTooLarge(int dimension)
    {
        double[] sides = [Period.Outer, Period.Middle, Period.Inner];
        string size = string.Join(" × ", sides.Where(side => side > 1).Select(Text.Count));
        return $"the cloud needs a mesh of {size} points, "
            + $"taking about {Text.Bytes(Bytes(dimension))}, and the limit is {Text.Bytes(AlignedBuffer.MostBytes)}";
    }

    private static double SeamWidth(int decay) => 4 * decay / Math.PI;

    // A kernel that grows is larger in the seam than anywhere in the cloud, and its seam must be
    // that much smoother. The decay rises in steps, so that a slowly changing cloud keeps its mesh.
    private static int ExtraDecay(RadialProfile profile, Box box, double seamLength)
    {
        const int Step = 4;
        const int MostSteps = 6;

        // The length of a transform is rounded up, which moves the seam out by at most this factor.
        const double Slack = 1.2;

        double Size(double r)
        {
            (double force, double scalar) = profile.Table.Evaluate(r * r);
            return Math.Abs(force) * r / profile.Delta + Math.Abs(scalar);
        }

        double diameter = box.Diameter + profile.Delta;
        double farOut = Math.Max(Size(diameter), Size(diameter / 3));
        double inCloud = Math.Max(farOut, Size(profile.Delta / 2));
        double growth = Size(Slack * diameter + seamLength) / inCloud;
        double steps = Math.Min(MostSteps, Math.Ceiling(Math.Log(growth) / Step));
        return growth > 1 ? Step * (int)steps : 0;
    }

    private double Bytes(int dimension)
    {
        double halfTransform = Used.Outer * Used.Middle * (Period.Inner + 16);
        double twoSpectra = 2 * Period.Volume / (1 << dimension);
        double perComponent = Used.Volume + halfTransform + twoSpectra;
        double tablesAndLines = 12 * Period.Outer;
        return sizeof(double) * ((dimension + 1) * perComponent + tablesAndLines);
    }
}
