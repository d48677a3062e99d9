using static BlobNotebooks.Tests.Clouds;

namespace BlobNotebooks.Tests;

public class EquilibriumTests
{
    // Stieltjes: x_i = Σ 1/(x_i − x_j) at the zeros of the Hermite polynomial H_N.
    [Fact]
    public void ALogGasSettlesInOrderOnTheZerosOfHermite()
    {
        const int Count = 40;
        Particles start = Equal(1, Count);
        Equilibrium found = Bare(LogGas, start).FindEquilibrium(1e-12);
        Assert.True(found.IsConverged && found.IsStable);

        IReadOnlyList<double> x = found.State.Position[0];
        foreach (double zero in x.Select(place => Math.Sqrt(Count) * (place - x.Average())))
        {
            (double before, double value) = (0, 1);
            for (int n = 0; n < Count; n++)
                (before, value) = (value, 2 * zero * value - 2 * n * before);
            Check.Close(0, value / (2 * Count * before), 1e-10, scale: 1, "Newton's correction");
        }

        IEnumerable<int> all = Enumerable.Range(0, Count);
        Assert.Equal(all.OrderBy(i => start.Position[0][i]), all.OrderBy(i => x[i]));
    }

    // Four unit charges in the well r²/2 form a tetrahedron whose edge has the cube 4.
    [Fact]
    public void FourIonsInATrapFormATetrahedron()
    {
        var ions = new Particles(Equal(3, 4).Coordinates, [1, 1, 1, 1]);
        Equilibrium found = Bare(-4 * Math.PI * Kernels.Newtonian(), ions)
            .WithExternalPotential(Kernels.Power(2))
            .FindEquilibrium(1e-11);
        Check.Close(9 / Math.Cbrt(4), found.State.Energy, 1e-12);
        Assert.True(found.IsStable);
        Assert.Equal(3, found.Stability.Symmetries);
    }

    // Six charges in the plane, in the well r²: one at the centre, and five about it at a radius R.
    // Their energy is 5R² + c/R.
    [Fact]
    public void SixIonsInAPlaneFormACentredPentagon()
    {
        var ions = new Particles(Equal(2, 6).Coordinates, [1, 1, 1, 1, 1, 1]);
        Equilibrium found = Bare(-Kernels.Power(-1), ions)
            .WithExternalPotential(2 * Kernels.Power(2))
            .FindEquilibrium(1e-10);
        double c = 5 + 2.5 / double.SinPi(0.2) + 2.5 / double.SinPi(0.4);
        Check.Close(15 * Math.Pow(c / 10, 2.0 / 3), found.State.Energy, 1e-12);
        Assert.True(found.IsStable);
    }

    [Fact]
    public void ALargeCloudTakesFewEvaluationsAndAllAreCounted()
    {
        var counter = new Counting();
        Equilibrium found = Bare(LogGas, Equal(2, 1000)).WithTerm(counter).FindEquilibrium(1e-7);
        Assert.True(found.IsConverged);
        Assert.InRange(found.FieldEvaluations, 1, 1200);
        Assert.Equal(counter.Calls, found.FieldEvaluations);
        Check.Close(0.4995, found.State.Variance(), 1e-6);
    }

    [Theory]
    [InlineData(1, 4)]
    [InlineData(2, 12)]
    [InlineData(3, 40)]
    public void VeryLightParticlesComeToRestToo(int dimension, int orders)
    {
        double[] masses =
        [
            .. Enumerable.Range(0, 60).Select(i => Math.Pow(10, -orders * i / 59.0)),
        ];
        Simulation simulation = Bare(LogGas, new(Equal(dimension, 60).Coordinates, masses));
        Equilibrium found = simulation.FindEquilibrium(1e-8);
        Assert.True(found.IsConverged);
        Assert.Empty(found.Warnings);
        FieldValues field = simulation.CreateField().Evaluate(found.State.ToParticles());
        Assert.InRange(field.Velocity.All().Max(Math.Abs), 0, 1e-8 * Math.Sqrt(60));
    }

