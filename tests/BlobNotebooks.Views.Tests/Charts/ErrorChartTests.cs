using static BlobNotebooks.Views.Tests.Samples;

namespace BlobNotebooks.Views.Tests;

public class ErrorChartTests
{
    [Fact]
    public void CurvesHoldTheErrorsOfTheTable()
    {
        var data = Charts.Errors(Blobs).Json()["data"]!;
        Assert.Equal([0.2, 0.1, 0.05], data[0]!["x"].Numbers());
        AssertClose(Blobs.Rows.Select(row => row.TrajectoryError), data[0]!["y"].Numbers());
        AssertClose(Blobs.Rows.Select(row => row.DensityError!.Value), data[1]!["y"].Numbers());
    }

    [Theory]
    [InlineData(3.6, "slope 3.6")]
    [InlineData(0, "slope 0")]
    [InlineData(-1.5, "slope −1.5")]
    public void AGuideHasTheSlopeOnItsLabel(double slope, string label)
    {
        var guide = Charts.Errors(Blobs, slope).Json()["data"]![2]!;
        double[] x = guide["x"].Numbers();
        double[] y = guide["y"].Numbers();
        Assert.Equal(slope, Math.Log(y[2] / y[0]) / Math.Log(x[2] / x[0]), 1e-4);
        Assert.Equal(label, (string?)guide["text"]![1]);
    }

    [Fact]
    public void AnUndefinedErrorIsLeftOut()
    {
        var names = Charts.Errors([Bare, Blobs], Quantity.Density).Json()["data"]!
            .AsArray()
            .Select(trace => (string?)trace!["name"])
            .OfType<string>();
        Assert.Equal([Blobs.Name], names);
    }

    [Fact]
    public void ErrorsOfZeroAreSaidToBeSo()
    {
        ConvergenceTable still = Line.WithKernel(0 * Kernels.Newtonian())
            .Convergence(
                0.5,
                [0.2, 0.1],
                reference: ReferenceSolutions.Custom("rest", 1, (start, _) => start)
            );
        var figure = Charts.Errors(still).Json();
        Assert.Empty(figure["data"]!.AsArray());
        Assert.Equal(
            "Every error is zero or undefined.",
            (string?)figure["layout"]!["annotations"]![0]!["text"]
        );
    }

    [Fact]
    public void ZoomingTakesValuesOnALogarithmicAxisAndLeavesTheOriginal()
    {
        var chart = Charts.Errors(Blobs);
        Assert.Equal(
            [-8, -1],
            chart.Zoomed(y: (1e-8, 0.1)).Json()["layout"]!["yaxis"]!["range"].Numbers()
        );
        Assert.Null(chart.Json()["layout"]!["yaxis"]!["range"]);
        Assert.ThrowsAny<ArgumentException>(() => chart.Zoomed(y: (0, 1)));
    }

    [Fact]
    public void SmallDifferencesSurviveTheRoundingOfThePage()
    {
        double[] y = Charts
            .Lines("x", "y", Series.Line("", [0, 1, 2], [1, 1 + 1e-11, double.PositiveInfinity]))
            .Json()["data"]![0]!
            ["y"]
            .Numbers();
        Assert.Equal([1, 1 + 1e-11, double.NaN], y);
    }
}
