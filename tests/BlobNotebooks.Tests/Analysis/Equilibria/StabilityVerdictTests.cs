using static BlobNotebooks.Tests.Clouds;

namespace BlobNotebooks.Tests;

public class StabilityVerdictTests
{
    [Fact]
    public void ASymmetricStartEndsOnASaddle()
    {
        var row = Particles.FromArrays([1, 1, 1], [-2, 0, 2], [0, 0, 0]);
        Equilibrium found = Bare(LogGas, row).FindEquilibrium(1e-10);
        Assert.True(found.IsConverged && found.Stability.IsUnstable);
        Assert.False(found.IsStable);
    }

    [Theory]
    [InlineData(1, 5, 1)]
    [InlineData(2, 5, 3)]
    [InlineData(3, 5, 6)]
    [InlineData(3, 2, 5)]
    [InlineData(2, 1, 2)]
    [InlineData(2, 320, 3)]
    public void AFreeCloudHasTheZerosOfItsRigidMotions(int dimension, int count, int zeros)
    {
        Equilibrium found = Bare(LogGas, Equal(dimension, count)).FindEquilibrium(1e-10);
        Assert.True(found.IsStable, found.Stability.ToString());
        Assert.Equal(zeros, found.Stability.Symmetries);
    }

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(1, 0, 1)]
    [InlineData(1, 2, 0)]
    [InlineData(0, 0, 3)]
    public void AUsersPotentialKeepsTheSymmetriesThatItHas(double p, double q, int zeros)
    {
        Equilibrium found = Bare(LogGas, Equal(2, 5))
            .WithExternalPotential(
                x => (p * (x[0] - 3) * (x[0] - 3) + q * x[1] * x[1]) / 2,
                x => [p * (x[0] - 3), q * x[1]]
            )
            .FindEquilibrium(1e-10);
        Assert.True(found.IsStable, found.Stability.ToString());
        Assert.Equal(zeros, found.Stability.Symmetries);
    }

    // Under r⁴/4 − r²/2 the energy depends on only a few moments, so a ring can be rearranged
    // freely.
    [Fact]
    public void AZeroThatNoSymmetryGivesIsNotSetAside()
    {
        StabilityVerdict verdict = Bare(Kernels.PowerLaw(4, 2), Equal(2, 12))
            .FindEquilibrium(1e-10)
            .Stability;
        Assert.False(verdict.IsStable || verdict.IsUnstable);
        Assert.Contains("no symmetry explains it", verdict.ToString());
    }

    // Just before the flat point of x³/3 the speed is tiny and the rate is negative.
    [Fact]
    public void TheWayIntoAFlatPointIsNotStable()
    {
        GrowthSpectrum rates = Simulation
            .InDimension(2)
            .WithoutMollifier()
            .WithLengthScale(1)
            .WithParticles(Particles.FromArrays([1], [1e-4], [0]))
            .WithExternalPotential(
                x => x[0] * x[0] * x[0] / 3 + x[1] * x[1],
                x => [x[0] * x[0], 2 * x[1]]
            )
            .Start()
            .GrowthRates(1);
        Check.Close(-2e-4, rates[0].Real, 1e-6);
        Assert.Contains("sliding", rates.Stability.ToString());
    }

    [Fact]
    public void ARingIsStableOrNotAsItsFormulaSays()
    {
        StabilityVerdict stable = Ring(4, 1.5, 40).FindEquilibrium(1e-10).Stability;
        Assert.True(stable.IsStable);
        Check.Close(RingStability.GrowthRate(4, 1.5, 20, 40), stable.LeadingRate!.Value, 1e-7);
        Assert.True(Ring(7, 1.5, 40).FindEquilibrium(1e-10).Stability.IsUnstable);
    }
}