    [Theory]
    [InlineData(1e-9, 1e12)]
    [InlineData(1e7, 1e-15)]
    public void ItWorksInAnyUnits(double length, double mass)
    {
        Particles unit = Equal(2, 5);
        Particles scaled = new(
            [.. unit.Coordinates.Select(x => length * (x + 10))],
            [.. unit.Masses.Select(m => mass * m)]
        );
        InteractionKernel kernel =
            Kernels.Power(2) - 2 * Math.PI * length * length * Kernels.Newtonian();
        Equilibrium found = Bare(kernel, scaled).FindEquilibrium(1e-10 * mass * length);
        Check.Close(0.4 * length * length, found.State.Variance(), 1e-8);
        Assert.True(found.IsStable);
        double? inUnits = Bare(LogGas, unit).FindEquilibrium(1e-10).Stability.LeadingRate;
        Check.Close(mass * inUnits!.Value, found.Stability.LeadingRate!.Value, 1e-6);
    }

    [Fact]
    public void AResidualThatIsMetFromTheStartByLightMassesIsOnlySlow()
    {
        var light = new Particles(Equal(2, 3).Coordinates, [1e-12, 1e-12, 1e-12]);
        Equilibrium found = Bare(LogGas, light).FindEquilibrium(1e-7);
        Assert.Contains("not shown to be steady", Assert.Single(found.Warnings).Message);
        Assert.False(found.IsStable);
    }

    [Fact]
    public void DiffusionInAWellGivesTheGaussian()
    {
        Equilibrium found = HeatInWell(0.7, 0.04).FindEquilibrium(1e-7);
        Snapshot state = found.State;
        Assert.True(found.IsConverged && state.Resolution.IsResolved);
        Assert.Empty(found.Warnings);
        Check.Close(1, state.Variance(), 1e-3);
        IEnumerable<double> exact = state
            .Position[0]
            .Select(x => Math.Exp(-x * x / 2) / Math.Sqrt(Math.Tau));
        Check.Close(exact, state.Density, 0.01);
    }

    [Fact]
    public void BlobsThatDoNotOverlapAreSaidToGiveAFalseEquilibrium()
    {
        Equilibrium found = HeatInWell(0.1, 0.01).FindEquilibrium(1e-7);
        Assert.InRange(found.State.Variance(), 0, 0.5);
        Assert.False(found.State.Resolution.IsResolved);
        Assert.Contains(found.Warnings, warning => warning.Message.Contains("do not overlap"));
    }

    // The steady state of Carrillo and Huang has the second moment 0.393288.
    [Fact]
    public void BlobsWithoutDiffusionHaveNoDensity()
    {
        Snapshot state = Check
            .Newtonian(1, 0.02)
            .WithKernel(Kernels.PowerLaw(2, 0.5))
            .WithInitialDensity(Densities.Polynomial(1).WithMass(1))
            .FindEquilibrium(1e-8)
            .State;
        Check.Close(0.393288, state.Variance(), 1e-3);
        Check.Refused(() => state.Density, "BlobDensityAt");
        Assert.False(state.ToParticles().HasDensity);
        Assert.Null(state.Resolution.Density);
    }

    [Fact]
    public void PointsWithNoMassComeToRestWithoutMovingTheOthers()
    {
        // About one unit mass at the origin, they rest on the unit circle.
        var particles = Particles.FromArrays([1, 0], [0, 3], [0, 0]);
        Equilibrium found = Bare(LogGas, particles)
            .WithTracers([0, 0], [0.2, 0])
            .FindEquilibrium(1e-10);
        Check.Close([0, 1, 0, 0], found.State.Position.All(), 1e-9);
        Check.Close([0, 0, 1, 0], found.State.Tracers.Position.All(), 1e-9);

        Equilibrium repelled = Bare(-Kernels.Power(2), particles).FindEquilibrium(1e-10);
        Assert.Contains("no mass are not at rest", Assert.Single(repelled.Warnings).Message);
        Assert.Equal(3, repelled.State.Position[0][1]);
    }

    [Fact]
    public void AFlowThatDescendsNoEnergyIsRefused()
    {
        Simulation plain = Bare(LogGas, Equal(2, 5));
        Check.Refused(() => plain.WithRotation(0.1).FindEquilibrium(1e-7), "rotated");
        Check.Refused(() => plain.WithRotation(Math.PI).FindEquilibrium(1e-7), "rotated");
        Check.Refused(
            () => plain.WithVelocity((x, t) => x, name: "wind").FindEquilibrium(1e-7),
            "wind",
            "no energy"
        );
        Check.Refused(
            () => plain.WithKernel(Kernels.Newtonian()).FindEquilibrium(1e-7),
            "collapse"
        );
        Check.Refused(() => plain.FindEquilibrium(0), "residual");
    }

