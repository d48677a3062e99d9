using static BlobNotebooks.Tests.Clouds;

namespace BlobNotebooks.Tests;

public class BarrierTests
{
    // The places in V = x²/2 − log x are those that SciPy finds.
    [Fact]
    public void ChargesOnAHalfLineStayOnIt()
    {
        Equilibrium found = OnHalfLine(1, [1, 2, 3, 4, 5]).FindEquilibrium(1e-9);
        Assert.True(found.IsConverged && found.IsStable);
        Check.Close(
            [0.237038, 0.706646, 1.317395, 2.041121, 2.9228],
            found.State.Position[0],
            1e-6
        );
        Check.Close(5.7102627927, found.State.Energy, 1e-10);
    }

    // Σ xᵢ vᵢ = 0 gives Σ xᵢ² = N(N − 1)/2 + aN.
    [Theory]
    [InlineData(1)]
    [InlineData(1e-3)]
    public void NoStartCrossesTheBarrierOfAHalfLine(double strength)
    {
        var random = new Random(1);
        for (int count = 2; count < 20; count++)
        {
            double[] x = [.. Enumerable.Range(0, count).Select(_ => 0.1 + 5 * random.NextDouble())];
            Equilibrium found = OnHalfLine(strength, x).FindEquilibrium(1e-8);
            Assert.True(found.IsConverged, found.Status);
            Assert.True(found.State.Position[0].Min() > 0);
            double exact = count * ((count - 1) / 2.0 + strength);
            Check.Close(exact, found.State.MomentAboutOrigin(2), 1e-7);
        }
    }

    // Stieltjes: between two half charges they stand on the zeros of Legendre's polynomial.
    [Fact]
    public void ChargesBetweenTwoBarriersSettleOnTheZerosOfLegendre()
    {
        var random = new Random(2);
        for (int count = 2; count < 20; count++)
        {
            Equilibrium found = Charges(
                    Enumerable.Range(0, count).Select(_ => 1.8 * random.NextDouble() - 0.9)
                )
                .WithExternalPotential(
                    x => -Math.Log(1 - x[0] * x[0]) / 2,
                    x => [x[0] / (1 - x[0] * x[0])]
                )
                .FindEquilibrium(1e-9);
            Assert.True(found.IsConverged, found.Status);
            var rule = new MathNet.Numerics.Integration.GaussLegendreRule(-1, 1, count);
            Check.Close(rule.Abscissas.Order(), found.State.Position[0].Order(), 1e-9);
        }
    }

    [Fact]
    public void ASearchThatIsCutShortHasAFiniteAndLowerEnergy()
    {
        Simulation charges = OnHalfLine(1, [1, 2, 3, 4, 5]);
        for (int limit = 1; limit < 40; limit++)
        {
            Equilibrium found = charges.FindEquilibrium(1e-9, maxEvaluations: limit);
            Assert.True(found.State.Energy <= charges.Start().Energy);
        }
    }

    [Fact]
    public void AStateBeyondABarrierIsNeitherConvergedNorStable()
    {
        // The gradient is 0 at x = −1 too, where V has no value.
        Simulation beyond = OnHalfLine(1, [1])
            .WithLengthScale(1)
            .WithParticles(Particles.FromArrays([1], [-1]));
        Equilibrium found = beyond.FindEquilibrium(1e-9);
        Assert.False(found.IsConverged || found.IsStable);
        Assert.Contains("not finite", found.Status);
        Assert.Contains("not finite", beyond.Start().GrowthRates(1).Stability.ToString());
    }

    [Fact]
    public void TracersDoNotCrossABarrier()
    {
        const double Strength = 1e-4;
        Equilibrium found = Simulation
            .InDimension(1)
            .WithoutMollifier()
            .WithParticles(Particles.FromArrays([1, 1], [1, 2]))
            .WithTracers([0.5, 3, 7, 20])
            .WithExternalPotential(
                x => x[0] * x[0] / 2 - Strength * Math.Log(x[0]),
                x => [x[0] - Strength / x[0]]
            )
            .FindEquilibrium(1e-10);
        Check.Close(
            Enumerable.Repeat(Math.Sqrt(Strength), 4),
            found.State.Tracers.Position[0],
            1e-7
        );
    }

    [Fact]
    public void AWallOfInfiniteEnergyWithNoForceIsNamed()
    {
        Equilibrium found = Charges([1, 2, 3])
            .WithExternalPotential(
                x => x[0] > 0 ? x[0] * x[0] : double.PositiveInfinity,
                x => [2 * x[0]]
            )
            .FindEquilibrium(1e-9);
        Assert.Contains("where the energy is not finite", found.Status);
        Assert.True(found.State.Position[0].Min() > 0);
    }

    private static Simulation Charges(IEnumerable<double> places)
    {
        double[] x = [.. places];
        return Bare(-Kernels.Log(), Particles.FromArrays(x.Select(_ => 1.0), x));
    }

    private static Simulation OnHalfLine(double strength, double[] places) =>
        Charges(places)
            .WithExternalPotential(
                x => x[0] * x[0] / 2 - strength * Math.Log(x[0]),
                x => [x[0] - strength / x[0]]
            );
}
