using static BlobNotebooks.Views.Tests.Samples;

namespace BlobNotebooks.Views.Tests;

public class TheoryChartTests
{
    [Fact]
    public void ALimitHasTheColourOfItsCurve()
    {
        OrderExtrapolation paths = Blobs.Extrapolate(row => row.TrajectoryOrder);
        OrderExtrapolation density = Blobs.Extrapolate(row => row.DensityOrder);

        var data = Charts.Extrapolation(("paths", paths), ("density", density)).Json()["data"]!;

        string? Colour(int trace) => (string?)data[trace]!["line"]!["color"];
        Assert.Equal(Colour(1), Colour(2));
        Assert.Equal(Colour(3), Colour(4));
        Assert.NotEqual(Colour(1), Colour(3));
        AssertClose([density.DeltaProducts[^1], 0], data[4]!["x"].Numbers());
        AssertClose([density.Orders[^1] / 3.6, density.Limit / 3.6], data[4]!["y"].Numbers());
    }

    [Fact]
    public void TheTwoPartsOfTheConsistencyErrorShareAScale()
    {
        ConsistencyTable table = Line.Consistency(0.5, [0.2, 0.1]);

        var chart = Charts.Errors(table).Json();

        AssertClose(
            table.Rows.Select(row => row.Velocity.Regularisation),
            chart["data"]![0]!["y"].Numbers()
        );
        AssertClose(
            table.Rows.Select(row => row.Divergence!.Regularisation),
            chart["data"]![1]!["y"].Numbers()
        );
        Assert.Equal(
            chart["layout"]!["yaxis"]!["range"].Numbers(),
            chart["layout"]!["yaxis2"]!["range"].Numbers()
        );
    }
}
