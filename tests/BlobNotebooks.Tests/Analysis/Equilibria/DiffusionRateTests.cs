using static BlobNotebooks.Tests.Clouds;

namespace BlobNotebooks.Tests;

/// <summary>With diffusion, what is presented as the equation's must be the equation's.</summary>
public class DiffusionRateTests
{
    // The error that the text promises.
    private const double Promised = 0.05;

    // In the well x²/2 the rates are −n − n(n − 1)(m − 1)/2.
    [Theory]
    [InlineData(1, 5)]
    [InlineData(2, 2)]
    public void InAWellTheRatesThatAreCalledTheEquationsAreItsFirst(double m, int fewest)
    {
        Simulation start =
            m == 1
                ? Well(1, m).WithInitialDensity(Densities.Gaussian(1, 5)).WithSpacing(0.05)
                : Well(1, m)
                    .WithInitialDensity(Densities.Polynomial(1).Dilated(1.44).WithMass(1))
                    .WithSpacing(0.03);
        Equilibrium found = start.FindEquilibrium(1e-8);
        GrowthSpectrum rates = AllRates(found.State);
        double[] shown = OfEquation(rates);
        Assert.InRange(shown.Length, fewest, 20);
        foreach ((int k, double rate) in shown.Index())
            Check.Close(-(k + 1) - (k + 1) * k * (m - 1) / 2, rate, Promised);

        // The slowest rate is a rearrangement's.
        Assert.InRange(rates[0].Real, -0.9, 0);
        Assert.Contains($"{rates.RateText(0)} (the particles')", rates.ToString());
        Assert.Contains("-1 (the equation's)", rates.ToString());
        Assert.Contains("particles'", Assert.Single(rates.Warnings).Message);
        string verdict = found.Stability.ToString();
        Assert.StartsWith("Stable as particles", verdict);
        Assert.Contains("the equation's, the slowest decays at the rate 1.", verdict);
    }

    // In the plane the rate −n of the Ornstein-Uhlenbeck process stands n + 1 times.
    [Fact]
    public void InAPlaneWellNoCirculationIsCalledTheEquations()
    {
        Equilibrium found = Well(2, 1)
            .WithInitialDensity(Densities.Gaussian(1, 3.3).WithMass(1))
            .WithSpacing(0.35)
            .WithDelta(0.45)
            .FindEquilibrium(1e-6);
        GrowthSpectrum rates = found.State.GrowthRates(260);
        Assert.InRange(rates.Count(rate => rate.Real > -0.9), 200, rates.Count);
        Check.Close([-1, -1], OfEquation(rates), Promised);
    }

    // On the torus of side 2π, the Newtonian kernel makes the longest wave grow at 1 − ν.
    [Theory]
    [InlineData(0.4, true)]
    [InlineData(1.02, false)]
    public void AUniformPlaneIsUnstableOnlyBelowItsThreshold(double nu, bool isUnstable)
    {
        StabilityVerdict verdict = Simulation
            .InDimension(2)
            .WithDomain(Domains.Periodic(Math.Tau, Math.Tau))
            .WithKernel(Kernels.Newtonian())
            .WithDiffusion(1, nu)
            .WithInitialDensity(Densities.Uniform(Math.Tau, Math.Tau))
            .WithSpacing(Math.Tau / 8)
            .WithDelta(Math.Tau / 8)
            .Start()
            .GrowthRates(1)
            .Stability;
        Assert.Equal(isUnstable, verdict.IsUnstable);
    }

    // Under −cos 3x with ν (ρ²)ₓₓ the uniform state is stable for ν > π/2. At 1.59 blobs are not.
    [Theory]
    [InlineData(1.4, true, "Unstable")]
    [InlineData(1.59, true, "Not shown")]
    [InlineData(1.9, false, "Stable as particles")]
    public void AThresholdThatBlobsMoveIsLeftUndecided(double nu, bool blobsGrow, string verdict)
    {
        GrowthSpectrum rates = Circle(3, 2, nu, 128).Start().GrowthRates(1);
        Assert.Equal(blobsGrow, rates[0].Real > 1e-3);
        Assert.StartsWith(verdict, rates.Stability.ToString());
    }

