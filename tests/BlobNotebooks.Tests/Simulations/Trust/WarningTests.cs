using static BlobNotebooks.Tests.Problems;

namespace BlobNotebooks.Tests;

public class WarningTests
{
    private const string Positions = "the positions cannot";
    private const string CarriedDensity = "the density along trajectories cannot";
    private const string Apart = "further apart than δ";
    private const string Sharp = "as short as δ";

    // Each with the quantity that is lost, and the words that name the cause or the remedy.
    private static readonly Dictionary<
        string,
        (Func<Solution> Run, string Quantity, string Cause)
    > Wrong = new()
    {
        ["heat from a narrow Gaussian"] = (() => Heat(0.1, 0.01).Run(1), Positions, Apart),
        ["the same on a finer grid"] = (
            () => Heat(0.1, 0.005).WithTolerance(1e-5).Run(1),
            Positions,
            Apart
        ),
        ["the same in a well"] = (
            () =>
                Heat(0.1, 0.01).WithExternalPotential(Kernels.Power(2)).RunToSteadyState(1e-4, 100),
            Positions,
            Apart
        ),
        ["repulsion on a line"] = (() => Of(-Newton, 1, 4, 0.01).Run(10), CarriedDensity, Apart),
        ["repulsion in the plane"] = (() => Of(-Newton, 2, 4, 0.04).Run(10), CarriedDensity, Apart),
        ["a vortex"] = (() => Vortex(7, 0.05).WithTolerance(1e-5).Run(100), Positions, "sheared"),
        ["singular repulsion"] = (
            () => OfMassOne(Kernels.PowerLaw(2, -0.5), 1, 1, 0.01).WithTolerance(1e-5).Run(10),
            CarriedDensity,
            Sharp
        ),
        ["more singular repulsion"] = (
            () => OfMassOne(Kernels.PowerLaw(2, -0.9), 1, 1, 0.01).WithTolerance(1e-5).Run(10),
            Positions,
            Apart
        ),
        ["microns"] = (() => Dilated(1e-6).Run(0.5), CarriedDensity, "WithLengthScale"),
        ["kilometres"] = (() => Dilated(1e4).Run(0.5), CarriedDensity, "WithLengthScale"),
        ["a porous medium that spreads twentyfold"] = (
            () => Porous(1, 2, 0.001, 0.005).WithTolerance(1e-5).Run(8),
            Positions,
            Apart
        ),
        ["a ball near its steady state"] = (
            () => OfMassOne(Kernels.PowerLaw(2, -1), 3, 2, 0.18).Run(5),
            CarriedDensity,
            Sharp
        ),
        ["a collapse between two distant outputs"] = (
            () => Of(Newton, 1, 2, 0.02).Run(1000),
            Positions,
            Sharp
        ),
        ["a smooth repulsion that runs out of reach"] = (
            () => Of(Kernels.Gaussian(0.5), 1, 4, 0.05).Run(1e4),
            Positions,
            Apart
        ),
        ["a vortex with tiny blobs"] = (
            () => Vortex(7, 0.1).WithDelta(0.01).Run(20),
            Positions,
            Apart
        ),
        ["heat with blobs that never overlap"] = (
            () => Heat(0.5, 0.05).WithDelta(0.01).Run(1),
            Positions,
            Apart
        ),
        ["a patch whose mass the grid misses"] = (
            () => On(1, Densities.Patch(), 0.07).WithKernel(Kernels.Power(2)).Run(4),
            "cannot",
            "grid is too coarse"
        ),
        ["the same of one's own"] = (
            () => On(1, Densities.Custom(_ => 1, 1), 0.07).WithKernel(Kernels.Power(2)).Run(4),
            "cannot",
            "grid is too coarse"
        ),
        ["a fixed step that is unstable"] = (
            () => Heat(0.7, 0.04).WithStepper(Steppers.RungeKutta4(0.02)).Run(0.2),
            "cannot",
            "fixed step"
        ),
        ["a density narrower than the grid"] = (
            () => On(1, Densities.Gaussian(0.02), 0.05).WithKernel(Kernels.Power(2)).Run(1),
            "cannot",
            "grid is too coarse"
        ),
    };

