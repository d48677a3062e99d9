namespace BlobNotebooks.Tests;

/// <summary>Bare particles that are given whole periods apart are one particle.</summary>
public class PeriodicTwinTests : ScratchFolder
{
    private static readonly Simulation Torus = Simulation
        .InDimension(2)
        .WithDomain(Domains.Periodic(1, 1))
        .WithKernel(-Kernels.Newtonian())
        .WithoutMollifier();

    [Theory]
    [InlineData(0.1, 1.1)]
    [InlineData(0.1, -0.9)]
    [InlineData(100.1, 0.1)]
    [InlineData(1 / 3.0, 1 / 3.0 + 7)]
    [InlineData(0, 2.9999999999999996)]
    public void TwinsAndATracerMoveAsOneParticleOfTheirMass(double x, double twin)
    {
        Particles pair = Particles.FromArrays([1, 2, 1], [x, twin, 0.7], [0.2, 0.2, 0.5]);
        Particles single = Particles.FromArrays([3, 1], [x, 0.7], [0.2, 0.5]);
        Snapshot expected = Torus.WithParticles(single).Run(0.01).Final;

        Simulation twins = Torus.WithParticles(pair).WithTracers([twin], [1.2]);
        twins.RunWithCheckpoints(In("run.npz"), [0.005]);
        Snapshot found = twins.RunWithCheckpoints(In("run.npz"), [0.005, 0.01]).Final;
        Assert.Equal(found.Position[0][0], found.Position[0][1]);
        Assert.Equal(found.Position[0][0], found.Tracers.Position[0][0]);
        Check.Close(expected.Velocity[0], found.Velocity[0].Skip(1), 1e-6);
        Check.Close(expected.Energy, found.Energy, 1e-6);

        VelocityField field = Torus.CreateField();
        Check.Close(
            field.Evaluate(single).Velocity[0],
            field.Evaluate(pair).Velocity[0].Skip(1),
            1e-10
        );
    }

    [Fact]
    public void TwinsOfTwoSpeciesStartInOnePlace()
    {
        Particles start = Torus
            .WithSpecies("a", Particles.FromArrays([1], [0.1], [0.2]))
            .WithSpecies("b", Particles.FromArrays([1, 1], [0.1 + 1e-9, 1.1], [0.2, 0.2]))
            .InitialParticles;
        Assert.Equal([0.1, 0.1 + 1e-9, 0.1], start.Position[0]);
    }
}
