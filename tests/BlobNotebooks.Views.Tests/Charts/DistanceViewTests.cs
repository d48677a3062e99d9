using static BlobNotebooks.Views.Tests.Samples;

namespace BlobNotebooks.Views.Tests;

public class DistanceViewTests
{
    [Fact]
    public void ADistanceIsNotCalledATrajectoryError()
    {
        ConvergenceTable table = Line.Convergence(0.5, [0.2, 0.1], Norms.Wasserstein(1));
        Assert.Equal(
            "W<sub>1</sub> distance",
            (string?)Charts.Errors(table).Json()["layout"]!["yaxis"]!["title"]!["text"]
        );
        var frame = ConvergenceTable.SideBySide(table, Blobs).ToDataFrame();
        Assert.Equal(
            [table.Rows[0].TrajectoryError, null],
            new object?[] { frame["wasserstein_distance"][0], frame["wasserstein_distance"][2] }
        );
        Assert.Equal(
            [null, Blobs.Rows[0].TrajectoryError],
            new object?[] { frame["trajectory_error"][0], frame["trajectory_error"][2] }
        );
    }

    [Fact]
    public void AMapPutsEachStateAtItsValues()
    {
        var map = Charts
            .PatternMap("a", "b", [(3, 1, Disc.Final, "late"), (2, 5, Disc.At(0), "early")])
            .Json();
        AssertClose(Disc.Final.Position[0].Order(), map["data"]![0]!["x"].Numbers().Order());
        Assert.Equal(
            ["x4", "x4", "x", "x"],
            map["data"]!.AsArray().Select(trace => (string?)trace!["xaxis"])
        );
        Assert.Equal("<i>a</i> = 3", (string?)map["layout"]!["xaxis4"]!["title"]!["text"]);
        Assert.Throws<ArgumentException>(() =>
            Charts.PatternMap("a", "b", [(3, 1, Disc.Final, ""), (3, 1, Disc.Final, "")])
        );
    }
}
