using static BlobNotebooks.Tests.Check;

namespace BlobNotebooks.Tests;

public class StickyParticleTests
{
    private static readonly Simulation Smooth = Newtonian(1, 0.1)
        .WithInitialDensity(Densities.Polynomial(4));

    [Fact]
    public void BeforeBlowUpItIsTheExactSolution()
    {
        FlowState sticky = ReferenceSolutions
            .StickyParticles(Smooth)
            .At(0.9, Smooth.InitialParticles);
        FlowState exact = ReferenceSolutions.Exact(Smooth).At(0.9, Smooth.InitialParticles);
        Close(exact.Position[0], sticky.Position[0], 1e-14);
        Close(exact.Velocity[0], sticky.Velocity[0], 1e-14);
        Close(exact.Density, sticky.Density, 1e-14);
    }

    // For 1 − x², the points within a = √(3(1 − 1/t)) of the peak have joined it.
    [Theory]
    [InlineData(1 + 1e-7), InlineData(1.001), InlineData(1.3)]
    public void TheClumpOfAParabolaHasItsKnownEnds(double t)
    {
        const double Peak = 0.1234;
        Simulation simulation = Smooth.WithInitialDensity(
            Densities.Custom(x => Math.Max(0, 1 - (x - Peak) * (x - Peak)), 1.5)
        );
        double a = Math.Sqrt(3 * (1 - 1 / t));
        double outside = 1.05 * a;
        FlowState state = ReferenceSolutions
            .StickyParticles(simulation)
            .At(t, [Peak - 0.95 * a, Peak + 0.95 * a, Peak + outside]);
        Assert.Equal(state.Position[0][0], state.Position[0][1]);
        Close(
            [Peak, Peak, Peak + outside - t * (outside - Math.Pow(outside, 3) / 3)],
            state.Position[0],
            1e-12,
            1
        );
        Refused(() => state.Density, "point mass");
    }

    // Patches of masses 2 and 1 are points from t = 1. They close at speed 3/2, and meet at their
    // centre of mass at t = 4.
    [Theory]
    [InlineData(2, 1, 4, 0.5, -1), InlineData(5, 2, 2, 0, 0)]
    public void TwoPatchesCollapseAndMerge(
        double t,
        double left,
        double right,
        double leftSpeed,
        double rightSpeed
    )
    {
        Simulation simulation = Smooth.WithInitialDensity(
            Densities.Patch() + Densities.Patch().Dilated(0.5).Shifted(6)
        );
        FlowState state = ReferenceSolutions.StickyParticles(simulation).At(t, [-1, 0.3, 5.5, 6.2]);
        Close([left, left, right, right], state.Position[0], 1e-13);
        Close([leftSpeed, leftSpeed, rightSpeed, rightSpeed], state.Velocity[0], 1e-13, 1);
    }

    [Theory]
    [InlineData(0.3), InlineData(0.45), InlineData(0.6), InlineData(1), InlineData(3)]
    public void ItIsTheIsotonicRegressionOfAFineGrid(double t)
    {
        Simulation simulation = Newtonian(1, 5e-5)
            .WithKernel(2 * Kernels.Newtonian())
            .WithInitialDensity(
                Densities.Custom(x => Math.Pow(1 - x * x, 2) * (1.2 + Math.Sin(17 * x + 1)), 1)
            );
        Particles grid = simulation.InitialParticles;
        Close(
            Isotonic(grid, 2 * t),
            ReferenceSolutions.StickyParticles(simulation).At(t, grid).Position[0],
            2e-8,
            1
        );
    }

