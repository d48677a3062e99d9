using System.Numerics;
using static BlobNotebooks.Tests.Clouds;

namespace BlobNotebooks.Tests;

public class GrowthRateTests
{
    // From the formula with gamma functions, checked with a separate particle code.
    [Theory]
    [InlineData(7, 1.5, 3, 0.079523784)]
    [InlineData(4, 1.5, 3, -0.157507598)]
    [InlineData(4, 1.2, 50, 0.012895453)]
    public void TheRingsFormulaHasItsKnownValues(double a, double b, int mode, double rate) =>
        Check.Close(rate, RingStability.GrowthRate(a, b, mode), 1e-9, scale: 1);

    [Fact]
    public void ASmallRingHasItsExactRatesWithTheirMultiplicities()
    {
        GrowthSpectrum rates = Ring(7, 1.5, 41).Start().GrowthRates(11);
        IEnumerable<double> ripples = Enumerable
            .Range(0, 41)
            .Select(m => RingStability.GrowthRate(7, 1.5, m, 41));
        Check.Close(ripples.OrderDescending().Take(11), rates.Real(), 1e-9, scale: 1);
        Assert.True(rates.IsConverged && rates.Stability.IsUnstable);
        Assert.Empty(rates.Warnings);
    }

    [Fact]
    public void AnIterationFindsBothCopiesOfModeThreeAndBoundsItsErrors()
    {
        const int Count = 901;
        GrowthSpectrum rates = Ring(7, 1.5, Count).Start().GrowthRates(7, maxEvaluations: 1200);
        Check.Close([0.079523784, 0.079523784, 0, 0, 0], rates.Real().Take(5), 1e-7, scale: 1);
        Assert.InRange(rates.FieldEvaluations, 1, 1200);

        // The next rates lie very close together.
        double next = RingStability.GrowthRate(7, 1.5, Count / 2, Count);
        Assert.InRange(next - rates[5].Real, 0, rates.Errors[5]);
        Assert.False(rates.IsConverged);
        Assert.Contains("Not all rates have converged", Assert.Single(rates.Warnings).Message);
    }

    [Fact]
    public void AModeGrowsInARunAtItsRate()
    {
        const double Push = 1e-7;
        Simulation plain = Bare(Kernels.PowerLaw(4, 1.5), Check.RandomCloud(2, 8, 1))
            .WithTolerance(1e-13);
        GrowthSpectrum rates = plain.FindEquilibrium(1e-13).State.GrowthRates(8);
        double[] rest = [.. rates.State.Position.All()];
        double[] mode = [.. rates.Mode(7).SelectMany(axis => axis).Select(z => z.Real)];
        var pushed = new Particles(VectorAlgebra.Sum(rest, Push, mode), rates.State.Masses);
        IEnumerable<double> later = plain.WithParticles(pushed).Run(1).Final.Position.All();
        Check.Close(
            mode.Select(x => x * Math.Exp(rates[7].Real)),
            later.Zip(rest, (x, y) => (x - y) / Push),
            1e-4
        );
    }

    // Calogero: about the zeros of H_N the rates are the whole numbers. The shift has 0 for −1.
    [Theory]
    [InlineData(1)]
    [InlineData(1e-9)]
    public void ALogGasHasCalogerosSpectrum(double unit)
    {
        Snapshot state = Bare(unit * LogGas, Equal(1, 30)).FindEquilibrium(1e-12 * unit).State;
        Check.Close(
            [0, -2, -3, -4, -5, -6],
            state.GrowthRates(6).Real().Select(x => x / unit),
            1e-8
        );
    }

