using System.Xml.Linq;

namespace BlobNotebooks.Tests;

/// <summary>
/// The files of a series. The VTK library reads their content in tests/check_vtk_series.py.
/// </summary>
public class VtkSeriesTests : ScratchFolder
{
    private static readonly Simulation Traced = Check.Newtonian(1, 0.25).WithTracers([0.1]);

    [Fact]
    public void ASeriesListsEachFileWithItsExactTimeUnderAnyName()
    {
        Traced.Run(0.1 + 0.2).SaveVtk(In("R&D's δ.pvd"));

        XElement[] listed =
        [
            .. XDocument.Parse(File.ReadAllText(In("R&D's δ.pvd"))).Descendants("DataSet"),
        ];
        Assert.Equal(
            [0, 0, 0.1 + 0.2, 0.1 + 0.2],
            listed.Select(frame => (double)frame.Attribute("timestep")!)
        );
        Assert.Equal([0, 1, 0, 1], listed.Select(frame => (int)frame.Attribute("part")!));
        Assert.All(listed, frame => Assert.True(File.Exists(In((string)frame.Attribute("file")!))));
    }

    [Fact]
    public void AShorterSeriesLeavesNoFrameOfTheLongerAndNoStrangersFileGoes()
    {
        Traced.Run(0.1, 0.2).SaveVtk(In("run.pvd"));
        Written("run-vtk/slice-0002.vtp", "mine");

        Check.Newtonian(1, 0.25).Run(0.1).SaveVtk(In("run.pvd"));

        IEnumerable<string?> names = Directory
            .GetFiles(In("run-vtk"))
            .Select(Path.GetFileName)
            .Order();
        Assert.Equal(["particles-0000.vtp", "particles-0001.vtp", "slice-0002.vtp"], names);
    }

    [Fact]
    public void AnotherEndingIsRefused()
    {
        var error = Assert.Throws<ArgumentException>(() => Traced.Run(0.1).SaveVtk(In("run.vtk")));
        Assert.Contains(".pvd", error.Message, StringComparison.Ordinal);
        Assert.Empty(Folder.GetFileSystemInfos());
    }
}