    [Fact]
    public void ACloudThatNothingHoldsDoesNotConverge()
    {
        Simulation[] unheld =
        [
            Bare(-Kernels.Newtonian(), Equal(3, 10)),
            Bare(-Kernels.Power(2), Equal(2, 10)),
            Bare(LogGas, Equal(2, 10)).WithExternalPotential(x => x[0], x => [1, 0]),
            Bare(LogGas, Equal(1, 4))
                .WithExternalPotential(x => Math.Exp(-x[0]), x => [-Math.Exp(-x[0])]),
            Check.Newtonian(1, 0.1).WithKernel(-Kernels.Newtonian()).WithDiffusion(1),
        ];
        Assert.All(unheld.Select(simulation => simulation.FindEquilibrium(1e-7)), found =>
        {
            Assert.False(found.IsConverged || found.IsStable);
            Assert.Contains("flies apart or away", found.Status);
        });
    }

    // On a conducting disc ρ = 1/(2π √(1 − r²)), with the energy π/4 and the second moment 2/3.
    // Points have less energy, as they leave out their own.
    [Fact]
    public void ChargesInADiscGoDownTheEnergy()
    {
        Simulation disc = Simulation
            .InDimension(2)
            .WithDomain(Domains.Ball(1))
            .WithKernel(-Kernels.Power(-1))
            .WithoutMollifier()
            .WithInitialDensity(Densities.Patch().WithMass(1))
            .WithSpacing(0.08);
        Equilibrium found = disc.FindEquilibrium(1e-4);
        Assert.True(found.IsConverged, found.Status);
        Assert.InRange(found.State.Energy, 0, Math.Min(Math.PI / 4, disc.Start().Energy));
        Check.Close(2.0 / 3, found.State.Moment(2), 0.05);
    }

    // Barenblatt's profile for m = 100 has the variance 0.087321.
    [Fact]
    public void AVeryStiffPressureConverges()
    {
        Equilibrium found = Simulation
            .InDimension(1)
            .WithKernel(Kernels.Power(2))
            .WithDiffusion(100)
            .WithSpacing(0.01)
            .WithInitialDensity(Densities.Polynomial(1).WithMass(1))
            .FindEquilibrium(1e-4);
        Assert.True(found.IsConverged, found.Status);
        Check.Close(0.087321, found.State.Moment(2), 0.005);
    }

    [Fact]
    public void ItSaysWhyItStoppedShort()
    {
        Simulation simulation = Bare(LogGas, Equal(2, 30));
        Assert.Contains("rounding", simulation.FindEquilibrium(1e-30).Status);
        Assert.Contains("limit of 5 ", simulation.FindEquilibrium(1e-9, maxEvaluations: 5).Status);
        Assert.Contains(
            "Energy does not match",
            simulation.WithTerm(new Counting { Error = 10 }).FindEquilibrium(1e-9).Status
        );
    }

    [Fact]
    public void ItShowsProgressAndKeepsWhatItHasWhenCancelled()
    {
        using var stop = new CancellationTokenSource();
        List<double> shares = [];
        var progress = new AtOnce(update =>
        {
            shares.Add(update.Fraction);
            if (update.Fraction > 0.3)
                stop.Cancel();
        });
        Simulation simulation = Bare(LogGas, Equal(2, 30));
        Equilibrium found = simulation.FindEquilibrium(1e-9, stop.Token, progress);
        Assert.False(found.IsConverged);
        Assert.Contains("cancelled", found.Status);
        Assert.Equal(shares.Order(), shares);
        Assert.True(found.State.Energy < simulation.Start().Energy);
    }

    /// <summary>A term with no velocity, which counts its calls. Its energy may be wrong.</summary>
    private sealed class Counting : VelocityTerm
    {
        public int Calls { get; private set; }

        public double Error { get; init; }

        public override bool HasEnergy => true;

        public override void AddTo(VelocitySum velocity, ParticleCloud cloud) => Calls++;

        public override double Energy(ParticleCloud cloud)
        {
            Calls++;
            return Error == 0 ? 0 : -Error * cloud.EnergyOf(LogGas);
        }
    }
}
