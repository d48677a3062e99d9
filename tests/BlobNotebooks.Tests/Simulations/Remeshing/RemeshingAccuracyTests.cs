using MathNet.Numerics;
using static BlobNotebooks.Tests.LongRuns;

namespace BlobNotebooks.Tests;

public class RemeshingAccuracyTests
{
    [Theory]
    [InlineData(1, 0.01, 0.01)]
    [InlineData(2, 0.05, 0.02)]
    public void HeatSpreadsAsItShould(int dimension, double spacing, double allowed)
    {
        Solution heat = From(dimension, Densities.Gaussian(0.1, 0.6), spacing)
            .WithDiffusion(1)
            .WithTolerance(1e-5)
            .Run(1);
        Check.Close(2.01, heat.Final.Moment(2) / dimension, allowed);
        Assert.True(heat.Final.Spacing > 2 * spacing);
        Check.Close(
            heat.Final.Spacing!.Value / spacing,
            heat.Final.Delta!.Value / heat.Simulation.Delta!.Value,
            1e-14
        );
        Assert.True(dimension > 1 || heat.Warnings.Count == 0);
    }

    [Fact]
    public void HeatInAWellSettlesOnItsGaussian()
    {
        Solution well = From(1, Densities.Gaussian(0.1), 0.01)
            .WithDiffusion(1)
            .WithExternalPotential(Kernels.Power(2))
            .RunToSteadyState(1e-3, 100);
        Check.Close(1, well.Final.Moment(2), 0.01);
        Assert.Empty(well.Warnings);
    }

