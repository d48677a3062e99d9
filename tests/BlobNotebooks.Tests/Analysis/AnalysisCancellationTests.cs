namespace BlobNotebooks.Tests;

public class AnalysisCancellationTests
{
    private static readonly CancellationToken Cancelled = new(canceled: true);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void ADualNormHearsTheTokenOfItsStudy(double p)
    {
        Simulation grid = Check.Newtonian(2, 0.25);
        Particles start = grid.InitialParticles;
        var moved = new Quantities(start.Position);
        var zeros = new Quantities(Column.Axes(new double[2 * start.Count], 2));
        var comparison = new Comparison(grid, start.Indices!, moved, zeros)
        {
            CancellationToken = Cancelled,
        };
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Norms.DualSobolev(p).OnBall(2).Measure(comparison)
        );
    }

    [Fact]
    public void ABracketStopsSamplingItsDensityWhenCancelled()
    {
        using var stop = new CancellationTokenSource();
        int samples = 0;
        bool isCounting = false;
        double Height(double x, double y)
        {
            if (isCounting && ++samples == 100)
                stop.Cancel();
            return 1;
        }

        InitialDensity density = Densities.Custom(Height, 1);
        isCounting = true;
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Distances.WassersteinBracket(2, Check.RandomCloud(2, 5, 1), density, 100, stop.Token)
        );
        Assert.InRange(samples, 100, 1_000_000);
    }

    [Fact]
    public void DistancesOnALineHearTheToken()
    {
        Particles cloud = Check.RandomCloud(1, 5, 1);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Distances.Wasserstein(2, cloud, cloud, Cancelled)
        );
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Distances.WassersteinBracket(2, cloud, Densities.Patch(), 100, Cancelled)
        );
    }
}
