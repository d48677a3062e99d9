namespace BlobNotebooks.Tests;

public class ConvergenceTests
{
    // Each reference must solve the equation: X' = v, and the density is ρ₀ over the Jacobian.
    [Theory]
    [InlineData(1, "Newtonian()", "Polynomial(2).Shifted(0.3) + Bump().Dilated(0.5)")]
    [InlineData(2, "-2 * Newtonian()", "Bump().Shifted(0.1, 0.2)")]
    [InlineData(3, "Newtonian()", "Gaussian(0.3).WithMass(0.5)")]
    [InlineData(2, "0.5 * Log()", "Polynomial(3).WithMass(0.1)")]
    [InlineData(2, "Power(2)", "Bump() + Patch().Dilated(0.5).Shifted(1, 0.5)")]
    [InlineData(1, "Power(3)", "Bump().Shifted(0.2)")]
    public void ExactSolutionsSolveTheEquation(int d, string kernel, string density)
    {
        const double Time = 0.4;
        const double Step = 1e-4;
        Simulation simulation = Simulation
            .InDimension(d)
            .WithKernel(Expressions.Kernel(kernel))
            .WithInitialDensity(Expressions.Density(density));
        ReferenceSolution exact = ReferenceSolutions.Exact(simulation);
        double[] start = [.. Enumerable.Range(0, d).Select(axis => 0.31 - 0.22 * axis)];
        FlowState At(double t, int axis = 0, double shift = 0) =>
            exact.At(t, [.. start.Select((x, k) => k == axis ? x + shift : x)], null, default);
        FlowState now = At(Time);

        Check.Close(
            now.Velocity.All(),
            At(Time + Step)
                .Position.All()
                .Zip(At(Time - Step).Position.All(), (a, b) => (a - b) / (2 * Step)),
            1e-6
        );
        var gradient = MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseOfColumns(
            Enumerable
                .Range(0, d)
                .Select(axis =>
                    At(Time, axis, Step)
                        .Position.All()
                        .Zip(At(Time, axis, -Step).Position.All(), (a, b) => (a - b) / (2 * Step))
                )
        );
        Check.Close(
            simulation.Settings.Density!.Value(start),
            now.Density[0] * gradient.Determinant(),
            1e-6
        );

        // And its initial velocity is the convolution, here by a fine sum of blobs.
        Simulation fine = simulation
            .WithMollifier(Mollifiers.OfOrder(6))
            .WithSpacing(
                d switch
                {
                    1 => 0.002,
                    2 => 0.01,
                    _ => 0.08,
                }
            );
        FieldValues field = fine.CreateField()
            .Evaluate(
                fine.InitialParticles,
                [start[0]],
                d > 1 ? [start[1]] : null,
                d > 2 ? [start[2]] : null
            );
        Check.Close(field.Velocity.All(), At(0).Velocity.All(), 5e-3);
    }

    [Fact]
    public void ExactSolutionsServeFineSamplesAndDistantDensities()
    {
        double[] x = [.. Enumerable.Range(-5000, 10_001).Select(k => k / 5000.0)];
        InitialDensity samples = Densities.FromGrid(x.Select(at => 1 + Math.Sin(9 * at)), x);
        Check.Close(
            -samples.Mass(1) / 2,
            ReferenceSolutions
                .Exact(Check.Newtonian(1, 1).WithInitialDensity(samples))
                .At(0, [1])
                .Velocity[0][0],
            1e-12
        );

        double Error(double shift) =>
            Check
                .Newtonian(1, 1)
                .WithKernel(Kernels.Power(3))
                .WithInitialDensity(Densities.Polynomial(10).Shifted(shift))
                .Convergence(0.5, [0.04])
                .Rows[0]
                .TrajectoryError;
        Check.Close(Error(0), Error(300), 1e-4);
        Assert.False(
            Check
                .Newtonian(1, 1)
                .WithInitialDensity(Densities.Patch().Shifted(1e10))
                .Hypotheses(2)[^1]
                .IsMet
        );
    }

