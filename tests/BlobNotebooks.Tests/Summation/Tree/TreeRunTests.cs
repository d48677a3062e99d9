namespace BlobNotebooks.Tests;

/// <summary>The tree within runs, studies and saved files.</summary>
public class TreeRunTests
{
    [Fact]
    public void AutoTakesTheTreeForAnOutlierAndSaysSo()
    {
        Simulation simulation = Check.Newtonian(2, 0.02).WithTracers([1e4], [1e4]);
        Solution auto = simulation.Run(0.1);
        Solution direct = simulation.WithSummation(SummationMethod.Direct).Run(0.1);

        Assert.Equal(direct.Statistics.FieldEvaluations, auto.Statistics.TreeEvaluations);
        Assert.Contains("by a tree", auto.Statistics.ToString(), StringComparison.Ordinal);
        Check.Close(direct.Final.Density, auto.Final.Density, 1e-10);
        Check.Close(direct.Final.Tracers.Velocity[0], auto.Final.Tracers.Velocity[0], 1e-9);
    }

    [Fact]
    public void ASavedRunKeepsItsCountAndResumesWithTheSameBits()
    {
        Simulation simulation = Check.Newtonian(2, 0.04).WithSummation(SummationMethod.Tree, 1e-6);
        string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid()}.blob");
        try
        {
            Solution first = simulation.Run(0.3);
            first.Save(path);
            Solution loaded = Solution.Load(path);
            Assert.Equal(first.Statistics.FieldEvaluations, loaded.Statistics.TreeEvaluations);
            Assert.Equal(
                simulation.Run(0.3, 0.6).Final.Density,
                loaded.Continue(0.6).Final.Density
            );
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Fact]
    public void TheTreeChangesNoPrintedDigitOfAStudy()
    {
        string Table(SummationMethod method) =>
            Check
                .Newtonian(1, 1)
                .WithSummation(method, 1e-3)
                .Convergence(0.5, [0.01, 0.005])
                .ToString();
        Assert.Equal(Table(SummationMethod.Direct), Table(SummationMethod.Tree));
    }

    [Fact]
    public void AStiffRunTakesAboutAsManyEvaluations()
    {
        Simulation collapse = Check.Newtonian(2, 0.08).WithTolerance(1e-5);
        int Evaluations(SummationMethod method) =>
            collapse.WithSummation(method).Run(30).Statistics.FieldEvaluations;
        Check.Close(Evaluations(SummationMethod.Direct), Evaluations(SummationMethod.Tree), 0.1);
    }

    [Fact]
    public void TheParticleMethodCollidesWhenItShould()
    {
        // On a line each particle moves at the constant speed of half the mass to its right less
        // half that to its left. So the first neighbours meet at the least gap over their mean
        // mass.
        Particles cloud = Check.RandomCloud(1, 3000, seed: 4);
        int[] order = [.. Enumerable.Range(0, cloud.Count).OrderBy(i => cloud.Position[0][i])];
        double Meeting(int i, int j) =>
            2 * (cloud.Position[0][j] - cloud.Position[0][i]) / (cloud.Mass[i] + cloud.Mass[j]);

        Solution run = Simulation
            .InDimension(1)
            .WithKernel(Kernels.Newtonian())
            .WithParticles(cloud)
            .WithoutMollifier()
            .WithSummation(SummationMethod.Tree)
            .Run(1);

        Assert.Equal(StopReason.Collision, run.Status.Reason);
        Check.Close(order.Zip(order.Skip(1), Meeting).Min(), run.Status.Time, 1e-6);
    }

    [Fact]
    public void ALargeCloudInThePlaneFindsItsOneCollision()
    {
        // Two heavy particles a distance r apart meet after πr²/(m₁ + m₂). The rest is dust.
        Particles dust = Check.Newtonian(2, 0.035).InitialParticles;
        Particles cloud = Particles.FromArrays(
            [.. dust.Mass.Select(mass => 1e-9 * mass), 1, 1],
            [.. dust.Position[0], 1.9, 2.1],
            [.. dust.Position[1], 0, 0]
        );
        Solution run = Simulation
            .InDimension(2)
            .WithKernel(Kernels.Newtonian())
            .WithParticles(cloud)
            .WithoutMollifier()
            .WithSummation(SummationMethod.Tree, 1e-6)
            .Run(1);

        Assert.Equal(StopReason.Collision, run.Status.Reason);
        Check.Close(Math.PI * 0.2 * 0.2 / 2, run.Status.Time, 1e-5);
    }

    [Fact]
    public void AToleranceThatNoTreeReachesIsRefusedOrSummedDirectly()
    {
        Simulation simulation = Check.Newtonian(1, 0.0005).WithoutMollifier();
        Check.Refused(
            () => simulation.WithSummation(SummationMethod.Tree, 1e-15),
            "tolerance is 1e-15"
        );
        Assert.Equal(1, simulation.Run(0).Statistics.TreeEvaluations);
        Assert.Equal(0, simulation.WithTolerance(1e-13).Run(0).Statistics.TreeEvaluations);
    }
}
