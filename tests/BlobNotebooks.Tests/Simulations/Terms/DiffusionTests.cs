using MathNet.Numerics;

namespace BlobNotebooks.Tests;

public class DiffusionTests
{
    // The errors that an independent implementation measured, to its two digits.
    [Theory]
    [InlineData(1, 2.7e-7)]
    [InlineData(2, 2.4e-4)]
    [InlineData(3, 5.7e-4)]
    public void TheHeatKernelAndBarenblattsSolutionAreFollowed(double m, double expected)
    {
        InitialDensity start =
            m == 1 ? Densities.Gaussian(Math.Sqrt(0.125), 2.5) : Densities.Barenblatt(m, 0.0625, 1);
        Simulation simulation = Simulation
            .InDimension(1)
            .WithInitialDensity(start)
            .WithSpacing(0.01)
            .WithDiffusion(m)
            .WithTolerance(1e-10);
        Snapshot end = simulation.Run(0.05).Final;
        double dilation = Math.Pow(0.1125 / 0.0625, 1 / (m + 1));
        IReadOnlyList<double> labels = simulation.InitialParticles.Position[0];
        Check.Close(
            expected,
            Math.Sqrt(
                labels
                    .Select((x, i) => end.Mass[i] * Math.Pow(end.Position[0][i] - dilation * x, 2))
                    .Sum()
            ),
            0.025
        );
        Check.Close(
            labels.Select(x => dilation * x),
            ReferenceSolutions.Exact(simulation).At(0.05, labels).Position[0],
            1e-12
        );
        Check.Close(2 * Math.Pow(0.01, 0.99), simulation.Delta!.Value, 1e-15);
    }

    // The blobs replace the energy ∫ ρ F(ρ) by ∫ ρ F(φ ∗ ρ), which adds (δ²/4) ∫ ρ^(m−1) Δρ +
    // O(δ⁴). So trajectories are off by O(δ²), but for m = 1, where that integral is 0, by O(δ⁴).
    // The density is φ ∗ ρ, and is always off by O(δ²). With δ = 2 h^0.99 the grid's own error is
    // below rounding, and an order in h is 0.99 of that in δ.
    [Theory]
    [InlineData(1, 0.06, 4)]
    [InlineData(3, 0.04, 2)]
    public void InThePlaneErrorsFallAsPowersOfDelta(double m, double coarsest, int power)
    {
        double[] spacings = [coarsest, coarsest * 2 / 3, coarsest / 2];
        ConvergenceTable table = ErrorsAtAnInnerPoint(m, spacings);
        Assert.Equal(0.99 * power, LimitOf(table, row => row.TrajectoryOrder), tolerance: 0.05);
        Assert.Equal(0.99 * 2, LimitOf(table, row => row.DensityOrder), tolerance: 0.05);
    }