    [Theory]
    [InlineData(1, 0.01, 1e-3)]
    [InlineData(2, 0.04, 5e-3)]
    public void RepulsionStaysRightAndKnowsIt(int dimension, double spacing, double allowed)
    {
        Solution solution = Repulsion(dimension, spacing).Run(10);
        double error = RepulsionError(solution.Final);
        Assert.InRange(error, 0, allowed);
        Assert.InRange(solution.Final.Resolution.Density!.Value / error, 0.1, 10);
        Assert.Empty(solution.Warnings);
        Assert.InRange(
            Math.Log2(error / RepulsionError(Repulsion(dimension, spacing / 2).Run(10).Final)),
            3,
            4
        );

        Solution plain = new Simulation(solution.Simulation.Settings with { Remeshing = null }).Run(
            10
        );
        Assert.Contains("WithRemeshing()", plain.Warnings[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AVortexStaysSteadyForEightTurns()
    {
        Solution vortex = Vortex(Densities.Polynomial(7), 0.05).WithTolerance(1e-6).Run(100);
        Assert.InRange(DensityError(vortex.Final, x => Densities.Polynomial(7).Value(x)), 0, 1e-3);
        IEnumerable<double> speeds = vortex
            .Final.Velocity[0]
            .Zip(vortex.Final.Velocity[1], double.Hypot);
        IEnumerable<double> exact = vortex.Final.Radii.Select(r =>
            r < 1e-6 ? 0 : (1 - Math.Pow(Math.Max(0, 1 - r * r), 8)) / (16 * r)
        );
        Check.Close(exact, speeds, 3e-3);
        Assert.Empty(vortex.Warnings);
    }

    // Carrillo and Huang: C (R² − x²)^p, with p = (1 − b)/2.
    [Theory]
    [InlineData(-0.5, 0.01, 0.757951)]
    [InlineData(-0.9, 0.02, 2.04230)]
    public void SingularRepulsionReachesItsSteadyState(
        double b,
        double spacing,
        double secondMoment
    )
    {
        Solution solution = From(1, Densities.Polynomial(1).WithMass(1), spacing)
            .WithKernel(Kernels.PowerLaw(2, b))
            .WithTolerance(1e-6)
            .Run(10);
        double p = (1 - b) / 2;
        double radius = Math.Sqrt(secondMoment * (2 * p + 3));
        double centre = 1 / (radius * SpecialFunctions.Beta(0.5, p + 1));
        Check.Close(secondMoment, solution.Final.Moment(2), 0.01);
        Check.Close(centre, solution.Final.Density[solution.Final.Count / 2], 0.01);

        // The largest error is at the edge, where the density has no derivative.
        double largest = DensityError(solution.Final, x =>
            centre * Math.Pow(Math.Max(0, 1 - Math.Pow(x[0] / radius, 2)), p)
        );
        Assert.InRange(solution.Final.Resolution.Density!.Value / largest, 0.1, 10);
        Assert.Empty(solution.Warnings);
    }

    // Under u = A x, ρ(x, t) = ρ₀(e^(−At) x) e^(−t tr A). The last term has no divergence of its
    // own.
    [Theory]
    [InlineData(2, true)]
    [InlineData(3, true)]
    [InlineData(2, false)]
    public void AShearThatStretchesIsFollowedInAnyDimension(int dimension, bool hasDivergence)
    {
        static double[] Flow(double[] x) => [x[1], 0, .. x.Skip(2).Select(z => 0.2 * z)];
        Simulation start = From(dimension, Densities.Polynomial(7), dimension == 2 ? 0.05 : 0.1)
            .WithTolerance(1e-6);
        Simulation simulation = hasDivergence
            ? start.WithVelocity((x, _) => Flow(x), (x, _) => 0.2 * (x.Length - 2))
            : start.WithTerm(
                new Plain("shear", (velocity, cloud) =>
                    velocity.Add([cloud.Position[1], new double[cloud.Count]])
                )
            );
        Solution solution = simulation.Run(1);
        double growth = Math.Exp(0.2 * (dimension - 2));
        double Exact(double[] x) =>
            Densities.Polynomial(7).Value([x[0] - x[1], x[1], .. x.Skip(2).Select(z => z / growth)])
            / growth;
        Assert.True(solution.Statistics.Remeshings > 0);
        Assert.InRange(DensityError(solution.Final, Exact), 0, 1e-3);
    }

    [Fact]
    public void TheGridFollowsACloudThatShrinksAsAWhole()
    {
        Solution solution = From(2, Densities.Polynomial(4).WithMass(1), 0.1)
            .WithKernel(Kernels.Power(2))
            .Run(5);
        Check.Close(5 / Math.PI * Math.Exp(10), solution.Final.LargestDensity, 1e-3);
        Assert.InRange(solution.Final.Spacing!.Value / (0.1 * Math.Exp(-5)), 0.7, 1.4);
        Assert.Empty(solution.Warnings);
    }

    [Fact]
    public void APatchNeitherRingsNorLosesMass()
    {
        Solution solution = Vortex(Densities.Patch(), 0.08)
            .WithTolerance(1e-5)
            .Run(Times.UpTo(20, 4));
        Assert.True(solution.Statistics.Remeshings > 5);
        Assert.All(solution.Snapshots, snapshot =>
        {
            Check.Close(solution.Snapshots[0].TotalMass, snapshot.TotalMass, 1e-13);
            Assert.All(snapshot.Density, density =>
                Assert.InRange(density, double.Epsilon, 1 + 1e-12)
            );
            Assert.InRange(
                snapshot.Density.Where((_, i) => snapshot.Radii[i] < 0.6).Min(),
                0.999,
                1 + 1e-12
            );
        });

        // The jump has been smeared, and the run says so.
        Assert.NotEmpty(solution.Warnings);
    }

    [Fact]
    public void BlowUpIsFollowedWithinTheBoundAndThenLeftAlone()
    {
        Simulation collapse = From(1, Densities.Polynomial(20), 0.01)
            .WithKernel(Kernels.Newtonian());
        Solution solution = collapse.Run(0.9, 0.99);
        Check.Close(10, solution.At(0.9).LargestDensity, 0.02);
        Assert.InRange(solution.Final.Count, 1, 8 * solution.Snapshots[0].Count);
        RunWarning warning = Assert.Single(solution.Warnings, w =>
            w.Message.Contains("stood back", StringComparison.Ordinal)
        );
        Assert.InRange(warning.Time, 0.9, 0.99);
        Assert.InRange(collapse.WithRemeshing(mostParticles: 400).Run(0.99).Final.Count, 1, 400);
    }

    [Fact]
    public void ARingIsNotSmeared()
    {
        Snapshot ring = From(2, Densities.Polynomial(2).WithMass(1), 0.1)
            .WithKernel(Kernels.PowerLaw(4, 1.5))
            .WithTolerance(1e-5)
            .Run(30)
            .Final;
        double mean = ring.Moment(1) / ring.TotalMass;
        Check.Close(0.585487911, mean, 0.01);
        Assert.InRange(
            Math.Sqrt(ring.Moment(2) / ring.TotalMass - mean * mean),
            0,
            ring.Spacing!.Value / 2
        );
    }

    [Fact]
    public void AStudyConvergesAtALongTime()
    {
        ConvergenceTable table = Repulsion(1, 0.1).Convergence(10, [0.04, 0.02, 0.01]);
        Assert.All(table.Rows.Skip(1), row => Assert.InRange(row.LeastOrder!.Value, 3, 4.5));
        Assert.DoesNotContain(table.Rows, row => row.IsRoundingLimited);
        Assert.False(table.Hypotheses.AreMet);
    }
}