    // An independent implementation measures against the sticky particles of the run's own grid,
    // with masses that are not scaled.
    [Theory]
    [InlineData(0.04, 2.2e-3, 0.05e-3), InlineData(0.005, 1.4e-4, 0.05e-4)]
    public void BlobsPastBlowUpAreAsFarFromStickyParticlesAsFoundElsewhere(
        double spacing,
        double expected,
        double lastDigit
    )
    {
        Simulation simulation = Smooth.WithSpacing(spacing);
        Particles grid = simulation.InitialParticles;
        double distance = Distances.Wasserstein(
            2,
            simulation.Run(1.5).Final,
            Particles.FromArrays(grid.Mass, Isotonic(grid, 1.5))
        );
        Assert.Equal(expected, distance * Math.Sqrt(grid.Mass.Sum()), lastDigit);
    }

    // On a line, trajectories keep their order, so pairing each particle with its own place is the
    // best plan.
    [Fact]
    public void AStudyPastBlowUpSaysWhatItMeasures()
    {
        ReferenceSolution sticky = ReferenceSolutions.StickyParticles(Smooth);
        ConvergenceTable table = Smooth.Convergence(1.5, [0.2, 0.1], Norms.Wasserstein(2), sticky);
        Close(
            Distances.AlongTrajectories(2, Smooth.Run(1.5).Final, sticky),
            table.Rows[1].TrajectoryError,
            1e-4
        );
        Assert.Null(table.Rows[1].DensityError);
        Assert.Null(table.PredictedOrder);
        Assert.Contains(
            "W_2 distance at t = 1.5 from the particles to the same masses carried by the sticky-particle solution",
            $"{table}",
            StringComparison.Ordinal
        );
        Assert.DoesNotContain("trajectories", $"{table}", StringComparison.Ordinal);
    }

    [Fact]
    public void AStudyIgnoresWhichParticleIsWhere()
    {
        Simulation simulation = Newtonian(2, 0.25).WithKernel(Kernels.Power(2));
        ReferenceSolution exact = ReferenceSolutions.Exact(simulation);
        ReferenceSolution turned = ReferenceSolutions.Custom("turned", 2, (x, t) =>
            Column.Point(exact.At(t, [-x[1]], [x[0]]).Position, 0)
        );
        double Error(ErrorNorm norm, ReferenceSolution reference) =>
            simulation.Convergence(0.5, [0.25], norm, reference).Rows[0].TrajectoryError;
        Close(Error(Norms.Wasserstein(2), exact), Error(Norms.Wasserstein(2), turned), 1e-6);
        Assert.True(Error(Norms.Lp(2), turned) > 100 * Error(Norms.Wasserstein(2), turned));
    }

    [Fact]
    public void OtherProblemsAreRefused()
    {
        Refused(() => ReferenceSolutions.StickyParticles(Newtonian(2, 0.1)), "in 1-D");
        Refused(
            () => ReferenceSolutions.StickyParticles(Smooth.WithKernel(-Kernels.Newtonian())),
            "positive multiple"
        );
        Refused(() => ReferenceSolutions.StickyParticles(Smooth.WithDiffusion(2)), "diffusion");
        Refused(
            () => Newtonian(2, 0.1).Convergence(0.5, [0.1, 0.01], Norms.Wasserstein(2)),
            "20,000 points"
        );
    }

    // Free flight, and then the pooling of adjacent violators.
    private static IEnumerable<double> Isotonic(Particles grid, double ct)
    {
        var pools = new Stack<(double Mass, double X, int Count)>();
        double below = 0;
        double total = grid.Mass.Sum();
        foreach ((double mass, double x) in grid.Mass.Zip(grid.Position[0]))
        {
            (double Mass, double X, int Count) pool = (
                mass,
                x + ct * (total / 2 - below - mass / 2),
                1
            );
            while (pools.TryPeek(out var last) && last.X >= pool.X)
            {
                pool = (
                    pools.Pop().Mass + pool.Mass,
                    (last.Mass * last.X + pool.Mass * pool.X) / (last.Mass + pool.Mass),
                    last.Count + pool.Count
                );
            }

            pools.Push(pool);
            below += mass;
        }

        return pools.Reverse().SelectMany(pool => Enumerable.Repeat(pool.X, pool.Count));
    }
}
