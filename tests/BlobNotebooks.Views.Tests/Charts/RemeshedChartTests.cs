using Plotly.NET;

namespace BlobNotebooks.Views.Tests;

public class RemeshedChartTests
{
    private static readonly Simulation Spreading = Simulation
        .InDimension(2)
        .WithKernel(-Kernels.Newtonian())
        .WithInitialDensity(Densities.Polynomial(4))
        .WithSpacing(0.2)
        .WithRemeshing();
    private static readonly Solution Run = Spreading.Run(Times.UpTo(6, 6));

    [Fact]
    public void EachFrameAndEachRowHasItsOwnCount()
    {
        Assert.True(Run.Final.Count > Run.Snapshots[0].Count);
        Assert.Equal(Run.Snapshots.Sum(snapshot => snapshot.Count), Run.ToDataFrame().Rows.Count);
        Assert.Equal(Run.Snapshots.Count, Frame.Of(Charts.DensityAnimation(Run)).Length);
        IEnumerable<int> drawn = Charts.Animation(Run).Json()["frames"]!
            .AsArray()
            .Select(frame => frame!["data"]![0]!["x"].Numbers().Length);
        Assert.Equal(Run.Snapshots.Select(snapshot => snapshot.Count), drawn);
    }

    [Fact]
    public void NoPathJoinsParticlesOfDifferentGrids()
    {
        Solution traced = Spreading.WithTracers([0.5], [0]).Run(Times.UpTo(6, 6));
        Samples.AssertClose(
            traced.Snapshots.Select(snapshot => snapshot.Tracers.Position[0][0]),
            Along(Charts.Trajectories(traced), "x").SkipLast(1)
        );

        // Every path is a ray, so along it y/x stays the same.
        GenericChart chart = Charts.Trajectories(Run);
        double[] angles =
        [
            .. Along(chart, "y")
                .Zip(Along(chart, "x"), (y, x) =>
                    double.Hypot(x, y) < 0.1 ? double.NaN : Math.Abs(Math.Atan2(y, x))
                ),
        ];
        double[] turns =
        [
            .. angles.Zip(angles.Skip(1), (a, b) => Math.Abs(a - b)).Where(double.IsFinite),
        ];
        Assert.InRange(turns.Max(), 0, 0.01);
    }

    private static double[] Along(GenericChart chart, string axis) =>
        chart.Json()["data"]![0]![axis].Numbers();
}
