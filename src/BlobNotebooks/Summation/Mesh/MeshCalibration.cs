namespace BlobNotebooks;

/// <summary>
/// Finds the widest mesh spacing that reaches a tolerance, by trying the method on a line through
/// the profile with a single source, the worst case. So any kernel and mollifier get a mesh that
/// suits them, with no formula to trust.
/// </summary>
internal static class MeshCalibration
{
    public const double TightestTolerance = 1e-12;

    // A steep kernel shows the transforms' rounding at this level, which no spacing lowers.
    private const double RoundingLevel = 4e-13;

    // In units of δ. A mollifier that needs finer is too rough for a mesh to pay.
    private const double WidestSpacing = 1;
    private const double FinestSpacing = 0.01;

    /// <summary>The number of mesh points that a window needs along each axis.</summary>
    public static int Taps(double tolerance) =>
        Math.Min(MeshWindow.MostTaps, (int)Math.Ceiling(1.9 - Math.Log10(tolerance)));

    /// <summary>
    /// About the spacing that the paper's mollifier needs, to judge whether a mesh is worth
    /// calibrating.
    /// </summary>
    public static double TypicalSpacing(double delta, double tolerance) =>
        delta * Math.PI / (2 * Math.Sqrt(Math.Log(20 / tolerance)));

    /// <summary>Null if no reasonable spacing reaches the tolerance.</summary>
    public static MeshDesign? Find(RadialProfile profile, double tolerance)
    {
        // The mollifier itself stands for any kink that the kernel has farther out than the line
        // reaches.
        RadialProfile[] lines =
        [
            profile.AlongLine(),
            RadialProfile.Blobs(profile.Smoothing!, profile.Delta).AlongLine(),
        ];

        // The axes' errors add up.
        double allowed = Math.Max(tolerance / (1.2 * profile.Dimension), RoundingLevel);
        var window = new MeshWindow(Taps(tolerance), allowed);
        bool Serves(double spacing) =>
            lines.All(line =>
                Reaches(line, new(spacing * profile.Delta, window, tolerance), allowed)
            );
        (double good, double bad) = (0.25, WidestSpacing);
        for (; !Serves(good); (good, bad) = (good / 2, good))
        {
            if (good < FinestSpacing)
                return null;
        }

        while (bad > 1.01 * good && Math.Sqrt(good * bad) is var middle)
            (good, bad) = Serves(middle) ? (middle, bad) : (good, middle);
        return new(good * profile.Delta, window, tolerance);
    }

    // Whether the error is allowed for sources at several places in a cell. It is measured against
    // the largest value so far out, so that a small cloud is served too by a kernel that grows.
    private static bool Reaches(RadialProfile line, MeshDesign design, double allowed)
    {
        const int Count = 300;
        var mesh = new MeshSum(line, design, new(1));
        double[] sums = new double[2 * Count];
        double[] offsets =
        [
            .. Enumerable
                .Range(0, Count)
                .Select(k => 6 * line.Delta * (1 - k % 2 * 2) * Math.Pow(k / (double)Count, 2)),
        ];
        (double Force, double Scalar)[] exact = Array.ConvertAll(offsets, x =>
            line.Table.Evaluate(x * x)
        );
        double[][] expected =
        [
            [.. exact.Zip(offsets, (e, x) => e.Force * x)],
            [.. exact.Select(e => e.Scalar)],
        ];
        foreach (double place in (ReadOnlySpan<double>)[0, 0.25, 0.5, 0.625])
        {
            double[] x = Array.ConvertAll(offsets, offset => place * design.Spacing + offset);
            Box box = Box.Around(x, 1, Count);
            mesh.Evaluate(x, [1], Count, sums, box, mesh.ShapeFor(box));
            foreach ((int component, double[] values) in expected.Index())
            {
                double largest = values.Max(Math.Abs);
                double size = values
                    .Where((_, k) => Math.Abs(offsets[k]) <= line.Delta)
                    .Max(Math.Abs);
                for (int k = 0; k < Count && largest > 0; k++)
                {
                    size = Math.Max(size, Math.Abs(values[k]));
                    if (
                        !(
                            Math.Abs(sums[component * Count + k] - values[k])
                            <= Math.Max(allowed * size, RoundingLevel * largest)
                        )
                    )
                    {
                        return false;
                    }
                }
            }
        }

        return true;
    }
}
