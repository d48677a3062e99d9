using System.Globalization;
using static BlobNotebooks.Views.Tests.Samples;

namespace BlobNotebooks.Views.Tests;

public class TableTests
{
    [Fact]
    public void CsvReadsBackExactlyAndLeavesTheUndefinedEmpty()
    {
        string[][] lines =
        [
            .. Bare.ToCsv().TrimEnd('\n').Split('\n').Select(line => line.Split(',')),
        ];
        IEnumerable<string> Field(string name) =>
            lines.Skip(1).Select(line => line[Array.IndexOf(lines[0], name)]);
        Assert.Equal(
            Bare.Rows.Select(row => row.TrajectoryError),
            Field("trajectory_error")
                .Select(text => double.Parse(text, CultureInfo.InvariantCulture))
        );
        Assert.Equal(["", "", ""], Field("density_error"));
    }

    [Fact]
    public void NamesStayTextInEachFormat()
    {
        Assert.Contains(
            "\n\"'=1,\"\"a\"\"\",",
            Blobs.Named("=1,\"a\"").ToCsv(),
            StringComparison.Ordinal
        );
        Assert.StartsWith(
            @"\<b\>\|\$x\$ \*a\*:",
            Blobs.Named("<b>|$x$\n*a*").ToMarkdown(),
            StringComparison.Ordinal
        );
        Assert.Contains(
            @"\textbackslash{}x\{\%\&\_\$-{}-$\delta$$\surd$",
            Blobs.Named(@"\x{%&_$--δ√").ToLatex(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void EachFormatPutsAnOrderBesideItsError()
    {
        ConvergenceRow row = Blobs.Rows[^1];
        string error = row.DensityError!.Value.ToString("0.00e+00", CultureInfo.InvariantCulture);
        string order = row.DensityOrder!.Value.ToString("F2", CultureInfo.InvariantCulture);
        Assert.Contains($"| {error} | {order} |\n", Blobs.ToMarkdown(), StringComparison.Ordinal);
        Assert.Contains(
            $@"${error[..4]} \times 10^{{-{error[^1]}}}$ & ${order}$ \\",
            Blobs.ToLatex(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void AWideTableSplitsByQuantityAndLosesNoColumn()
    {
        string latex = ConvergenceTable
            .SideBySide(Bare, Blobs.Named("a"), Blobs.Named("b"), Blobs.Named("c"))
            .ToLatex();
        Assert.Equal(
            [
                @"$h$ & particles & trajectories & order & trajectories & order & trajectories & order \\",
                @"$h$ & particles & trajectories & order \\",
                @"$h$ & particles & density & order & density & order & density & order \\",
            ],
            latex
                .Split('\n', StringSplitOptions.TrimEntries)
                .Where(line => line.StartsWith("$h$", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void TablesIgnoreTheCulture()
    {
        var both = ConvergenceTable.SideBySide(Bare, Blobs);
        AssertSameInEveryCulture(() => both.ToCsv() + both.ToMarkdown() + both.ToLatex());
    }

    [Fact]
    public void ASolutionHasARowForEachParticleAtEachTime()
    {
        var frame = Disc.ToDataFrame();
        int row = 2 * Disc.Final.Count + 5;
        Assert.Equal(3 * Disc.Final.Count, frame.Rows.Count);
        Assert.Equal(
            [1.0, 5, Disc.Final.Position[1][5], Disc.Final.Density[5]],
            [frame["time"][row], frame["particle"][row], frame["y"][row], frame["density"][row]]
        );
    }

    [Fact]
    public void AnUndefinedDensityHasNoColumn() =>
        Assert.Equal(
            ["x", "vx", "mass"],
            Stopped.At(0.5).ToDataFrame().Columns.Select(column => column.Name)
        );
}
