namespace BlobNotebooks.Tests;

public class DensityFileTests : TableFiles
{
    public static TheoryData<string> WithCoordinates => FilesIn("made/density");

    public static TheoryData<string> Matrices => FilesIn("made/matrix");

    [Theory]
    [MemberData(nameof(WithCoordinates))]
    public void AFileWithCoordinatesNeedsNoOption(string name) =>
        AssertIsTheSample(Densities.Read(Input(name)));

    [Theory]
    [MemberData(nameof(Matrices))]
    public void AMatrixIsReadWithItsExtentsAndAsksForThem(string name)
    {
        AssertIsTheSample(Densities.Read(Input(name), extents: [-1, 1, 0, 3]));
        Check.Refused(() => Densities.Read(Input(name)), "3 × 4", "extents: [");
    }

    [Fact]
    public void AxesAndReversedExtentsTurnAMatrix()
    {
        // The entry in row i and column j is 0.5 i + 0.1 j.
        string path = Fixture("density-matrix.csv");
        Assert.Equal(0.7, Densities.Read(path, extents: [0, 4, 0, 4]).Value(1, 2));
        Assert.Equal(1.1, Densities.Read(path, extents: [0, 4, 0, 4], axes: "y, x").Value(1, 2));
        Assert.Equal(2.1, Densities.Read(path, extents: [0, 8, 4, 0], axes: "y, x").Value(2, 0));
        Check.Refused(() => Densities.Read(path, extents: [0, 4]), "5 × 5", "1-D");
        Check.Refused(() => Densities.Read(path, extents: [0, 4, 1, 1]), "two different");
        Check.Refused(() => Densities.Read(path, extents: [0, 4, 0, 4], axes: "x, x"), "each once");
        Check.Refused(
            () => Densities.Read(Sample("density.csv"), extents: [0, 4, 0, 4]),
            "coordinates of its own"
        );
    }

    [Fact]
    public void ArraysOfEveryDimensionAreRead()
    {
        // The entry [i, j, k] of the cube is 12 i + 4 j + k.
        string cube = Fixture("made/other/cube.npy");
        Assert.Equal(21, Densities.Read(cube, extents: [0, 1, 0, 2, 0, 3]).Value(1, 2, 1));
        Assert.Equal(
            19,
            Densities.Read(cube, extents: [0, 2, 0, 3, 0, 1], axes: "z, x, y").Value(1, 3, 1)
        );
        Assert.Equal(0.625, Densities.Read(Fixture("one-column.txt"), extents: [0, 1]).Mass(1));
        Assert.Equal(
            0.75,
            Densities.Read(Fixture("made/other/mask.npy"), extents: [0, 1, 0, 1]).Mass(2)
        );
        Assert.Equal(2, Densities.Read(Fixture("made/other/symmetric.npz")).Value(1, 1));
        string octave =
            "# name: A\n# type: matrix\n# ndims: 3\n 2 2 2\n 1\n 2\n 3\n 4\n 5\n 6\n 7\n 8\n";
        Assert.Equal(2, Densities.Read(Input(octave), extents: [0, 1, 0, 1, 0, 1]).Value(1, 0, 0));
    }

    [Fact]
    public void RoundingIsNoDamage()
    {
        InitialDensity tent = Densities.ReadCsv(Fixture("density-rounded-below-zero.csv"));
        Assert.Equal((0, 1), (tent.Value(-1), tent.Mass(1)));
        InitialDensity plane = Densities.ReadCsv(Fixture("density-rounded-coordinate.csv"));
        Assert.Equal((2, 4), (plane.Value(0, 0.3), plane.Value(1, 0.3)));
        InitialDensity tiny = Densities.Read(
            Input("x,y,rho\n0,0,1\n1e-25,3.33333e-9,2\n1e-9,0,3\n1e-9,3.3333333e-9,4\n")
        );
        Check.Close(2.5e-17 / 3, tiny.Mass(2), 1e-5);
    }

    [Theory]
    [InlineData("x,density\n0,-1e-17\n1,1e-17\n", "0 or more")]
    [InlineData("x,density\n0,-0.001\n1,1\n", "line 2, column 2")]
    [InlineData("x,y,density\n0,0,1\n0,0.31,2\n1,0,3\n1,0.3,4\n", "2 × 3")]
    public void MoreThanRoundingIsRefused(string text, string cause) =>
        Check.Refused(() => Densities.Read(Input(text)), cause);

    // The samples are of a bilinear function, so any grid holds it exactly.
    private static void AssertIsTheSample(InitialDensity density)
    {
        foreach ((double x, double y) in new[] { (-1, 0), (1, 3), (0.3, 2.2), (-0.7, 0.4) })
            Check.Close(2.5 + x + 2 * y + x * y, density.Value(x, y), 1e-15);
    }
}
