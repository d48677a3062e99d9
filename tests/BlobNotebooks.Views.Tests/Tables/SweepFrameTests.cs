using Microsoft.Data.Analysis;

namespace BlobNotebooks.Views.Tests;

public class SweepFrameTests
{
    private static readonly Simulation Base = Simulation
        .InDimension(1)
        .WithKernel(Kernels.Newtonian())
        .WithInitialDensity(Densities.Polynomial(2));

    private static readonly SweepResult Result = Sweep
        .Over(
            [
                new { h = -1.0, method = "<b>" },
                new { h = 0.25, method = "blob" },
                new { h = 0.25, method = "particle" },
                new { h = 0.2, method = "blob" },
            ],
            c => (c.method == "blob" ? Base : Base.WithoutMollifier()).WithSpacing(c.h),
            1.5
        )
        .Run();

    [Fact]
    public void MeasurementsStandBesideTheirOwnCase()
    {
        DataFrame frame = Result.ToDataFrame(c => new
        {
            count = c.Solution.Final.Count,
            energy = c.Solution.Final.Energy,
            word = $"{c.Status}",
        });
        Assert.Equal(
            ["h", "method", "status", "count", "energy", "word", "reason"],
            frame.Columns.Select(column => column.Name)
        );
        Assert.Equal([-1.0, 0.25, 0.25, 0.2], frame["h"].Cast<double>());
        Assert.Equal(
            ["failed", "completed", "stopped", "completed"],
            frame["status"].Cast<string>()
        );
        Assert.Equal([null, 7, null, 9], frame["count"].Cast<int?>());
        Assert.Equal([null, "Completed", null, "Completed"], frame["word"].Cast<string?>());
        Assert.Equal(
            [
                null,
                Result[1].Solution.Final.Energy,
                null,
                Base.WithSpacing(0.2).Run(1.5).Final.Energy,
            ],
            frame["energy"].Cast<double?>()
        );
        Assert.Matches("^Not measured: .*collision", (string)frame["reason"][2]);
    }

    [Fact]
    public void AMeasurementThatAlwaysFailsGivesNullsAndItsMessage()
    {
        DataFrame frame = Result.ToDataFrame(c => new { x = c["absent"], word = "" });
        Assert.Equal([null, null, null, null], frame["x"].Cast<double?>());
        Assert.Contains("\"absent\"", (string)frame["reason"][1], StringComparison.Ordinal);
    }

    [Fact]
    public void AMeasurementNeedsANameOfItsOwn()
    {
        Assert.Contains(
            "\"h\"",
            Assert
                .Throws<ArgumentException>(() => Result.ToDataFrame(c => new { h = 1.0 }))
                .Message,
            StringComparison.Ordinal
        );
        Assert.Throws<ArgumentException>(() => Result.ToDataFrame(c => c.Solution.Final.Energy));
    }

    [Fact]
    public void TheDisplayCountsTheCasesAndKeepsNamesAsText()
    {
        string html = Displays.ToHtml(Result);
        Assert.Contains(
            "4 cases: 2 completed, 1 stopped, 1 failed.",
            html,
            StringComparison.Ordinal
        );
        Assert.Contains("<td>&lt;b&gt;</td>", html, StringComparison.Ordinal);
    }
}
