namespace BlobNotebooks.Tests;

// In space the order in δ settles only below h = 0.03, which takes 200,000 particles. So coarse
// grids are held to the blob equation itself, by radial quadrature, and that equation to the order.
public class DiffusionInSpaceTests
{
    private const double Exponent = 1.5;
    private const double Age = 0.0625;
    private const double Place = 0.24;

    // Barenblatt's solution dilates at the rate 1/((d(m − 1) + 2) t).
    private const double ExactVelocity = Place / ((3 * (Exponent - 1) + 2) * Age);

    // The support's radius is 1.09.
    private const double ShellWidth = 0.002;
    private static readonly double[] Radii =
    [
        .. Enumerable.Range(0, 600).Select(k => (k + 0.5) * ShellWidth),
    ];

    private static readonly InitialDensity Start = Densities.Barenblatt(Exponent, Age, 3);

    [Theory]
    [InlineData(0.12)]
    [InlineData(0.08)]
    public void TheErrorsAreThoseOfTheBlobEquation(double spacing)
    {
        Simulation simulation = Simulation
            .InDimension(3)
            .WithInitialDensity(Start)
            .WithSpacing(spacing)
            .WithDiffusion(Exponent);
        Particles particles = simulation.InitialParticles;
        int i = Enumerable
            .Range(0, particles.Count)
            .MinBy(k => Geometry.Distance(Column.Point(particles.Position, k), [Place, 0, 0]));
        FieldValues field = simulation.CreateField().Evaluate(particles);

        double expected = VelocityError(simulation.Delta!.Value);
        Check.Close(expected, field.Velocity[0][i] - ExactVelocity, 1e-3);
    }

    [Fact]
    public void TheBlobEquationIsOfSecondOrder()
    {
        double order = Math.Log2(VelocityError(0.04) / VelocityError(0.02));
        Assert.Equal(2, order, tolerance: 0.02);
    }

    // v = −u^(m−2) ∇u − ∇φ ∗ (ρ u^(m−2)), where u = φ ∗ ρ.
    private static double VelocityError(double delta)
    {
        const double Step = 1e-5;
        double Slope(double[] f) =>
            (Smoothed(f, Place + Step, delta) - Smoothed(f, Place - Step, delta)) / (2 * Step);

        double[] rho = [.. Radii.Select(r => Start.Value(r, 0, 0))];
        double Weight(double r) => Math.Pow(Smoothed(rho, r, delta), Exponent - 2);
        double[] weighted = [.. rho.Zip(Radii, (value, r) => value > 0 ? value * Weight(r) : 0)];
        return -Weight(Place) * Slope(rho) - Slope(weighted) - ExactVelocity;
    }

    // (φ ∗ f)(x) = ∫ f(r) r (e^(−(x−r)²/δ²) − e^(−(x+r)²/δ²)) dr / (√π δ x), for a radial f.
    private static double Smoothed(double[] f, double x, double delta)
    {
        double Gaussian(double s) => Math.Exp(-s * s / (delta * delta));
        double sum = f.Zip(Radii, (value, r) => value * r * (Gaussian(x - r) - Gaussian(x + r)))
            .Sum();
        return sum * ShellWidth / (Math.Sqrt(Math.PI) * delta * x);
    }
}
