namespace BlobNotebooks;

/// <summary>Norms for grid functions and for the errors of a convergence study. An exponent p runs from 1 to ∞.</summary>
public static class Norms
{
    /// <summary>L^p_h: (Σ |uᵢ|^p h^d)^(1/p).</summary>
    public static GridNorm Lp(double p) => new PowerSumNorm($"L^{ExponentName(p)}", p, withDifferences: false);

    /// <summary>L^∞_h: the largest |uᵢ|.</summary>
    public static GridNorm Max() => Lp(double.PositiveInfinity);

    /// <summary>
    /// W^(1,p)_h: L^p_h of the values and all forward differences together. On a subset, and for a study's trajectories
    /// and velocities, which are known only at its points, a difference counts if both its ends are there.
    /// </summary>
    public static GridNorm Sobolev(double p) => new PowerSumNorm($"W^(1,{ExponentName(p)})", p, withDifferences: true);

    private static string ExponentName(double p) => double.IsPositiveInfinity(Require.That(p >= 1, p, "1 or more, or infinity")) ? "∞" : Text.Short(p);

    private sealed class PowerSumNorm(string name, double p, bool withDifferences) : GridNorm(name)
    {
        // Dividing by the largest keeps high powers from overflow and underflow.
        private protected override double Evaluate(GridFunction function)
        {
            double[] lengths = [0, .. function.Lengths(), .. withDifferences ? function.DifferenceLengths() : []];
            double largest = lengths.Aggregate(Math.Max), volume = Geometry.Power(function.Spacing, function.Dimension);
            return largest == 0 || !double.IsFinite(largest * p)
                ? largest
                : largest * Math.Pow(volume * lengths.Sum(length => Math.Pow(length / largest, p)), 1 / p);
        }
    }
}
