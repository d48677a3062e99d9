namespace BlobNotebooks.Tests;

public class ProbeSampleTests
{
    public static TheoryData<string> Names =>
        ["smooth", "near blow-up", "patch", "line", "ball", "two scales"];

    // A term that adds nothing makes the estimate read every particle.
    [Theory]
    [MemberData(nameof(Names))]
    public void ASampleGivesTheEstimateOfTheWholeCloudWithinAFactorOfTwo(string name)
    {
        Simulation plane = Check.Newtonian(2, 0.035);
        (Simulation simulation, double time) = name switch
        {
            "smooth" => (plane, 0.3),
            "near blow-up" => (plane, 0.9),
            "patch" => (plane.WithInitialDensity(Densities.Patch()), 0.3),
            "line" => (Check.Newtonian(1, 0.0008), 0.95),
            "ball" => (Check.Newtonian(3, 0.125), 0.3),
            _ => (
                plane.WithInitialDensity(
                    Densities.Polynomial(4) + Densities.Polynomial(2).Dilated(0.15).Shifted(0.5, 0)
                ),
                0.3
            ),
        };
        simulation = simulation.WithTolerance(1e-5);
        Simulation whole = simulation.WithVelocity((x, _) => new double[x.Length], (_, _) => 0);
        Assert.True(ProbeSample.Suits(simulation) && !ProbeSample.Suits(whole));

        Resolution sampled = simulation.Run(time).Final.Resolution;
        Resolution full = whole.Run(time).Final.Resolution;
        Assert.InRange(sampled.Velocity!.Value / full.Velocity!.Value, 0.5, 2);
        Assert.InRange(sampled.Density!.Value / full.Density!.Value, 0.5, 2);
    }
}