    private static readonly Dictionary<string, Func<Solution>> Right = new()
    {
        ["r²/2 on a line"] = () => Of(Kernels.Power(2), 1, 2, 0.1).Run(1, 100, 1e4),
        ["r²/2 in the plane"] = () => Of(Kernels.Power(2), 2, 2, 0.2).Run(1, 1000),
        ["r²/2 on a mesh"] = () =>
            Of(Kernels.Power(2), 2, 2, 0.2).WithSummation(SummationMethod.Mesh).Run(30),
        ["r²/2 to its steady state"] = () =>
            Of(Kernels.Power(2), 3, 3, 0.25).RunToSteadyState(1e-8, 1000),
        ["r³/3"] = () => Of(Kernels.Power(3), 1, 2, 0.01).Run(5),
        ["Figure 1"] = () => Of(Newton, 1, 20, 0.01).Run(0.5),
        ["Figure 5"] = () => Of(Newton, 2, 2, 0.04).Run(0.5),
        ["heat in a well, for ever"] = () =>
            Heat(0.7, 0.04).WithExternalPotential(Kernels.Power(2)).WithTolerance(1e-5).Run(1000),
        ["heat that starts steady"] = () =>
            Heat(1, 0.05).WithExternalPotential(Kernels.Power(2)).Run(1),
        ["a polynomial ring"] = () => OfMassOne(Kernels.PowerLaw(4, 2), 2, 2, 0.15).Run(200),
        ["a vortex for a short time"] = () => Vortex(7, 0.05).Run(5),
        ["nanometres, with their scale"] = () => Dilated(1e-9).WithLengthScale(1e-9).Run(0.5),
        ["a potential alone"] = () =>
            On(1, Densities.Patch(), 0.1)
                .WithExternalPotential(x => Math.Cos(x[0]), x => [-Math.Sin(x[0])])
                .Run(5),
        ["one particle on a mesh"] = () =>
            Simulation
                .InDimension(2)
                .WithKernel(Newton)
                .WithParticles(Particles.FromArrays([1], [0.3], [0]))
                .WithDelta(0.1)
                .WithSummation(SummationMethod.Mesh)
                .Run(1),
        ["one particle"] = () =>
            Simulation
                .InDimension(2)
                .WithKernel(Newton)
                .WithParticles(Particles.FromArrays([1], [0], [0]))
                .WithDelta(0.1)
                .Run(1),
    };

    public static TheoryData<string> WrongNames => [.. Wrong.Keys];

    public static TheoryData<string> RightNames => [.. Right.Keys];

    [Theory]
    [MemberData(nameof(WrongNames))]
    public void ARunThatGoesWrongSaysWhatAndWhy(string name)
    {
        (Func<Solution> run, string quantity, string cause) = Wrong[name];
        Solution solution = run();
        Assert.Contains(solution.Warnings, warning =>
            Has(warning, quantity) && Has(warning, cause)
        );
        Assert.All(solution.Warnings, warning =>
            Assert.Contains(warning.Message, $"{solution}", StringComparison.Ordinal)
        );
        if (quantity == CarriedDensity)
            Assert.DoesNotContain(solution.Warnings, warning => Has(warning, Positions));
    }

    [Theory]
    [MemberData(nameof(RightNames))]
    public void ARunThatIsRightHasNoWarning(string name)
    {
        Solution solution = Right[name]();
        Assert.Empty(solution.Warnings);
        Assert.True(solution.Final.Resolution.IsResolved, $"{solution.Final.Resolution}");
    }

    [Fact]
    public void AWarningGivesAboutTheTimeAtWhichTheErrorReachesOnePercent()
    {
        // Along trajectories the density is ρ₀/(1 + tρ₀).
        Simulation repulsion = Of(-Newton, 1, 4, 0.01);
        double time = Assert.Single(repulsion.Run(1000).Warnings).Time;
        double ErrorAt(double t) =>
            repulsion
                .Run(t)
                .Final.Density.Zip(repulsion.InitialParticles.Densities!, (found, start) =>
                    Math.Abs(found - start / (1 + t * start)) * (1 + t)
                )
                .Max();
        Assert.InRange(ErrorAt(time / 2), 0, 0.01);
        Assert.InRange(ErrorAt(2 * time), 0.01, 1);
    }

    [Fact]
    public void TheRemedyThatTheWarningNamesWorks()
    {
        // The variance is σ² + 2t.
        Simulation narrow = Heat(0.1, 0.01).WithTolerance(1e-5);
        Solution cured = narrow.WithDelta(narrow.Delta!.Value).WithSpacing(0.002).Run(0.3);
        Assert.NotEmpty(narrow.Run(0.3).Warnings);
        Assert.Empty(cured.Warnings);
        Check.Close(
            0.61,
            cured.Final.Position[0].Zip(cured.Final.Mass, (x, m) => m * x * x).Sum(),
            1e-3
        );
    }

