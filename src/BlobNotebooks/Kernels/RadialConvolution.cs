using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// The convolution of a kernel term with one dilated shape, at one radius, as integrals over the
/// distance t from the kernel's centre: of K, K' and K' again against the shape's
/// <see cref="ShellIntegrals"/>. Lengths are in widths.
/// </summary>
internal sealed class RadialConvolution(
    KernelTerm term,
    BlobShape shape,
    double width,
    double radius
)
{
    // Below this t the variable is log t, in which a power singularity is smooth.
    private const double LogarithmicBelow = 0.5;

    // Other shapes' integrals over angles cost more than a Gaussian's, and are good to a little
    // less.
    private const double GaussianTolerance = 1e-14;
    private const double OtherTolerance = 1e-12;

    // The least t of the quadrature. For the most singular kernels, with exponent + d up to the
    // limit, rounding in the flux, which is O(t), outweighs the gain of going lower.
    private const double LeastDistance = 1e-13;
    private const double LeastDistanceIfSingular = 1e-6;
    private const double SingularLimit = 1.25;

    private readonly int dimension = shape.Dimension;
    private readonly double r = radius / width;

    // Far out, the flux form of the Laplacian cancels like r/width, and ΔK ∗ ψ is integrated beside
    // it.
    private bool IsFar => r > 1.2 * shape.Extent + LogarithmicBelow;

    public RadialValues Evaluate()
    {
        var panels = new List<Quadrature.Panel>();
        RadialValues core = default;
        double firstGap = -shape.Extent;
        if (r - shape.Extent < LogarithmicBelow)
        {
            core = AddPanelsNearOrigin(panels);
            firstGap = LogarithmicBelow - r;
        }

        double[] gaps = shape.HasEdge
            ? [0, shape.Extent - 2 * r]
            : [.. Enumerable.Range(-2, 5).Select(k => k * shape.Extent / 3)];
        AddPanels(panels, gap => Integrand(r + gap, gap), firstGap, shape.Extent, gaps);

        double tolerance = shape is GaussianShape ? GaussianTolerance : OtherTolerance;
        (Vector256<double> sum, Vector256<double> size) = Quadrature.Integrate(panels, tolerance);

        // ΔK ∗ ψ misses a jump in K', so it counts only where it agrees with the flux form to that
        // form's own error.
        double byFlux = sum[2];
        double direct = sum[3];
        bool isDirectSound = IsFar && Math.Abs(direct - byFlux) <= tolerance * size[2];
        return core + new RadialValues(sum[0], sum[1], isDirectSound ? direct : byFlux);
    }

    // Returns the part below the first panel, where the kernel is its leading power and the shell
    // integrals are 1, t and t.
    private RadialValues AddPanelsNearOrigin(List<Quadrature.Panel> panels)
    {
        double exponent = term.NearOrigin(dimension)[0].Exponent;
        bool isVerySingular = exponent + dimension <= SingularLimit;
        double least = isVerySingular ? LeastDistanceIfSingular : LeastDistance;
        double bottom = Math.Max(least, r - shape.Extent);
        double top = Math.Min(LogarithmicBelow, r + shape.Extent);

        // In u = log t, panels widen towards the origin, and also end where the sphere meets the
        // shape's centre or its edge.
        double[] breaks = [-14, -7, -3];
        if (shape.HasEdge)
            breaks = [.. breaks, Math.Log(r), Math.Log(Math.Abs(shape.Extent - r))];
        Vector256<double> InLogarithm(double u)
        {
            double t = Math.Exp(u);
            return t * Integrand(t, t - r);
        }

        AddPanels(panels, InLogarithm, Math.Log(bottom), Math.Log(top), breaks);

        ShellIntegrals shell = shape.Shell(r, least, least - r);
        double volume = Geometry.Power(least, dimension);
        double slope = term.Derivative(least * width, dimension) * volume / (exponent + dimension);
        double value =
            (term.Value(least * width, dimension) * volume - slope * least * width) / dimension;
        return new(value * shell.Value, slope * shell.Force / width, slope * shell.Flux / width);
    }

    // Where the shape's edge touches the sphere the integrand has a half-integer power, which a
    // sine substitution smooths.
    private void AddPanels(
        List<Quadrature.Panel> panels,
        Func<double, Vector256<double>> f,
        double from,
        double to,
        double[] breaks
    )
    {
        if (from >= to)
            return;
        foreach (double end in breaks.Where(b => b > from && b < to).Order().Append(to).ToArray())
        {
            double middle = (from + end) / 2;
            double half = (end - from) / 2;
            Vector256<double> InAngle(double angle) =>
                half * Math.Cos(angle) * f(middle + half * Math.Sin(angle));
            if (shape.HasEdge)
                panels.Add(new(InAngle, -Math.PI / 2, Math.PI / 2));
            else
                panels.Add(new(f, from, end));
            from = end;
        }
    }

    private Vector256<double> Integrand(double t, double gap)
    {
        ShellIntegrals shell = shape.Shell(r, t, gap);
        double distance = t * width;
        double slope = term.Derivative(distance, dimension);
        double laplacian = IsFar
            ? term.SecondDerivative(distance, dimension) + (dimension - 1) * slope / distance
            : 0;
        return Geometry.Power(t, dimension - 1)
            * Vector256.Create(
                term.Value(distance, dimension) * shell.Value,
                slope * shell.Force / width,
                slope * shell.Flux / width,
                laplacian * shell.Value
            );
    }
}