    // Under r²/2 every offset from the centre of mass shrinks at the rate of the total mass.
    [Theory]
    [InlineData(20)]
    [InlineData(400)]
    public void MassesOfManyOrdersSpoilNoRate(int count)
    {
        double[] masses =
        [
            .. Enumerable.Range(0, count).Select(i => Math.Pow(10, -30.0 * i / count)),
        ];
        GrowthSpectrum rates = Bare(Kernels.Power(2), new(Equal(2, count).Coordinates, masses))
            .Start()
            .GrowthRates(5);
        Check.Close([0, 0, -1, -1, -1], rates.Real().Select(x => x / masses.Sum()), 1e-7);
        Assert.Contains("not steady", Assert.Single(rates.Warnings).Message);
        Assert.False(rates.IsStable);
    }

    // Thomson and Havelock: in the frame that turns with N unit vortices on the unit circle, mode m
    // has λ² = s (s − 2(N − 1)) / (4π)², where s = m (N − m).
    [Theory]
    [InlineData(6, false)]
    [InlineData(7, false)]
    [InlineData(8, true)]
    public void APolygonOfVorticesBreaksFromEightOn(int count, bool breaks)
    {
        double[] turns = [.. Enumerable.Range(0, count).Select(j => 2.0 * j / count)];
        var polygon = Particles.FromArrays(
            turns.Select(_ => 1.0),
            turns.Select(double.CosPi),
            turns.Select(double.SinPi)
        );
        double spin = (count - 1) / (4 * Math.PI);
        GrowthSpectrum rates = Bare(Kernels.Newtonian(), polygon)
            .WithRotation(-Math.PI / 2)
            .WithVelocity((x, t) => [spin * x[1], -spin * x[0]])
            .Start()
            .GrowthRates(2 * count);

        double s = 2 * (count - 2);
        Complex second = Complex.Sqrt(s * (s - 2 * (count - 1))) / (4 * Math.PI);
        Assert.Equal(2, rates.Count(rate => (rate - second).Magnitude < 1e-8));
        Assert.Equal(breaks, rates.Stability.IsUnstable);
        Assert.False(rates.IsStable);
    }

    [Fact]
    public void AnIterationFindsTheComplexRatesOfARotatedKernel()
    {
        GrowthSpectrum whole = Ring(7, 1.5, 100).WithRotation(0.3).Start().GrowthRates(2);
        GrowthSpectrum iterated = Ring(7, 1.5, 520).WithRotation(0.3).Start().GrowthRates(2);
        Assert.True(whole[0].Imaginary > 1e-3);
        Assert.Equal(Complex.Conjugate(iterated[0]), iterated[1]);
        Assert.InRange((whole[0] - iterated[0]).Magnitude, 0, 1e-4);
        Assert.Contains("may have been missed", Assert.Single(iterated.Warnings).Message);
    }

    [Fact]
    public void ALooseMeshSpoilsNoRate()
    {
        Simulation blobs = Ring(7, 1.5, 24).WithMollifier(Mollifiers.OfOrder(4)).WithDelta(0.3);
        GrowthSpectrum direct = blobs.WithSummation(SummationMethod.Direct).Start().GrowthRates(2);
        GrowthSpectrum meshed = blobs
            .WithSummation(SummationMethod.Mesh, 1e-3)
            .Start()
            .GrowthRates(2);
        Check.Close(direct.Real(), meshed.Real(), 1e-7, scale: 1);
    }

    // A pair of mass 1 in all has two shifts and a turn, and its distance relaxes at the rate 2.
    [Fact]
    public void CoincidentParticlesAreOneAndMasslessOnesNone()
    {
        var pair = Particles.FromArrays([0, 0.2, 0.3, 0.5, 0], [0, 0, 0, 1, 5], [0, 0, 0, 0, 5]);
        Snapshot state = Bare(LogGas, pair).Start();
        GrowthSpectrum rates = state.GrowthRates(4);
        Check.Close([0, 0, 0, -2], rates.Real(), 1e-9);
        Assert.Contains("taken as one", Assert.Single(rates.Warnings).Message);
        Check.Refused(() => state.GrowthRates(5), "at most 4");
        Check.Refused(() => state.GrowthRates(0), "count");
    }

