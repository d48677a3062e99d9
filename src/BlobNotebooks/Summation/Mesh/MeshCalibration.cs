namespace BlobNotebooks;

/// <summary>
/// Finds the widest mesh spacing that reaches a tolerance, by trying the method on a line through the profile with a
/// single source, the worst case. So any kernel and mollifier get a mesh that suits them, with no formula to trust.
/// </summary>
internal static class MeshCalibration
{
    public const double TightestTolerance = 1e-12;

    // In units of δ. A mollifier that needs finer is too rough for a mesh to pay.
    private const double WidestSpacing = 1, FinestSpacing = 0.01;

    /// <summary>The number of mesh points that a window needs along each axis.</summary>
    public static int Taps(double tolerance) => Math.Min(MeshWindow.MostTaps, (int)Math.Ceiling(1.9 - Math.Log10(tolerance)));

    /// <summary>About the spacing that the paper's mollifier needs, to judge whether a mesh is worth calibrating.</summary>
    public static double TypicalSpacing(double delta, double tolerance) => delta * Math.PI / (2 * Math.Sqrt(Math.Log(20 / tolerance)));

    /// <summary>Null if no reasonable spacing reaches the tolerance.</summary>
    public static MeshDesign? Find(RadialProfile profile, double tolerance)
    {
        // The mollifier itself stands for any kink that the kernel has farther out than the line reaches.
        RadialProfile[] lines = [profile.AlongLine(), RadialProfile.Blobs(profile.Smoothing!, profile.Delta).AlongLine()];

        // The axes' errors add up. Below the floor a steep kernel shows the transforms' rounding, which no spacing lowers.
        double allowed = Math.Max(tolerance / (1.2 * profile.Dimension), 4e-13);
        var window = new MeshWindow(Taps(tolerance), allowed);
        bool Reaches(double spacing) => lines.All(line => Error(line, new(spacing * profile.Delta, window, tolerance)) <= allowed);
        (double good, double bad) = (0.25, WidestSpacing);
        for (; !Reaches(good); (good, bad) = (good / 2, good))
        {
            if (good < FinestSpacing)
                return null;
        }

        while (bad > 1.01 * good && Math.Sqrt(good * bad) is var middle)
            (good, bad) = Reaches(middle) ? (middle, bad) : (good, middle);
        return new(good * profile.Delta, window, tolerance);
    }

    // The largest error over sources at several places in a cell, relative to the largest value near the source.
    private static double Error(RadialProfile line, MeshDesign design)
    {
        const int Count = 300;
        var mesh = new MeshSum(line, design, new(1));
        double reach = 6 * line.Delta, worst = 0;
        double[] sums = new double[2 * Count];
        foreach (double place in (ReadOnlySpan<double>)[0, 0.25, 0.5, 0.625])
        {
            double[] x = [.. Enumerable.Range(0, Count).Select(k => place * design.Spacing + reach * (k % 2 == 0 ? 1 : -1) * Math.Pow(k / (double)Count, 2))];
            Box box = Box.Around(x, 1, Count);
            mesh.Evaluate(x, [1], Count, sums, box, mesh.ShapeFor(box));
            (double Force, double Scalar)[] exact = [.. x.Select(at => line.Table.Evaluate((at - x[0]) * (at - x[0])) is var (f, l) ? (f * (at - x[0]), l) : default)];
            worst = Math.Max(worst, Math.Max(Relative(exact.Select(e => e.Force), sums[..Count]), Relative(exact.Select(e => e.Scalar), sums[Count..])));
        }

        return worst;
    }

    private static double Relative(IEnumerable<double> exact, double[] computed) =>
        exact.Max(Math.Abs) is > 0 and var size ? exact.Zip(computed, (a, b) => Math.Abs(a - b)).Max() / size : 0;
}