    [Fact]
    public void AFinerRunStandsInWhereNoSolutionIsKnown()
    {
        Simulation simulation = Check.Newtonian(1, 1).WithInitialDensity(Densities.Polynomial(10));
        ConvergenceTable exact = simulation.Convergence(0.5, [0.04, 0.02]);
        ConvergenceTable finer = simulation
            .WithKernel(Kernels.Custom("|x|/2", r => r / 2, _ => 0.5))
            .Convergence(0.5, [0.04, 0.02]);
        Assert.Equal("run with h = 0.0025", finer.Reference.Name);
        Assert.DoesNotContain(finer.Rows, row => row.IsReferenceLimited);
        Check.Close(exact.Rows[1].TrajectoryError, finer.Rows[1].TrajectoryError, 2e-3);
        Check.Close(exact.Rows[1].DensityError!.Value, finer.Rows[1].DensityError!.Value, 2e-3);
        Check.Close(exact.Rows[1].VelocityError!.Value, finer.Rows[1].VelocityError!.Value, 2e-3);
    }

    [Fact]
    public void AReferenceThatLimitsAnErrorIsMarked()
    {
        // A patch converges so slowly that a run 8 times finer is not much better than the finest.
        Simulation patch = Check.Newtonian(1, 1).WithInitialDensity(Densities.Patch());
        ConvergenceTable table = patch.Convergence(
            0.5,
            [0.04, 0.02],
            reference: ReferenceSolutions.FinerRun(patch, 0.0025)
        );
        Assert.True(table.Rows[1].IsReferenceLimited);
        Assert.Contains("†", table.ToString(), StringComparison.Ordinal);
        Assert.DoesNotContain(patch.Convergence(0.5, [0.04, 0.02]).Rows, row =>
            row.IsReferenceLimited
        );
        Check.Refused(
            () =>
                patch.Convergence(
                    0.5,
                    [0.04, 0.02],
                    reference: ReferenceSolutions.FinerRun(patch, 0.02)
                ),
            "below the study's finest"
        );
    }

    [Fact]
    public void OrdersHoldForUnevenSpacingsInAnyOrder()
    {
        // The particle method on a line is the trapezoid rule.
        ConvergenceTable table = Check
            .Newtonian(1, 1)
            .WithInitialDensity(Densities.Bump())
            .WithoutMollifier()
            .Convergence(0.5, [0.007, 0.01, 0.002]);
        Assert.Equal([0.01, 0.007, 0.002], table.Rows.Select(row => row.Spacing));
        Assert.Null(table.Rows[0].TrajectoryOrder);
        Assert.All(table.Rows.Skip(1), row => Assert.Equal(2, row.TrajectoryOrder!.Value, 0.01));
        Assert.Null(table.PredictedOrder);
    }