    // Unit vortices on the unit circle, about one at the centre. NumPy gave the rates, from the
    // exact Jacobian.
    [Theory]
    [InlineData(21, 2, 6.8436626)]
    [InlineData(22, 2, 7.6394373)]
    [InlineData(23, 1, 8.5943669)]
    [InlineData(39, 1, 27.0563403)]
    public void ARingOfVorticesAboutAnotherHasItsLeadingRate(
        int count,
        double centre,
        double rate
    ) => Check.Close(rate, VortexRing(count, centre).GrowthRates(2)[0].Real, 1e-7);

    // The flow is Hamiltonian, so with each rate λ it has −λ. That can make a QR iteration cycle.
    [Fact]
    public void EveryRingOfVorticesHasItsRatesInOppositePairs()
    {
        for (int count = 3; count <= 12; count++)
        {
            foreach (double centre in new[] { 1.0, 2, 3, 5 })
            {
                GrowthSpectrum rates = VortexRing(count, centre).GrowthRates(2 * count + 2);
                Check.Close(rates[0].Real, -rates[^1].Real, 1e-4, scale: count);
            }
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(1000)]
    public void AUniformFlowHasOnlyTheRateZero(int count)
    {
        GrowthSpectrum rates = Simulation
            .InDimension(2)
            .WithoutMollifier()
            .WithVelocity((x, t) => [1, 0])
            .WithParticles(Equal(2, count))
            .Start()
            .GrowthRates(2);
        Assert.Equal([Complex.Zero, Complex.Zero], rates);
        Assert.Equal([0.0, 0.0], rates.Errors);
        Assert.Equal(1, rates.Mode(1).SelectMany(axis => axis).Max(z => z.Magnitude), 12);
    }

    [Fact]
    public void ARemeshedSnapshotHasTheRatesOfItsOwnParticles()
    {
        Simulation simulation = HeatInWell(0.1, 0.04);
        Snapshot last = simulation.WithRemeshing().Run(1).Final;
        Assert.NotEqual(simulation.Delta, last.Delta);
        Snapshot same = simulation
            .WithParticles(last.ToParticles())
            .WithDelta(last.Delta!.Value)
            .Start();
        Check.Close(same.GrowthRates(3).Real(), last.GrowthRates(3).Real(), 1e-7);
    }

    [Fact]
    public void ItCanBeCancelled()
    {
        using var stop = new CancellationTokenSource();
        Snapshot ring = Ring(7, 1.5, 400).Start();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            ring.GrowthRates(3, stop.Token, new AtOnce(_ => stop.Cancel()))
        );
    }

    [Fact]
    public void ACancellationAfterTheLastColumnOfTheMatrixIsHeard()
    {
        using var stop = new CancellationTokenSource();
        Snapshot ring = Ring(7, 1.5, 200).WithRotation(0.3).Start();
        var progress = new AtOnce(update =>
        {
            if (update.Description.Contains("column 400 "))
                stop.CancelAfter(1);
        });
        Assert.ThrowsAny<OperationCanceledException>(() =>
            ring.GrowthRates(400, stop.Token, progress)
        );
    }

    [Fact]
    public void MoreRatesThanFitInMemoryAreRefused()
    {
        const int Count = 100_000;
        Snapshot cloud = Simulation
            .InDimension(1)
            .WithoutMollifier()
            .WithExternalPotential(Kernels.Power(2))
            .WithParticles(Equal(1, Count))
            .Start();
        Check.Refused(() => cloud.GrowthRates(Count), "fit in memory");
    }

    private static Snapshot VortexRing(int count, double centre)
    {
        double[] Each(Func<double, double> of, double last) =>
            [.. Enumerable.Range(0, count).Select(i => of(2 * Math.PI * i / count)), last];
        var vortices = Particles.FromArrays(
            Each(_ => 1, centre),
            Each(Math.Cos, 0),
            Each(Math.Sin, 0)
        );
        return Bare(Kernels.Newtonian(), vortices).WithRotation(-Math.PI / 2).Start();
    }
}