    [Fact]
    public void TheChecksChangeNoBitAndAreNotCounted()
    {
        foreach (
            Simulation simulation in new[]
            {
                Of(Newton, 2, 2, 0.15),
                Heat(0.1, 0.04),
                Of(Kernels.Morse(2, 1, 1, 3), 1, 2, 0.1).WithTracers([0.33]),
            }
        )
        {
            Solution watched = simulation.Run(0.5, 2);
            Solution unwatched = Runner.Start(
                simulation,
                [0.5, 2],
                null,
                default,
                isWatched: false
            );
            Assert.Equal(unwatched.Bookmark.State.Values, watched.Bookmark.State.Values);
            Assert.Equal(
                unwatched.Statistics.FieldEvaluations,
                watched.Statistics.FieldEvaluations
            );
            Assert.InRange(
                watched.Bookmark.Ledger.Checks,
                2,
                3 + watched.Statistics.FieldEvaluations / 25
            );
        }
    }

    [Fact]
    public void TheEstimatesAreTheSameInAnyUnit()
    {
        Resolution In(double length) =>
            Dilated(length)
                .WithSpacing(0.1 * length)
                .WithLengthScale(length)
                .Run(0.8)
                .Final.Resolution;
        foreach (double length in new[] { 1e-9, 1e16 })
        {
            Check.Close(
                [In(1).Velocity!.Value, In(1).Position!.Value, In(1).Density!.Value],
                [In(length).Velocity!.Value, In(length).Position!.Value, In(length).Density!.Value],
                1e-8
            );
        }
    }

    [Fact]
    public void TheParticleMethodIsNeverCalledResolved()
    {
        Solution solution = Of(Newton, 1, 2, 0.1).WithoutMollifier().Run(0.5);
        Assert.Empty(solution.Warnings);
        Assert.False(solution.Final.Resolution.IsResolved);
        Assert.Null(solution.Final.Resolution.Velocity);
        Assert.Contains(
            "No estimate of the error: the particle method",
            $"{solution}",
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void NorAreGivenParticlesWhoseBlobsDoNotOverlap()
    {
        Particles grid = Of(Newton, 1, 1, 0.05).InitialParticles;
        Simulation given = Simulation
            .InDimension(1)
            .WithKernel(-Kernels.Power(-0.5))
            .WithParticles(Particles.FromArrays(grid.Mass, grid.Position[0]));
        Assert.Contains(
            "the particle method in effect",
            $"{given.WithDelta(0.002).Run(0.1)}",
            StringComparison.Ordinal
        );
        Assert.NotNull(given.WithDelta(0.2).Run(0.01).Final.Resolution.Velocity);
    }

    [Fact]
    public void ARunThatIsCancelledChecksTheStateThatItLeaves()
    {
        // The density is 41% off by t = 5, after ten long steps that pay for no check.
        using var stop = new CancellationTokenSource();
        var listener = new RunTests.Listener(update =>
            (update.Fraction >= 0.05 ? stop : null)?.Cancel()
        );
        Solution stopped = Of(-Newton, 1, 4, 0.01)
            .WithStepper(Steppers.RungeKutta4(0.5))
            .Run([100], stop.Token, listener);
        Assert.Contains(stopped.Warnings, warning => Has(warning, CarriedDensity));
        Assert.InRange(stopped.Last.Resolution.Density!.Value, 0.041, 4.1);
    }

    [Fact]
    public void AStudyAgainstAFinerRunThatFailsAlikeSaysSo()
    {
        Simulation repulsion = Of(-Newton, 1, 4, 0.1);
        string Table(double time) =>
            $"{repulsion.Convergence(time, [0.2, 0.1], reference: ReferenceSolutions.FinerRun(repulsion, 0.02))}";
        Assert.Contains("the reference run is not resolved", Table(10), StringComparison.Ordinal);
        Assert.DoesNotContain("not resolved", Table(0.5), StringComparison.Ordinal);
    }

    [Fact]
    public void ASweepCountsAndListsItsWarnings()
    {
        SweepResult result = Sweep
            .Over(
                [new { sign = 1.0 }, new { sign = -1.0 }],
                c => Of(c.sign * Newton, 1, 4, 0.02),
                0.95
            )
            .Run();
        Assert.StartsWith(
            "2 cases: 2 completed. 1 has warnings.",
            $"{result}",
            StringComparison.Ordinal
        );
        Assert.Contains(CarriedDensity, $"{result[0]}", StringComparison.Ordinal);
        string[] lines = [.. SweepSummary.Csv(result)];
        Assert.EndsWith(",warnings", lines[0].TrimEnd(), StringComparison.Ordinal);
        Assert.Contains(Sharp, lines[1], StringComparison.Ordinal);
        Assert.EndsWith(",", lines[2].TrimEnd(), StringComparison.Ordinal);
    }

    private static bool Has(RunWarning warning, string words) =>
        warning.Message.Contains(words, StringComparison.Ordinal);
}
