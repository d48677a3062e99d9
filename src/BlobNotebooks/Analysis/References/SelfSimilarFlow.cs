namespace BlobNotebooks;

/// <summary>
/// The solutions with diffusion that only dilate: the heat kernel and Barenblatt's, free or in a
/// quadratic well. Their pressure ν m ρ^(m−1)/(m − 1), or ν log ρ, is P₀ − k r²/2, so X = λ α with
/// (λⁿ)' = n (k − c λⁿ), n = d(m − 1) + 2.
/// </summary>
internal static class SelfSimilarFlow
{
    // A Gaussian cut where it is this low counts as whole.
    private const double NegligibleEdge = 1e-9;

    public static ReferenceSolution? Find(Settings settings)
    {
        int d = settings.Dimension;
        if (settings is not { Diffusion: { } diffusion, Density: { IsAbsent: false } density })
            return null;
        if (settings.Rotation != 0 || density.AsRadial(d) is not { } form)
            return null;

        // The kernel r²/2 acts as a well about the centre of mass.
        double? well = settings.Potential switch
        {
            null => 0,
            RadialPotential radial when radial.Centre.SequenceEqual(form.Centre) =>
                radial.Kernel.PowerFactor(2),
            _ => null,
        };
        well += settings.Kernel is null ? 0 : settings.Kernel.PowerFactor(2) * density.Integral(d);
        if (well is not { } c || Curvature(form, diffusion) is not { } k)
            return null;

        double n = d * (diffusion.Exponent - 1) + 2;
        return new FormulaReference(
            diffusion.Exponent == 1 ? $"{ExactFlows.Name} for the uncut Gaussian" : ExactFlows.Name,
            d,
            (start, t) =>
            {
                double power = 1 + (c == 0 ? n * k * t : (1 - k / c) * Geometry.ExpM1(-n * c * t));
                double dilation = Math.Pow(power, 1 / n);
                double growth = k / power - c;
                double[] arm = [.. start.Zip(form.Centre, (x, centre) => dilation * (x - centre))];
                return new(
                    [.. arm.Zip(form.Centre, (a, centre) => centre + a)],
                    [.. arm.Select(a => growth * a)],
                    density.At(start) / Geometry.Power(dilation, d),
                    d * growth,
                    -d * Math.Log(dilation)
                );
            }
        );
    }

    // k, if the pressure is that parabola all the way out to where the density vanishes.
    private static double? Curvature(RadialForm form, Diffusion diffusion)
    {
        double edge = form.Breaks[^1];
        double peak = form.Profile(0);
        double Drop(double r) =>
            diffusion.Exponent
            * (diffusion.EnergyPerMass(peak) - diffusion.EnergyPerMass(form.Profile(r)));
        double k = 8 * Drop(edge / 2) / (edge * edge);
        bool isParabola = Enumerable
            .Range(1, 99)
            .Select(j => edge * j / 100)
            .All(r => Math.Abs(Drop(r) - k * r * r / 2) <= 1e-12 * k * edge * edge);
        return k > 0 && isParabola && form.Profile(edge) <= NegligibleEdge * peak ? k : null;
    }
}
