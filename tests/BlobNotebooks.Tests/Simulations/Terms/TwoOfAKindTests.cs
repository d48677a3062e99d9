namespace BlobNotebooks.Tests;

/// <summary>
/// A second potential or diffusion replaces the first, and the manual's ways add them.
/// </summary>
public class TwoOfAKindTests
{
    private static readonly Simulation Bump = Simulation
        .InDimension(1)
        .WithInitialDensity(Densities.Polynomial(2))
        .WithSpacing(0.1);

    private static readonly IReadOnlyList<double> Places = Bump.InitialParticles.Position[0];

    [Fact]
    public void ASecondPotentialReplacesTheFirst() =>
        Check.Close(
            Places.Select(_ => -1.0),
            Velocity(
                Bump.WithExternalPotential(Kernels.Power(2))
                    .WithExternalPotential(x => x[0], _ => [1])
            ),
            1e-14
        );

    [Fact]
    public void PotentialsAboutOnePointAddAsKernels() =>
        Check.Close(
            Places.Select(x => -x - x * x * x),
            Velocity(Bump.WithExternalPotential(Kernels.Power(2) + Kernels.Power(4))),
            1e-12
        );

    [Fact]
    public void APotentialOfOneSpeciesAddsToTheOneForAll() =>
        Check.Close(
            Places.Select(x => -x - 1),
            Velocity(
                Simulation
                    .InDimension(1)
                    .WithSpecies("a", Densities.Polynomial(2))
                    .WithSpacing(0.1)
                    .WithExternalPotential(Kernels.Power(2))
                    .WithExternalPotential("a", x => x[0], _ => [1])
            ),
            1e-12
        );

    [Fact]
    public void ADiffusionAsATermOfYourOwnAddsToTheBuiltInOne()
    {
        (Simulation heat, Simulation porous) = (
            Bump.WithDiffusion(1, 0.1),
            Bump.WithDiffusion(3, 0.2)
        );
        Assert.Equal(Velocity(porous), Velocity(heat.WithDiffusion(3, 0.2)));
        Check.Close(
            Velocity(heat).Zip(Velocity(porous), (a, b) => a + b),
            Velocity(heat.WithTerm(new MoreDiffusion(m: 3, nu: 0.2))),
            1e-10
        );
    }

    private static IReadOnlyList<double> Velocity(Simulation simulation) =>
        simulation.CreateField().Evaluate(simulation.InitialParticles).Velocity[0];

    // As in docs/terms.md.
    private sealed class MoreDiffusion(double m, double nu) : VelocityTerm
    {
        public override void AddTo(VelocitySum velocity, ParticleCloud cloud)
        {
            double delta = cloud.Delta!.Value;
            var x = cloud.Position[0];
            double[] w = [.. cloud.BlobDensity().Select(u => nu * Math.Pow(u, m - 2))];
            double Slope(double r) =>
                -2
                * r
                * Math.Exp(-r * r / (delta * delta))
                / (Math.Sqrt(Math.PI) * Math.Pow(delta, 3));
            for (int i = 0; i < cloud.Count; i++)
            {
                velocity.Add(
                    i,
                    [-x.Select((y, j) => cloud.Mass[j] * Slope(x[i] - y) * (w[i] + w[j])).Sum()]
                );
            }
        }
    }
}