    // The threshold is ν = 2π²/3 = 6.58. Wider blobs weaken the kernel and the diffusion alike
    // here, so the false rate 2.8 hardly changes with δ.
    [Fact]
    public void ErrorsOfTheKernelAndTheDiffusionDoNotHideEachOther()
    {
        GrowthSpectrum rates = Circle(5, 3, 6.65, 45).WithDelta(0.26).Start().GrowthRates(1);
        Assert.True(rates[0].Real > 2);
        Assert.Empty(OfEquation(rates));
        Assert.False(rates.Stability.IsUnstable);
    }

    // Mode k grows at −k² ρ (K̂ₖ + ν m ρ^(m−2)).
    [Fact]
    public void NearThresholdsOnACircleNothingFalseIsSaidOfTheEquation()
    {
        const double Density = 1 / Math.Tau;
        var random = new Random(3);
        int shown = 0;
        int unstable = 0;
        for (int draw = 0; draw < 20; draw++)
        {
            int count = 24 + random.Next(40);
            int wave = 1 + random.Next(6);
            double m = 1 + random.Next(5) / 2.0;
            double threshold = Math.PI / (m * Math.Pow(Density, m - 2));
            double share = Math.Exp((random.NextDouble() - 0.5) * (draw % 2 == 0 ? 0.15 : 1));
            GrowthSpectrum rates = AllRates(
                Circle(wave, m, share * threshold, count)
                    .WithDelta(Math.Tau / count * (0.7 + 2 * random.NextDouble()))
                    .WithMollifier(draw % 3 == 0 ? Mollifiers.Gaussian() : Mollifiers.OfOrder(4))
                    .Start()
            );
            double Exact(int k) => -k * k * Density * Math.PI * (share - (k == wave ? 1 : 0));
            foreach (double rate in OfEquation(rates))
            {
                shown++;
                double error = Enumerable.Range(1, count).Min(k => Math.Abs(Exact(k) / rate - 1));
                Assert.InRange(error, 0, Promised);
            }

            if (rates.Stability.IsUnstable)
            {
                unstable++;
                Assert.True(share < 1, $"draw {draw}: {rates.Stability}");
            }
        }

        Assert.True(shown > 10 && unstable > 0, $"{shown} rates and {unstable} verdicts");
    }

    // The rates of Desai and Zwanzig's states, here and below, are those of 240 finite volumes.
    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void AMinimiserOfDesaiAndZwanzigIsNotUnstable(int side)
    {
        Equilibrium found = DesaiZwanzig()
            .WithInitialDensity(Densities.Gaussian(0.5, 3).Shifted(0.1 * side))
            .WithSpacing(0.025)
            .FindEquilibrium(1e-6);
        Check.Close(0.705495 * side, found.State.CentreOfMass[0], 1e-3);
        Assert.False(found.Stability.IsUnstable);
        Assert.Contains("the slowest decays at the rate 0.395", found.Stability.ToString());
    }

    [Fact]
    public void TheSymmetricStateOfDesaiAndZwanzigIsHeldAndUnstable()
    {
        Equilibrium found = DesaiZwanzig()
            .WithInitialDensity(
                Densities.Custom(x => Math.Exp(-x * x * x * x / 4 / 0.3), 2.2).WithMass(1)
            )
            .WithSpacing(0.04)
            .FindEquilibrium(1e-8);
        Assert.True(found.IsConverged, found.Status);
        Assert.True(found.Stability.IsUnstable);
        Check.Close(0.1783, found.Stability.LeadingRate!.Value, 0.005);
    }

