namespace BlobNotebooks.Tests;

public class MeshRefusalTests
{
    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-12)]
    public void AMeshThatIsRefusedInMidRunStopsItAndKeepsTheSnapshots(double tolerance)
    {
        // The potential drives the cloud apart like e^t, to where e^(r²) drowns the mesh. The
        // masses are so small that the interaction does not matter until then.
        InteractionKernel wild = Kernels.Custom(
            "e^r²",
            r => Math.Exp(r * r),
            r => 2 * r * Math.Exp(r * r)
        );
        Simulation spreading = Simulation
            .InDimension(1)
            .WithKernel(wild)
            .WithExternalPotential(-1 * Kernels.Power(2))
            .WithParticles(Particles.FromArrays([1e-60, 1e-60], [-0.1, 0.1]))
            .WithDelta(0.05)
            .WithTolerance(1e-6);

        Solution stopped = spreading.WithSummation(SummationMethod.Mesh, tolerance).Run(0.5, 1, 4);

        Assert.Equal(StopReason.MeshTooLarge, stopped.Status.Reason);
        Assert.InRange(stopped.Status.Time, 1, 3.99);
        Assert.Contains("grows so fast", stopped.Status.ToString(), StringComparison.Ordinal);
        Check.Close([-0.1 * Math.E, 0.1 * Math.E], stopped.At(1).Position[0], 1e-5);
    }
}
