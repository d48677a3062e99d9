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
    private const double FirstSpacing = 0.25;

    // The search ends when it has the spacing to within this factor.
    private const double Precision = 1.01;

    // The trial points reach this many δ from the source, and crowd towards it.
    private const double TrialReach = 6;
    private const int TrialCount = 300;

    // The mesh's error goes like exp(−c/spacing²). So a mesh for 1e-10 that is this much coarser
    // gives 4e-5 at worst, far below a warning.
    private const double FineTolerance = 1e-10;
    private const double Coarsening = 1.5;

    // Where the source stands in its cell.
    private static readonly double[] TrialPlaces = [0, 0.25, 0.5, 0.625];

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
    public static MeshDesign? DesignFor(double tolerance, RadialProfile profile)
    {
        if (profile.Narrower is not { } narrower)
            return Find(profile, tolerance);

        // A profile that only estimates another's error borrows that one's design.
        double factor =
            (tolerance <= FineTolerance ? Coarsening : 1) * profile.Delta / narrower.Delta;
        MeshDesign? design = narrower.MeshDesign(tolerance);
        return design is null ? null : design with { Spacing = factor * design.Spacing };
    }

    private static MeshDesign? Find(RadialProfile profile, double tolerance)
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
        MeshDesign Design(double spacing) => new(spacing * profile.Delta, window, tolerance);
        bool Serves(double spacing) => lines.All(line => Reaches(line, Design(spacing), allowed));

        double good = FirstSpacing;
        double bad = WidestSpacing;
        while (!Serves(good))
        {
            if (good < FinestSpacing)
                return null;
            bad = good;
            good /= 2;
        }

        while (bad > Precision * good)
        {
            double middle = Math.Sqrt(good * bad);
            if (Serves(middle))
                good = middle;
            else
                bad = middle;
        }

        return Design(good);
    }

    // Whether the error is allowed for sources at several places in a cell.
    private static bool Reaches(RadialProfile line, MeshDesign design, double allowed)
    {
        double[] offsets = new double[TrialCount];
        double[] forces = new double[TrialCount];
        double[] scalars = new double[TrialCount];
        for (int k = 0; k < TrialCount; k++)
        {
            int side = k % 2 == 0 ? 1 : -1;
            offsets[k] = TrialReach * line.Delta * side * Math.Pow(k / (double)TrialCount, 2);
            (double force, double scalar) = line.Table.Evaluate(offsets[k] * offsets[k]);
            forces[k] = force * offsets[k];
            scalars[k] = scalar;
        }

        int withinDelta = offsets.Count(offset => Math.Abs(offset) <= line.Delta);
        var mesh = new MeshSum(line, design, new(1));
        double[] sums = new double[2 * TrialCount];
        foreach (double place in TrialPlaces)
        {
            double[] x = Array.ConvertAll(offsets, offset => place * design.Spacing + offset);
            Box box = Box.Around(x, 1, TrialCount);
            mesh.Evaluate(x, [1], TrialCount, sums, box, mesh.ShapeFor(box));
            if (!Agrees(sums.AsSpan(0, TrialCount), forces, withinDelta, allowed))
                return false;
            if (!Agrees(sums.AsSpan(TrialCount), scalars, withinDelta, allowed))
                return false;
        }

        return true;
    }

    // The error is measured against the largest value so far out, so that a small cloud is served
    // too by a kernel that grows.
    private static bool Agrees(Span<double> sums, double[] exact, int withinDelta, double allowed)
    {
        double largest = exact.Max(Math.Abs);
        double size = exact.Take(withinDelta).Max(Math.Abs);
        for (int k = 0; k < exact.Length && largest > 0; k++)
        {
            size = Math.Max(size, Math.Abs(exact[k]));
            double bound = Math.Max(allowed * size, RoundingLevel * largest);
            bool isClose = Math.Abs(sums[k] - exact[k]) <= bound;
            if (!isClose)
                return false;
        }

        return true;
    }
}
