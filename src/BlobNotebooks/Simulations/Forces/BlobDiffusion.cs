namespace BlobNotebooks;

/// <summary>The term ν Δρ^m.</summary>
internal sealed record Diffusion(double Exponent, double Coefficient)
{
    /// <summary>F(u) in the energy ν Σ m F(u).</summary>
    public double EnergyPerMass(double u) =>
        Coefficient * (Exponent == 1 ? Math.Log(u) : Math.Pow(u, Exponent - 1) / (Exponent - 1));

    /// <summary>
    /// ν F'(u) = ν u^(m−2). Where there is next to no mass, 1/u would overflow, and the term fades
    /// out instead.
    /// </summary>
    public double Weight(double u, double leastDensity = BlobDiffusion.LeastDensity) =>
        Coefficient
        * (Exponent == 1 ? 1 / (u + leastDensity) : Math.Pow(u + leastDensity, Exponent - 2));
}

/// <summary>
/// The blob method for diffusion of Carrillo, Craig and Patacchini. With the Gaussian φ = G_δ and u
/// = Σ mⱼ φ(· − xⱼ), it adds to the velocity −ν Σⱼ mⱼ ∇φ(xᵢ − xⱼ) (uᵢ^(m−2) + uⱼ^(m−2)): two sums
/// over near neighbours.
/// </summary>
/// <remarks>
/// Dividing by u needs it right in its own digits even in the far tail, which no mesh or table
/// gives.
/// </remarks>
internal sealed class BlobDiffusion(Diffusion diffusion, int dimension, double delta, Team team)
{
    /// <summary>Where diffusion fades out, in the unit of density.</summary>
    public const double LeastDensity = 1e-200;

    // Below this unit, ν over the least density could overflow.
    private const double SmallestUnit = 1e-50;

    private double leastDensity = LeastDensity;
    private Summer? summer;
    private double[] masses = [];
    private double[] weighted = [];
    private double[] plainSums = [];
    private double[] weightedSums = [];
    private int count;

    /// <summary>Sets the points: count of them, of which the first have masses.</summary>
    public void Prepare(double[] particleMasses, int pointCount)
    {
        if (particleMasses == masses && pointCount == count)
            return;
        (masses, count) = (particleMasses, pointCount);
        (weighted, plainSums, weightedSums) = (
            new double[masses.Length],
            new double[(dimension + 1) * count],
            new double[(dimension + 1) * count]
        );

        double heaviestBlob = masses.Max() / Geometry.Power(delta, dimension);
        leastDensity = LeastDensity * Math.Max(SmallestUnit, Magnitudes.UnitFor(heaviestBlob));

        // A light particle feels heavy ones from farther off, until their tails fall below the
        // rounding of its own blob.
        double lightest = count > masses.Length ? 0 : masses.Min();
        double exponent = Math.Min(
            36 + Math.Log(masses.Max() / lightest),
            -Math.Log(LeastDensity) + 60
        );
        summer = new(
            RadialProfile.Gaussian(dimension, delta, exponent),
            SummationMethod.Direct,
            0,
            team
        );
    }

    /// <summary>u at every point.</summary>
    public double[] Densities(double[] positions)
    {
        summer!.Evaluate(positions, masses, count, plainSums);
        return plainSums[(dimension * count)..];
    }

    /// <summary>Adds minus the velocity to sums laid out as in <see cref="Summer"/>.</summary>
    public void AddTo(double[] sums, double[] positions)
    {
        // The vector sums are of φ·x, and ∇φ = −2φx/δ².
        summer!.Evaluate(positions, masses, count, plainSums);
        Span<double> weights = plainSums.AsSpan(dimension * count);
        for (int i = 0; i < count; i++)
            weights[i] = diffusion.Weight(weights[i], leastDensity);
        for (int j = 0; j < masses.Length; j++)
            weighted[j] = masses[j] * weights[j];
        summer.Evaluate(positions, weighted, count, weightedSums);
        for (int start = 0; start < dimension * count; start += count)
        {
            for (int i = 0; i < count; i++)
            {
                sums[start + i] -=
                    2
                    / (delta * delta)
                    * (weights[i] * plainSums[start + i] + weightedSums[start + i]);
            }
        }
    }
}
