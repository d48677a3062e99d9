using MathNet.Numerics.LinearAlgebra;
using static BlobNotebooks.Tests.Problems;

namespace BlobNotebooks.Tests;

/// <summary>The estimate with diffusion, and for each species.</summary>
public class ErrorEquationTests : ScratchFolder
{
    [Fact]
    public void EachSpeciesHasItsOwnEstimateAndTheRunTheWorst()
    {
        Solution run = SpeciesRuns.Dye(0.2, 1e-3).WithTolerance(1e-5).Run(1, 3);
        run.Save(In("dye.npz"));
        foreach (Solution solution in new[] { run, Solution.Load(In("dye.npz")) })
        {
            Resolution dye = solution.Final.Species("dye").Resolution;
            Assert.True(solution.Final.Species("host").Resolution.IsResolved);
            Assert.InRange(dye.Position!.Value, 0.1, 10);
            Assert.Equal(dye.Position, solution.Final.Resolution.Position);
            Assert.Contains("in the species \"dye\"", $"{solution}", StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.3001)]
    public void PointsThatStandTogetherAreNotJudgedByTheirOwnTinyRadius(double second)
    {
        Simulation withPoints = Simulation
            .InDimension(1)
            .WithSpacing(0.01)
            .WithKernel(Newton)
            .WithSpecies("cloud", Densities.Polynomial(4))
            .WithSpecies("points", Particles.FromArrays([1e-6, 1e-6], [0.3, second]));
        Assert.Empty(withPoints.Run(0.3).Warnings);
        Assert.Empty(withPoints.WithDiffusion("cloud", 2, 0.01).Run(0.3).Warnings);
    }

    [Fact]
    public void AWarningAboutTheDensitySaysWhereItsErrorIs()
    {
        // The sum of blobs is lowest where ρ″ is most negative, and a collapse fails at its peak.
        InitialDensity density = Densities.Gaussian(0.3, 2).Shifted(5);
        Solution smoothed = On(1, density, 0.04).WithDiffusion(1).Run(1e-3);
        Assert.Contains("near x = 5.", smoothed.Warnings[0].Message, StringComparison.Ordinal);
        Solution collapse = On(2, Densities.Polynomial(4).Shifted(3, -2), 0.1)
            .WithKernel(Newton)
            .Run(0.7);
        Assert.Contains("near (3, -2).", collapse.Warnings[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void GoingOnGivesTheEstimatesAndWarningsOfOneRun()
    {
        Simulation simulation = On(
                1,
                Densities.Bump().Dilated(0.565).WithMass(1).Shifted(-0.332),
                0.05
            )
            .WithDomain(Domains.Ball(1.2))
            .WithKernel(Kernels.PowerLaw(4, 1.5))
            .WithDiffusion(1.5, 0.02)
            .WithJitter(0.3, 5);
        Solution whole = simulation.Run(0.3, 0.7, 1);
        simulation.Run(0.3).Save(In("first.npz"));
        Solution resumed = Solution.Load(In("first.npz")).Continue(0.7).Continue(1);
        Check.SameLedger(whole, resumed);
        Assert.NotEmpty(whole.Warnings);
        Assert.Equal($"{whole}", $"{resumed}");
        Assert.Equal(
            whole.Snapshots.Select(snapshot => snapshot.Resolution.Position),
            resumed.Snapshots.Select(snapshot => snapshot.Resolution.Position)
        );
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e12)]
    public void TheEstimateWithDiffusionIsTheSameInAnyUnit(double unit)
    {
        static double Estimate(double length) =>
            On(1, Densities.Gaussian(0.4 * length, 2 * length), 0.1 * length)
                .WithLengthScale(length)
                .WithDiffusion(1, length * length)
                .WithKernel(Kernels.Power(2))
                .WithStepper(Steppers.RungeKutta4(0.005))
                .Run(1)
                .Final.Resolution.Position!.Value;
        Check.Close(Estimate(1), Estimate(unit), 1e-4);
    }

    [Theory]
    [InlineData(1, 7)]
    [InlineData(1, 33)]
    [InlineData(1, 201)]
    [InlineData(2, 9)]
    [InlineData(2, 35)]
    public void AUniformStateIsResolvedWhateverItsCount(int dimension, int count)
    {
        double[] lengths = new[] { 3, 2.3 }[..dimension];
        Simulation uniform = On(dimension, Densities.Uniform(lengths), 3.0 / count)
            .WithDiffusion(2, 0.1);
        Assert.Empty(uniform.WithDomain(Domains.Periodic(lengths)).Run(1).Warnings);
        Assert.Empty(
            uniform.WithDomain(Domains.Box(new double[dimension], lengths)).Run(1).Warnings
        );
    }

    [Fact]
    public void APotentialWithNoValueBeyondTheCloudStillHasAnEstimate()
    {
        // In V = x − 20 log x the state of rest is a gamma distribution, of mean and variance 21.
        Solution run = On(
                1,
                Densities
                    .Custom(x => Math.Pow(x + 28, 20) * Math.Exp(-x), 22)
                    .Shifted(28)
                    .WithMass(1),
                0.25
            )
            .WithDiffusion(1)
            .WithExternalPotential(
                x => x[0] - 20 * Math.Log(x[0]),
                x => [x[0] > 0 ? 1 - 20 / x[0] : double.NaN]
            )
            .Run(20);
        Assert.InRange(TrueErrors.Moments(21, 21)(run.Final), 0, 1e-3);
        Assert.True(run.Final.Resolution.IsResolved, $"{run.Final.Resolution}");
    }

    [Fact]
    public void APotentialThatThrowsBeyondTheCloudStillGetsItsWarning()
    {
        static double Slope(double x) =>
            Math.Abs(x) < 6 ? x : throw new ArgumentOutOfRangeException(nameof(x));
        Solution run = Normal(1, 0.2, 0.05)
            .WithDiffusion(1, 0.5)
            .WithExternalPotential(x => x[0] * x[0] / 2, x => [Slope(x[0])])
            .Run(3);
        double error = TrueErrors.Moments(0, 0.5 - 0.46 * Math.Exp(-6))(run.Final);
        Assert.InRange(error, 0.03, 1);
        Assert.InRange(run.Final.Resolution.Position!.Value, error / 10, 10 * error);
    }

    [Fact]
    public void EverySnapshotBetweenTwoChecksKnowsWhenItIsWrong()
    {
        Solution run = Heat(0.1, 0.02).WithTolerance(1e-5).Run(Times.UpTo(0.1, 40));
        Assert.InRange(run.Bookmark.Ledger.Checks, 2, 10);
        Assert.All(run.Snapshots, snapshot =>
        {
            bool isRight = TrueErrors.Moments(0, 0.01 + 2 * snapshot.Time)(snapshot) < 0.03;
            Assert.True(isRight || snapshot.Resolution.Position >= Resolution.WarnFrom);
        });
    }

    [Fact]
    public void SnapshotsWellBeforeAFailureAreNotCondemnedWithIt()
    {
        Solution run = Heat(0.1, 0.02).WithTolerance(1e-4).Run(Times.UpTo(0.08, 16));
        Assert.InRange(TrueErrors.Moments(0, 0.04)(run.At(0.015)), 0, 0.003);
        Assert.InRange(run.At(0.015).Resolution.Position!.Value, 0, Resolution.WarnFrom);
        Assert.InRange(run.Final.Resolution.Position!.Value, 0.03, 1);
    }

    [Fact]
    public void ASmallCloudInALargeBoxHasTheEstimateOfFreeSpace()
    {
        Simulation shaken = Normal(1, 0.3, 0.1)
            .WithDiffusion(1, 0.02)
            .WithVelocity((_, t) => [20 * Math.Cos(t)]);
        double Estimate(Simulation simulation) =>
            simulation.Run(5).Final.Resolution.Position!.Value;
        Check.Close(Estimate(shaken), Estimate(shaken.WithDomain(Domains.Periodic(400))), 0.3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void AnImplicitStepAgreesWithADenseSolve(int dimension)
    {
        var random = new Random(dimension);
        AxisFrame[] frames =
        [
            .. Enumerable.Range(6, dimension).Select(cells => new AxisFrame(0, 0.3, cells)),
        ];
        var grid = new ErrorGrid(frames, Domains.Periodic([.. frames.Select(_ => 1.0)]), reach: 16);
        Exchange[] exchanges =
        [
            .. grid.Faces.Select(_ => new Exchange(random.NextDouble(), random.NextDouble())),
        ];
        Matrix<double> dense = Matrix<double>.Build.DenseIdentity(grid.Count);
        foreach ((GridFace face, (double up, double down)) in grid.Faces.Zip(exchanges))
        {
            dense[face.Lower, face.Lower] += 3 * up;
            dense[face.Upper, face.Lower] -= 3 * up;
            dense[face.Upper, face.Upper] += 3 * down;
            dense[face.Lower, face.Upper] -= 3 * down;
        }

        double[] masses = VectorAlgebra.RandomDirection(grid.Count, random);
        Check.Close(
            dense.Solve(Vector<double>.Build.Dense(masses)),
            new ImplicitStep(grid, exchanges, 3).Solve(masses),
            1e-12
        );
    }
}