    [Fact]
    public void RoundingAndZeroErrorsAreMarked()
    {
        Simulation quadratic = Check
            .Newtonian(1, 1)
            .WithKernel(Kernels.Power(2))
            .WithInitialDensity(Densities.Polynomial(20));
        Assert.Equal(
            [false, true],
            quadratic.Convergence(0.5, [0.25, 0.01]).Rows.Select(row => row.IsRoundingLimited)
        );

        ConvergenceTable still = Check
            .Newtonian(1, 1)
            .WithKernel(0 * Kernels.Newtonian())
            .Convergence(1, [0.2, 0.1]);
        Assert.Equal(0, still.Rows[1].TrajectoryError);
        Assert.Null(still.Rows[1].TrajectoryOrder);
        Assert.DoesNotContain("NaN", still.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void TheTimeErrorDoesNotShowWhateverTheSimulationAsks()
    {
        Simulation simulation = Check
            .Newtonian(1, 1)
            .WithInitialDensity(Densities.Polynomial(20))
            .WithMollifier(Mollifiers.OfOrder(8));
        double Error(Simulation run) => run.Convergence(0.8, [0.002]).Rows[0].DensityError!.Value;
        Check.Close(
            Error(simulation.WithTolerance(1e-13)),
            Error(simulation.WithTolerance(0.01).WithStepper(Steppers.Euler(0.1))),
            1e-4
        );
    }

    [Fact]
    public void ABallAddsMasslessPointsAndACustomReferenceServes()
    {
        // Against a reference that stands still, the largest error is the move of the outermost
        // tracer.
        Simulation simulation = Check.Newtonian(1, 1).WithKernel(Kernels.Power(2));
        ReferenceSolution still = ReferenceSolutions.Custom("rest", 1, (x, _) => x);
        ConvergenceRow row = simulation.Convergence(1, [0.125], Norms.Max().OnBall(3), still).Rows[
            0
        ];
        Check.Close(
            2.875 * (1 - Math.Exp(-simulation.WithSpacing(0.125).InitialParticles.Mass.Sum())),
            row.TrajectoryError,
            1e-7
        );
        Assert.Null(row.DensityError);
        Assert.Null(row.VelocityError);
    }

    [Fact]
    public void ACancelledStudyKeepsItsRows()
    {
        using var stop = new CancellationTokenSource();
        var listener = new RunTests.Listener(update =>
            (
                update.Description.StartsWith("h = 0.05", StringComparison.Ordinal) ? stop : null
            )?.Cancel()
        );
        ConvergenceTable table = Check
            .Newtonian(2, 1)
            .Convergence(0.5, [0.2, 0.1, 0.05], cancellationToken: stop.Token, progress: listener);
        Assert.Equal(2, table.Rows.Count);
        Assert.False(table.IsComplete);
        Assert.Contains("cancelled", table.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void HypothesesNameWhatIsNotMet()
    {
        Simulation good = Check.Newtonian(2, 0.1).WithInitialDensity(Densities.Bump());
        static IEnumerable<string> Unmet(Simulation simulation, double time = 1) =>
            simulation.Hypotheses(time).Where(h => h.IsMet == false).Select(h => h.Name);
        Assert.True(good.Hypotheses(2.7).AreMet);
        Assert.Equal(
            6 * 0.75,
            good.WithMollifier(Mollifiers.OfOrder(6))
                .WithDeltaExponent(0.75)
                .Hypotheses(1)
                .PredictedOrder
        );
        Assert.Equal(["before blow-up"], Unmet(good, 2.72));
        Assert.Equal(["mollifier"], Unmet(good.WithMollifier(Mollifiers.Gaussian())));
        Assert.Equal(["scaling"], Unmet(good.WithDeltaExponent(1)));
        Assert.Equal(["blob size"], Unmet(good.WithSpacing(0.5)));
        Assert.Equal(["smooth data"], Unmet(good.WithInitialDensity(Densities.Patch()), 0.5));
        Assert.Equal(["kernel"], Unmet(good.WithKernel(Kernels.Power(-0.5))));
    }

    [Fact]
    public void StudiesThatMakeNoSenseAreRefused()
    {
        Simulation simulation = Check.Newtonian(1, 0.1);
        Check.Refused(() => simulation.Convergence(1.5, [0.1]), "time is 1.5", "blows up");
        Check.Refused(() => simulation.Convergence(0.5, [0.1, 0.1]), "once");
        Check.Refused(() => simulation.Convergence(0.5, [0.1, 0]), "spacings[1] is 0");
        Check.Refused(() => simulation.Convergence(0.5, [0.1, 1e-12]), "points");
        Check.Refused(
            () => simulation.WithParticles(Particles.FromArrays([1], [0])).Convergence(0.5, [0.1]),
            "no grid"
        );
        Check.Refused(
            () => ReferenceSolutions.Exact(simulation.WithKernel(Kernels.Log())),
            "No exact solution"
        );
    }

    [Fact]
    public void AJitteredGridIsOutsideTheTheorem()
    {
        Simulation regular = Check.Newtonian(1, 0.04).WithInitialDensity(Densities.Bump());
        Assert.True(regular.Hypotheses(0.5).AreMet);
        Assert.Equal(
            "regular grid",
            Assert.Single(regular.WithJitter(0.3, 1).Hypotheses(0.5), h => h.IsMet != true).Name
        );
    }

    [Fact]
    public void TheHighestPeakSetsTheTimeOfBlowUpThoughAnotherIsWider()
    {
        static double Bell(double width, params double[] x) =>
            Math.Exp(-x.Sum(c => c * c) / (width * width));
        (int Dimension, InitialDensity Density)[] cases =
        [
            (1, Densities.Custom(x => Bell(0.1, x) + 1.5 * Bell(0.02, x - 2.02), 8)),
            (
                3,
                Densities.Custom(
                    (x, y, z) =>
                        Bell(0.2, x, y, z) + 1.5 * Bell(0.05, x - 1.09, y - 0.03, z - 0.03),
                    2
                )
            ),
            (2, Densities.Radial(r => Bell(0.1, r) + 1.5 * Bell(0.002, r - 0.703), 1)),
            (
                1,
                Densities
                    .FromGrid(
                        Enumerable.Range(0, 100_001).Select(k => k == 50_002 ? 1.5 : 1),
                        Times.UpTo(1, 100_000)
                    )
                    .Shifted(3)
            ),
        ];
        Assert.All(cases, c =>
            Check.Close(
                1 / 1.5,
                ExactFlows
                    .BlowUpTime(
                        Check.Newtonian(c.Dimension, 0.5).WithInitialDensity(c.Density).Settings
                    )!
                    .Value,
                1e-9
            )
        );
    }

    [Fact]
    public void AtTheTimeOfBlowUpOnlyTheTrajectoriesAreMeasured()
    {
        Simulation patch = Check.Newtonian(2, 0.2).WithInitialDensity(Densities.Patch());
        ConvergenceRow row = patch.Convergence(1, [0.2]).Rows[0];
        Check.Close(patch.Run(1).Final.Radii.Sum() * 0.04, row.TrajectoryError, 1e-4);
        Assert.Equal((null, null), (row.VelocityError, row.DensityError));
        Check.Refused(() => patch.Convergence(1.1, [0.2]), "at most 1", "FinerRun");
    }

    [Fact]
    public void ACollisionKeepsTheCoarserRowsAndNamesItsGrid()
    {
        // The middle particles meet at t = 2/(1 + ρ₀(h)): 1.17, 1.04 and 1.01.
        Simulation bare = Check.Newtonian(1, 0.1).WithoutMollifier();
        ConvergenceTable Study(params double[] spacings) =>
            bare.Convergence(
                1.02,
                spacings,
                Norms.Wasserstein(2),
                ReferenceSolutions.StickyParticles(bare)
            );
        ConvergenceTable table = Study(0.4, 0.2, 0.1).Named("bare");
        Assert.Equal((2, false), (table.Rows.Count, table.IsComplete));
        Assert.Contains(
            "h = 0.1 did not reach t = 1.02. Stopped by a collision",
            table.ToString(),
            StringComparison.Ordinal
        );
        Check.Refused(() => Study(0.1), "h = 0.1", "collision");
    }

    [Fact]
    public void ClaimsFailWhenAVerdictChanges()
    {
        Claim holds = Claim.Near("near", "x", 1.05, 1, 0.1);
        Claim fails = Claim.Below("below", "x", 2, 1);
        Assert.Equal(
            [true, false],
            Claims.Check(holds, fails.KnownToFail("it is 2")).Select(claim => claim.Holds)
        );
        Assert.Contains(
            "below",
            Assert.Throws<VerdictChangedException>(() => Claims.Check(holds, fails)).Message,
            StringComparison.Ordinal
        );
        Assert.Throws<VerdictChangedException>(() => Claims.Check(holds.KnownToFail("it was not")));
        Check.Refused(() => Claim.Above("above", "order", null, 1), "undefined");
    }
}
