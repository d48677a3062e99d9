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

        // Other shapes' integrals over angles cost more, and are good to a little less.
        double tolerance = shape is GaussianShape ? 1e-14 : 1e-12;
        (Vector256<double> sum, Vector256<double> size) = Quadrature.Integrate(panels, tolerance);

        // ΔK ∗ ψ misses a jump in K', so it counts only where it agrees with the flux form to that
        // form's own error.
        double laplacian =
            IsFar && Math.Abs(sum[3] - sum[2]) <= tolerance * size[2] ? sum[3] : sum[2];
        return core + new RadialValues(sum[0], sum[1], laplacian);
    }

    // Returns the part below the first panel, where the kernel is its leading power and the shell
    // integrals are 1, t and t.
    private RadialValues AddPanelsNearOrigin(List<Quadrature.Panel> panels)
    {
        // For the most singular kernels rounding in the flux, which is O(t), outweighs the gain of
        // going lower.
        double exponent = term.NearOrigin(dimension)[0].Exponent;
        double least = exponent + dimension <= 1.25 ? 1e-6 : 1e-13;
        double top = Math.Min(LogarithmicBelow, r + shape.Extent);
        double[] breaks =
        [
            -14,
            -7,
            -3,
            .. shape.HasEdge
                ? [Math.Log(r), Math.Log(Math.Abs(shape.Extent - r))]
                : Array.Empty<double>(),
        ];
        AddPanels(
            panels,
            u => Math.Exp(u) * Integrand(Math.Exp(u), Math.Exp(u) - r),
            Math.Log(Math.Max(least, r - shape.Extent)),
            Math.Log(top),
            breaks
        );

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
            panels.Add(
                shape.HasEdge
                    ? new(
                        angle => half * Math.Cos(angle) * f(middle + half * Math.Sin(angle)),
                        -Math.PI / 2,
                        Math.PI / 2
                    )
                    : new(f, from, end)
            );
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
