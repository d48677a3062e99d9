namespace BlobNotebooks.Tests;

public class StabilityProbeTests
{
    // For r²/2 and equal masses, v changes by M times the error less its mean, and ∇·v = −dM.
    [Theory]
    [InlineData(1, 0.0)]
    [InlineData(2, 0.3)]
    public void TheQuadraticKernelHasItsExactConstants(int dimension, double time)
    {
        Simulation patch = Simulation
            .InDimension(dimension)
            .WithKernel(Kernels.Power(2))
            .WithInitialDensity(Densities.Patch())
            .WithSpacing(0.25, offset: 0.5);
        double mass = patch.InitialParticles.Mass.Sum();

        StabilityProbe probe = patch.Stability(time, radius: 0);

        Check.Close(mass, probe.VelocityConstant(2, size: 0.1), 1e-9);
        Check.Close(dimension * mass, probe.DivergenceConstant(2, size: 0.01), 1e-6);
    }

    // A short wave leaves the field as it was, so a particle feels only the slope ∂v/∂x = −ρ.
    // The peak of the density is 1/(1 − t).
    [Theory]
    [InlineData(0.0)]
    [InlineData(0.5)]
    public void OnALineTheNewtonianConstantIsThePeakOfTheDensity(double time)
    {
        StabilityProbe probe = Check.Newtonian(1, spacing: 0.01).Stability(time, radius: 2.1);
        Check.Close(1 / (1 - time), probe.VelocityConstant(2, size: 1e-6), 0.1);
    }

    // The divergence has a term (e/δ)², which at the size δ is 1/δ times e.
    [Fact]
    public void ErrorsAsLargeAsABlobMakeTheDivergencesConstantGrowLikeOneOverDelta()
    {
        double TimesDelta(double h)
        {
            StabilityProbe probe = Check.Newtonian(1, h).Stability(0, radius: 0);
            return probe.Delta * probe.DivergenceConstant(2, size: probe.Delta);
        }

        Check.Close(TimesDelta(0.01), TimesDelta(0.0025), 0.5);
    }

    [Fact]
    public void WhatHasNoSuchConstantIsRefused()
    {
        Simulation line = Check.Newtonian(1, 0.1);
        Check.Refused(() => line.WithoutMollifier().Stability(0, 2), "mollifier");
        Check.Refused(() => Simulation.InDimension(1).Stability(0, 2), "WithSpacing");
        Check.Refused(() => line.Stability(2, 2), "blows up");
        Check.Refused(() => line.Stability(0, 2).VelocityConstant(2, size: 0), "size");
    }
}
