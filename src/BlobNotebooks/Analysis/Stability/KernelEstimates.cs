namespace BlobNotebooks;

/// <summary>How large the derivatives of a regularised kernel are.</summary>
public static class KernelEstimates
{
    // Differences lose two digits with each order.
    private const int HighestOrder = 3;

    // The radii are δ sinh u, so that they are even within a blob and geometric beyond it.
    private const double StepInU = 1.0 / 128;
    private const int FewestShells = 128;

    private const int AnglesInAQuadrant = 24;

    /// <summary>
    /// ∫ |∂₁ⁿ ∂₁K_δ(x + g(x))| dx over a ball about the origin, for n = 0, 1, 2 and 3. Here ∂₁ is
    /// the derivative along the first axis. The paper bounds each by C G_n(δ).
    /// </summary>
    /// <remarks>
    /// They come from differences, and are good to about 1% for a smooth mollifier.
    /// </remarks>
    /// <param name="kernel">K_δ.</param>
    /// <param name="radius">The radius of the ball.</param>
    /// <param name="shift">
    /// The bound on |g|. Each g(x) is the step along the ray through x that makes the integrand
    /// largest.
    /// </param>
    public static IReadOnlyList<double> DerivativeNorms(
        this MollifiedKernel kernel,
        double radius,
        double shift = 0
    )
    {
        ArgumentNullException.ThrowIfNull(kernel);
        Require.Positive(radius);
        Require.NonNegative(shift);

        int d = kernel.Dimension;
        double[] edges = ShellEdges(kernel.Delta, radius, radius + shift);
        double[] radii = [.. edges.Zip(edges[1..], (inner, outer) => (inner + outer) / 2)];
        double Ball(double r) => Geometry.SphereArea(d) / d * Geometry.Power(r, d);

        // ∂₁K_δ = x₁ F₀ with F₀ = K_δ'/r, and ∂₁Fₖ = x₁ Fₖ₊₁ with Fₖ₊₁ = Fₖ'/r.
        double[] f0 = [.. radii.Select(r => kernel.At(r, withValue: false).Force)];
        double[] f1 = SlopeOverRadius(f0, radii);
        double[] f2 = SlopeOverRadius(f1, radii);
        double[] f3 = SlopeOverRadius(f2, radii);
        double Derivative(int order, int k, double x) =>
            order switch
            {
                0 => x * f0[k],
                1 => f0[k] + x * x * f1[k],
                2 => 3 * x * f1[k] + x * x * x * f2[k],
                _ => 3 * f1[k] + 6 * x * x * f2[k] + x * x * x * x * f3[k],
            };

        double Norm(int order)
        {
            double integral = 0;
            foreach ((double angle, double share) in Directions(d))
            {
                double cosine = Math.Cos(angle);
                double[] sizes =
                [
                    .. radii.Select((r, k) => Math.Abs(Derivative(order, k, r * cosine))),
                ];
                for (int k = 0; radii[k] < radius; k++)
                {
                    double volume = share * (Ball(edges[k + 1]) - Ball(edges[k]));
                    integral += volume * LargestNear(k, radii, sizes, shift);
                }
            }

            return integral;
        }

        return [.. Enumerable.Range(0, HighestOrder + 1).Select(Norm)];
    }

    // One edge falls on the ball's radius. Each difference spoils a shell at the end, so some are
    // spare.
    private static double[] ShellEdges(double delta, double radius, double reach)
    {
        double atRadius = Math.Asinh(radius / delta);
        double step = atRadius / Math.Max(FewestShells, Math.Ceiling(atRadius / StepInU));
        int count = (int)Math.Ceiling(Math.Asinh(reach / delta) / step) + HighestOrder + 1;
        return [.. Enumerable.Range(0, count + 1).Select(k => delta * Math.Sinh(k * step))];
    }

    // F'/r, as the central difference of F in r²/2.
    private static double[] SlopeOverRadius(double[] values, double[] radii)
    {
        double Slope(int k)
        {
            int inner = Math.Max(k - 1, 0);
            int outer = Math.Min(k + 1, radii.Length - 1);
            double run = (radii[outer] * radii[outer] - radii[inner] * radii[inner]) / 2;
            return (values[outer] - values[inner]) / run;
        }

        return [.. Enumerable.Range(0, radii.Length).Select(Slope)];
    }

    // Angles from the first axis, each with its share of the sphere. By symmetry a quadrant serves.
    private static IEnumerable<(double Angle, double Share)> Directions(int dimension)
    {
        if (dimension == 1)
            return [(0, 1)];
        double step = Math.PI / 2 / AnglesInAQuadrant;
        double Share(int k) =>
            dimension == 2
                ? 1.0 / AnglesInAQuadrant
                : Math.Cos(k * step) - Math.Cos((k + 1) * step);
        return Enumerable.Range(0, AnglesInAQuadrant).Select(k => ((k + 0.5) * step, Share(k)));
    }

    // The largest size within the shift of radius k. The sizes are even in r, so a step through the
    // origin finds nothing new.
    private static double LargestNear(int k, double[] radii, double[] sizes, double shift)
    {
        double largest = sizes[k];
        foreach (int way in (ReadOnlySpan<int>)[-1, 1])
        {
            for (int j = k + way; j >= 0 && j < radii.Length; j += way)
            {
                double left = shift - Math.Abs(radii[j - way] - radii[k]);
                double part = Math.Min(1, left / Math.Abs(radii[j] - radii[j - way]));
                largest = Math.Max(largest, double.Lerp(sizes[j - way], sizes[j], part));
                if (part < 1)
                    break;
            }
        }

        return largest;
    }
}