    // For m = 2 the velocity is −2 ∇(φ ∗ ρ) and ρ is a parabola, which φ only shifts by a constant.
    // So trajectories are exact until the error at the support's edge has spread to them.
    [Fact]
    public void ForTheExponentTwoInnerTrajectoriesAreExact()
    {
        ConvergenceRow finer = ErrorsAtAnInnerPoint(2, [0.04, 0.02]).Rows[1];
        Assert.InRange(finer.TrajectoryError, 0, 1e-13);
        Assert.Equal(0.99 * 2, finer.DensityOrder!.Value, tolerance: 1e-3);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1.5)]
    [InlineData(3, 3)]
    public void TheVelocityIsMinusTheGradientOfTheWholeEnergy(int d, double m)
    {
        Particles cloud = Check.RandomCloud(d, 40, seed: d, 0.5);
        Simulation simulation = Simulation
            .InDimension(d)
            .WithKernel(Kernels.Newtonian())
            .WithDiffusion(m, 0.7)
            .WithDelta(0.2)
            .WithExternalPotential(
                x => Math.Sin(x.Sum()),
                x => [.. x.Select(_ => Math.Cos(x.Sum()))]
            );
        double Energy(int k, double shift) =>
            simulation
                .WithParticles(
                    new(
                        [.. cloud.Coordinates.Select((x, j) => j == k ? x + shift : x)],
                        cloud.Masses
                    )
                )
                .Run(0)
                .Final.Energy;
        double[] velocity = [.. simulation.CreateField().Evaluate(cloud).Velocity.All()];
        foreach (int k in new[] { 0, 17, 40 * d - 1 })
        {
            Check.Close(
                (Energy(k, -1e-5) - Energy(k, 1e-5)) / 2e-5,
                cloud.Mass[k % 40] * velocity[k],
                1e-6,
                1e-2
            );
        }
    }

    [Fact]
    public void LightParticlesInTheTailAreSummedToTheirOwnDigits()
    {
        Simulation simulation = Simulation
            .InDimension(1)
            .WithInitialDensity(Densities.Bump())
            .WithSpacing(0.002)
            .WithSummation(SummationMethod.Direct)
            .WithDiffusion(1);
        Snapshot start = simulation.Run(0).Final;
        (IReadOnlyList<double> x, double delta) = (start.Position[0], simulation.Delta!.Value);
        double Blob(int i, int j) =>
            start.Mass[j]
            * Math.Exp(-Math.Pow((x[i] - x[j]) / delta, 2))
            / (Math.Sqrt(Math.PI) * delta);
        double[] u = [.. x.Select((_, i) => x.Select((_, j) => Blob(i, j)).Sum())];
        Assert.InRange(u[0], 0, 1e-9);
        foreach (int i in new[] { 0, 1, 5, 300 })
        {
            Check.Close(u[i], start.Density[i], 1e-13);
            Check.Close(
                x.Select(
                        (y, j) =>
                            2 * (x[i] - y) / (delta * delta) * Blob(i, j) * (1 / u[i] + 1 / u[j])
                    )
                    .Sum(),
                start.Velocity[0][i],
                1e-11
            );
        }

        Check.Close(start.Density, start.BlobDensityAt(x), 1e-13);
        Check.Refused(() => start.Divergence, "sum of blobs");
    }

    [Fact]
    public void FokkerPlanckSettlesOnItsGaussianWithTheStabilisedStepper()
    {
        Solution solution = Simulation
            .InDimension(1)
            .WithInitialDensity(Densities.Gaussian(0.5, 3).Shifted(1))
            .WithSpacing(0.05)
            .WithDelta(0.2)
            .WithDiffusion(1)
            .WithExternalPotential(Kernels.Power(2))
            .RunToSteadyState(1e-4, 1, 2, 100);
        Assert.Equal(StopReason.Steady, solution.Status.Reason);
        Assert.True(solution.Statistics.StabilisedSteps > 0);
        Assert.All(solution.Snapshots.Zip(solution.Snapshots.Skip(1)), pair =>
            Assert.True(pair.Second.Energy < pair.First.Energy)
        );
        Check.Close(
            solution.Final.Position[0].Select(x => Math.Exp(-x * x / 2) / Constants.Sqrt2Pi),
            solution.Final.Density,
            0.02
        );
    }

    [Theory]
    [InlineData(7)]
    [InlineData(8)]
    [InlineData(9)]
    public void KellerSegelsSecondMomentChangesAtTheExactRate(double multiple)
    {
        double mass = multiple * Math.PI;
        Solution solution = Simulation
            .InDimension(2)
            .WithKernel(Kernels.Newtonian())
            .WithDiffusion(1)
            .WithInitialDensity(Densities.Gaussian(Math.Sqrt(0.125), Math.Sqrt(2)).WithMass(mass))
            .WithSpacing(0.07)
            .Run(0.01);
        Assert.Equal(
            4 * mass * (1 - multiple / 8),
            (solution.Final.MomentAboutOrigin(2) - solution.At(0).MomentAboutOrigin(2)) / 0.01,
            0.04 * mass
        );
    }

    [Fact]
    public void WhatMakesNoSenseIsRefusedWithTheReason()
    {
        Simulation line = Check.Newtonian(1, 0.1);
        Check.Refused(() => line.WithDiffusion(0.5), "exponent is 0.5");
        Check.Refused(() => line.WithDiffusion(1, -1), "coefficient is -1");
        Check.Refused(
            () => line.WithDiffusion(1).WithoutMollifier().Run(1),
            "Diffusion needs a mollifier"
        );
        Assert.False(line.WithDiffusion(1).Hypotheses(1).AreMet);
        Check.Refused(() => ReferenceSolutions.Exact(line.WithDiffusion(1)), "No exact solution");
        Check.Refused(
            () =>
                ReferenceSolutions.Exact(
                    Simulation
                        .InDimension(1)
                        .WithInitialDensity(Densities.Polynomial(2))
                        .WithDiffusion(2)
                ),
            "No exact solution"
        );
    }

    // One point that lies on every grid: a sum over a ball would vary with the points that it
    // holds. The time is too short for the edge of the support to be felt there.
    private static ConvergenceTable ErrorsAtAnInnerPoint(double m, double[] spacings)
    {
        double[] point = [0.24, 0];
        GridNorm atPoint = Norms.Max().On(x => Geometry.Distance(x, point) < 1e-9);
        return Simulation
            .InDimension(2)
            .WithInitialDensity(Densities.Barenblatt(m, 0.0625, 2))
            .WithDiffusion(m)
            .Convergence(0.001, spacings, atPoint);
    }

    // The order between δ₁ and δ₂ misses its limit by nearly a multiple of δ₁δ₂.
    private static double LimitOf(ConvergenceTable table, Func<ConvergenceRow, double?> order)
    {
        double coarse = order(table.Rows[1])!.Value;
        double fine = order(table.Rows[2])!.Value;
        double ratioOfProducts = table.Rows[0].Delta!.Value / table.Rows[2].Delta!.Value;
        return fine + (fine - coarse) / (ratioOfProducts - 1);
    }
}
