namespace BlobNotebooks;

/// <summary>The term ν Δρ^m, by the blob method for diffusion.</summary>
internal sealed class Diffusion(double exponent, double coefficient) : VelocityTerm
{
    public static TermKind Kind { get; } =
        new(
            typeof(Diffusion),
            new(
                "diffusion",
                s => s.Diffusion?.Exponent,
                (s, value) => s.WithDiffusion(value.Number())
            ),
            new("diffusionCoefficient", s => s.Diffusion?.Coefficient, ApplyCoefficient)
        );

    public double Exponent => exponent;

    public double Coefficient => coefficient;

    public override bool HasEnergy => true;

    internal override string? CustomFunction => null;

    /// <summary>Whether a term is a diffusion, of the whole cloud or of one species.</summary>
    public static bool Matches(VelocityTerm term) =>
        term is Diffusion or SpeciesTerm { Inner: Diffusion };

    public override void AddTo(VelocitySum velocity, ParticleCloud cloud) =>
        cloud.Sums.DiffusionOf(this).AddTo(velocity.Rate, cloud.State);

    // ν Σ mᵢ F(uᵢ).
    public override double Energy(ParticleCloud cloud)
    {
        double[] densities = cloud.Sums.DiffusionOf(this).Densities(cloud.State);
        return cloud.State.SumByMass(i => EnergyPerMass(densities[i]));
    }

    /// <summary>ν F(u), where F is log u or u^(m−1)/(m − 1).</summary>
    public double EnergyPerMass(double u) =>
        coefficient * (exponent == 1 ? Math.Log(u) : Math.Pow(u, exponent - 1) / (exponent - 1));

    /// <summary>ν u^(m−1), which is the pressure over the density.</summary>
    public double Diffusivity(double u) =>
        exponent == 1 ? coefficient : coefficient * Math.Pow(u, exponent - 1);

    /// <summary>ν F'(u) = ν u^(m−2).</summary>
    public double Weight(double u) =>
        coefficient * (exponent == 1 ? 1 / u : Math.Pow(u, exponent - 2));

    internal override string WhyNoDivergence(Model model) =>
        "with diffusion the density is the sum of blobs, and nothing is carried along trajectories";

    internal override string? Refusal(Settings settings) =>
        settings.Mollifier is null
            ? "Diffusion needs a mollifier: it moves particles by the sum of their blobs, "
                + "and the particle method has none."
            : null;

    internal override IEnumerable<(string Name, string Value)> Lines(Settings settings) =>
        [("diffusion", $"exponent {Text.Short(exponent)}, coefficient {Text.Short(coefficient)}")];

    private static Simulation ApplyCoefficient(Simulation simulation, ISettingValue value)
    {
        if (simulation.Settings.Diffusion is not { } diffusion)
            throw new FormatException("a coefficient needs the key \"diffusion\"");
        return simulation.WithDiffusion(diffusion.Exponent, value.Number());
    }
}

public sealed partial class Simulation
{
    /// <summary>
    /// Sets coefficient · Δρ^exponent, by the blob method for diffusion. Its Gaussian has the run's
    /// δ, which then defaults to 2 L (h/L)^0.99, and the density of a snapshot is the sum of those
    /// Gaussians.
    /// </summary>
    /// <remarks>
    /// It replaces an earlier diffusion. For two of one exponent, add their coefficients. Another
    /// exponent needs a term of your own (<see cref="WithTerm"/>).
    /// </remarks>
    /// <param name="exponent">
    /// m: 1 for the heat equation, and above for the porous medium equation.
    /// </param>
    /// <param name="coefficient">The diffusivity.</param>
    public Simulation WithDiffusion(double exponent, double coefficient = 1) =>
        WithTerm(new Diffusion(Require.Between(exponent, 1, 100), Require.Positive(coefficient)));
}
