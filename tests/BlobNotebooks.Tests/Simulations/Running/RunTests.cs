using System.Globalization;

namespace BlobNotebooks.Tests;

public class RunTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void TheQuadraticKernelContractsExactly(int d)
    {
        Particles start = Check
            .RandomCloud(d, 50, seed: 2)
            .WithDensities(Enumerable.Repeat(2.0, 50));
        Snapshot end = Simulation
            .InDimension(d)
            .WithKernel(Kernels.Power(2))
            .WithParticles(start)
            .WithDelta(0.1)
            .WithTolerance(1e-13)
            .Run(1)
            .Final;
        double mass = start.Mass.Sum();
        for (int axis = 0; axis < d; axis++)
        {
            double centre = start.Position[axis].Zip(start.Mass, (x, m) => x * m).Sum() / mass;
            Check.Close(
                start.Position[axis].Select(x => centre + (x - centre) * Math.Exp(-mass)),
                end.Position[axis],
                1e-13
            );
        }

        Assert.All(end.Density, density => Check.Close(2 * Math.Exp(d * mass), density, 1e-12));
        Assert.All(end.Divergence, divergence => Check.Close(-d * mass, divergence, 1e-13));
    }

    [Fact]
    public void TracersFollowTheFlowAndChangeNothing()
    {
        Simulation plain = Check.Newtonian(2, 0.1).WithTolerance(1e-12);
        Particles grid = plain.InitialParticles;
        Snapshot end = plain
            .WithTracers([grid.Position[0][100], 3], [grid.Position[1][100], 0])
            .Run(0.5)
            .Final;
        Check.Close(plain.Run(0.5).Final.Position.All(), end.Position.All(), 1e-11);
        Check.Close(end.Position[0][100], end.Tracers.Position[0][0], 1e-12);
        Check.Close(end.Density[100], end.Tracers.Density[0], 1e-12);

        // Outside, the whole mass pulls as a point would, but for the grid's fourfold moment.
        Check.Close(
            Math.Sqrt(9 - 0.5 * grid.Mass.Sum() / Math.PI),
            end.Tracers.Position[0][1],
            1e-7
        );
        Assert.Equal(0, end.Tracers.Density[1]);
    }

    [Fact]
    public void TheFieldAndTheBlobsCanBeEvaluatedAnywhere()
    {
        Snapshot state = Check.Newtonian(2, 0.05).Run(0.2).Final;
        double[] x = [0.123, state.Position[0][7], -0.5];
        double[] y = [0.2, state.Position[1][7], 0.01];
        FieldValues field = state.FieldAt(x, y);
        Check.Close(state.Velocity[1][7], field.Velocity[1][1], 1e-12);
        Check.Close(field.Divergence.Select(value => -value), state.BlobDensityAt(x, y), 1e-12);
        Check.Close(1 / 0.8, state.BlobDensityAt([0], [0])[0], 1e-3);
    }

    [Fact]
    public void ContinuingGivesTheSameBitsAsOneRun()
    {
        Simulation stiff = Check.Newtonian(1, 0.05).WithTolerance(1e-5);
        Solution whole = stiff.Run(0.5, 6, 12);
        Solution parts = stiff.Run(0.5).Continue(6).Continue(12);
        Assert.True(whole.Statistics.StabilisedSteps > 0);
        Assert.Equal([0, 0.5, 6, 12], parts.Snapshots.Select(snapshot => snapshot.Time));
        Assert.Equal(
            whole.Final.Position.All().Concat(whole.Final.Density),
            parts.Final.Position.All().Concat(parts.Final.Density)
        );
        Check.Refused(() => whole.Continue(3), "times[0] is 3", "12 or later");
    }

    [Fact]
    public void ACancelledRunKeepsItsSnapshotsAndCanGoOn()
    {
        using var stop = new CancellationTokenSource();
        Simulation simulation = Check.Newtonian(2, 0.1);
        Solution stopped = simulation.Run(
            [0.1, 0.2, 3],
            stop.Token,
            new Listener(update => (update.Fraction > 0.2 ? stop : null)?.Cancel())
        );
        Assert.Equal(StopReason.Cancelled, stopped.Status.Reason);
        Assert.Equal([0, 0.1, 0.2], stopped.Snapshots.Select(snapshot => snapshot.Time));
        Check.Refused(() => stopped.Final, "Cancelled", "t = 3");
        Check.Refused(() => stopped.At(3), "Cancelled");
        Assert.Equal(
            simulation.Run(0.1, 0.2, 3).Final.Position.All(),
            stopped.Continue().Final.Position.All()
        );
        Assert.Single(simulation.Run([1], stop.Token).Snapshots);
    }

    [Theory]
    [InlineData(1e-9, 0)]
    [InlineData(1, 1e5)]
    public void ASmallOrDistantCloudIsFollowedAsClosely(double size, double centre)
    {
        // Two point vortices of strength size², a size apart, turn at the rate 1/π.
        Snapshot end = Simulation
            .InDimension(2)
            .WithKernel(Kernels.Newtonian())
            .WithRotation(-Math.PI / 2)
            .WithoutMollifier()
            .WithParticles(
                Particles.FromArrays(
                    [size * size, size * size],
                    [centre + size / 2, centre - size / 2],
                    [0, 0]
                )
            )
            .Run(100)
            .Final;
        Assert.Equal(Math.Cos(100 / Math.PI) / 2, (end.Position[0][0] - centre) / size, 1e-5);
    }

    [Fact]
    public void OutputTimesAreFoundDespiteRounding()
    {
        Solution solution = Check.Newtonian(1, 0.2).Run(3 * 0.1, 0.1, 0.1, 0);
        Assert.Equal(3, solution.Snapshots.Count);
        Assert.Same(solution.Final, solution.At(0.3));
        Check.Refused(() => solution.At(0.2), "time is 0.2", "0.1");
    }

    [Fact]
    public void TheDensityCanGrowPastOverflow()
    {
        Snapshot end = Check.Newtonian(1, 0.1).Run(500).Final;
        Assert.InRange(end.LogCompression.Max(), 1000, 1e4);
        Assert.Equal(double.PositiveInfinity, end.Density.Max());
        Assert.InRange(end.Position[0].Max(Math.Abs), 0, 1e-7);
    }

    [Fact]
    public void TextIsTheSameInEveryCulture()
    {
        static string Describe() =>
            $"{Check.Newtonian(1, 0.25)} {Check.Newtonian(1, 0.25).Run(0.5)} {Check.Newtonian(1, 1).Convergence(0.5, [0.25, 0.125])} {-1.5 * Kernels.Power(-0.5)}";
        string invariant = Describe();
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "~" },
        };
        try
        {
            Assert.Equal(invariant, Describe());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    internal sealed class Listener(Action<RunProgress> hear) : IProgress<RunProgress>
    {
        public void Report(RunProgress value) => hear(value);
    }
}
