using MathNet.Numerics;

namespace BlobNotebooks;

/// <summary>
/// The force and the Laplacian of r^a/a convolved with a Gaussian of width s, in closed form. It is
/// some forty times quicker than quadrature and a little less accurate, so it serves the tables
/// that only estimate an error.
/// </summary>
internal static class SmoothedPower
{
    /// <summary>The series holds e^(r²/s²), which overflows beyond this many widths.</summary>
    public const double Reach = 25;

    // With z = r²/s² and C = 2 s^(a−2) Γ((a + d)/2)/Γ(d/2): K'/r = (C/d) M(1 − a/2, d/2 + 1, −z)
    // and ΔK = C M(1 − a/2, d/2, −z).
    public static RadialValues At(double a, int d, double s, double r)
    {
        double z = r * r / (s * s);
        double c =
            2
            * Math.Pow(s, a - 2)
            * SpecialFunctions.Gamma((a + d) / 2)
            / SpecialFunctions.Gamma(d / 2.0);
        return new(0, c / d * Kummer(1 - a / 2, d / 2.0 + 1, z), c * Kummer(1 - a / 2, d / 2.0, z));
    }

    // M(α, β, −z) = e^(−z) M(β − α, β, z), whose terms do not cancel. MathNet's series overflows
    // after 170 terms.
    private static double Kummer(double alpha, double beta, double z)
    {
        const double Negligible = 1e-17;

        double term = Math.Exp(-z);
        double sum = term;
        for (int n = 0; n < z || Math.Abs(term) > Negligible * Math.Abs(sum); n++)
        {
            term *= (beta - alpha + n) * z / ((beta + n) * (n + 1));
            sum += term;
        }

        return sum;
    }
}