    // In one potential the energy is convex, so its only steady state is stable. But a particle
    // that stands alone on the barrier falls off at the rate −V″(0) = 1, whatever δ is.
    [Fact]
    public void ALoneParticleOnABarrierDoesNotMakeADoubleWellUnstable()
    {
        Simulation With(double[] x) =>
            Simulation
                .InDimension(1)
                .WithExternalPotential(Kernels.PowerLaw(4, 2))
                .WithDiffusion(1, 0.02)
                .WithParticles(Particles.FromArrays(x.Select(_ => 0.01), x))
                .WithDelta(0.05);
        double[] side = [.. Enumerable.Range(-20, 41).Select(i => 1 + 0.01 * i)];
        Snapshot wells = With([.. side.Select(x => -x), .. side]).FindEquilibrium(1e-8).State;
        GrowthSpectrum rates = With([0, .. wells.Position[0]]).Start().GrowthRates(1);
        Check.Close(1, rates[0].Real, 1e-6);
        Assert.True(rates.IsSteady);
        Assert.Empty(OfEquation(rates));
        Assert.False(rates.Stability.IsUnstable);
    }

    // Between walls a unit apart heat decays at the rates (nπ)².
    [Fact]
    public void BetweenWallsTheRatesAreThoseOfTheCosines()
    {
        Snapshot uniform = Simulation
            .InDimension(1)
            .WithDomain(Domains.Box([0], [1]))
            .WithDiffusion(1)
            .WithInitialDensity(Densities.Custom(_ => 1, 2))
            .WithSpacing(0.02)
            .Start();
        double[] shown = OfEquation(AllRates(uniform));
        Check.Close([1, 4, 9], shown.Take(3).Select(rate => -rate / (Math.PI * Math.PI)), 0.005);
    }

    // Each species has the rates of its own well: the multiples of 1, and those of 2.5.
    [Fact]
    public void ALightSpeciesHasItsOwnRates()
    {
        Equilibrium found = Simulation
            .InDimension(1)
            .WithSpecies("heavy", Densities.Gaussian(1, 5).WithMass(1))
            .WithSpecies("light", Densities.Gaussian(1, 5).WithMass(0.001))
            .WithDiffusion("heavy", 1)
            .WithDiffusion("light", 1, 2.5)
            .WithExternalPotential("heavy", Kernels.Power(2))
            .WithExternalPotential("light", 2.5 * Kernels.Power(2))
            .WithSpacing(0.12)
            .FindEquilibrium(1e-7);
        Check.Close([-1, -2, -2.5], OfEquation(AllRates(found.State)).Take(3), 0.005);
    }

    [Fact]
    public void AStateThatIsNotSteadyHasNoRateOfTheEquation()
    {
        GrowthSpectrum rates = AllRates(HeatInWell(0.7, 0.2).Start());
        Assert.Empty(OfEquation(rates));
        Assert.Contains("None is shown to be the equation's", rates.ToString());
    }

    private static GrowthSpectrum AllRates(Snapshot state) =>
        state.GrowthRates(state.Count * state.Dimension);

    private static double[] OfEquation(GrowthSpectrum rates) =>
        [.. rates.Real().Where((_, k) => rates.IsTheEquations(k))];

    private static Simulation Well(int dimension, double m) =>
        Simulation.InDimension(dimension).WithExternalPotential(Kernels.Power(2)).WithDiffusion(m);

    private static Simulation Circle(int wave, double m, double nu, int count) =>
        Simulation
            .InDimension(1)
            .WithDomain(Domains.Periodic(Math.Tau))
            .WithKernel(-Kernels.Cosine(wave))
            .WithDiffusion(m, nu)
            .WithInitialDensity(Densities.Uniform(Math.Tau).WithMass(1))
            .WithSpacing(Math.Tau / count);

    private static Simulation DesaiZwanzig() =>
        Simulation
            .InDimension(1)
            .WithDiffusion(1, 0.3)
            .WithKernel(Kernels.Power(2))
            .WithExternalPotential(Kernels.PowerLaw(4, 2));
}
