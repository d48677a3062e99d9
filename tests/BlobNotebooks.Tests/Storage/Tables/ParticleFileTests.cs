namespace BlobNotebooks.Tests;

public class ParticleFileTests : TableFiles
{
    private const string Two = "0.5 0.5 0.1; -0.5 0.25 0.2";
    private const string Four = "0.5 -1.25 0.125; -0.75 2.5 0.25; 1.5 0.375 0.5; 2.25 -0.5 0.0625";

    public static TheoryData<string> MadeByPython => FilesIn("made/particles");

    [Theory]
    [InlineData("pandas-numbered-header.csv", Two)]
    [InlineData("pandas-numbered-header-and-index.csv", Two)]
    [InlineData("r-write-table.txt", Two)]
    [InlineData("numpy-comment.txt", Two)]
    [InlineData("octave.txt", Two)]
    [InlineData("count-and-dimension.dat", Two)]
    [InlineData("mathematica.csv", "0.5 0.0015; 0.25 0.5")]
    [InlineData("mathematica-rational.csv", "0.5 0.125; 0.25 0.5")]
    [InlineData("text-columns.csv", "0.5 1")]
    [InlineData("blank-note.csv", "0.5 1; 0.7 1")]
    [InlineData("units-slash.csv", "0.5 1")]
    [InlineData("unnamed.csv", "0.5 1")]
    [InlineData("no-mass.csv", "0.5 0.25 0.5; 0.75 0.5 0.5")]
    [InlineData("one-column.txt", "0.5 0.5; 0.75 0.5")]
    [InlineData("\"V1\" \"V2\" \"V3\"\n\"1\" 0.5 0.5 0.1\n\"2\" -0.5 0.25 0.2\n", Two)]
    [InlineData("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0.5,0.5,0.1\n\"2\",-0.5,0.25,0.2\n", Two)]
    [InlineData("\"\";\"x\";\"y\";\"mass\"\n\"1\";0,5;0,5;0,1\n\"2\";-0,5;0,25;0,2\n", Two)]
    [InlineData("\"7\" 0.5 0.5 0.1\n\"9\" -0.5 0.25 0.2\n", Two)]
    [InlineData("x y mass\n1 0.5 0.5 0.1\n2 -0.5 0.25 0.2\n", Two)]
    [InlineData("\"x\"\t\"y\"\t\"m\"\n\"big one\"\t0.5\t0.5\t0.1\n\"b\"\t-0.5\t0.25\t0.2\n", Two)]
    [InlineData(",0.0,1.0,2.0\n0.0,0.5,0.5,0.1\n1.0,-0.5,0.25,0.2\n", Two)]
    [InlineData("id,0,1,2\n0,0.5,0.5,0.1\n1,-0.5,0.25,0.2\n", Two)]
    [InlineData("# my new run\n0.5 0.5 0.1\n-0.5 0.25 0.2\n", Two)]
    [InlineData("Var1,Var2,Var3\n0.5,0.5,0.1\n-0.5,0.25,0.2\n", Two)]
    [InlineData("x1,x2,m\n0.5,0.5,0.1\n-0.5,0.25,0.2\n", Two)]
    [InlineData("#,x,y,mass\n1,0.5,0.5,0.1\n2,-0.5,0.25,0.2\n", Two)]
    [InlineData("x / mm  y / mm  m / g\n0.5 0.5 0.1\n-0.5 0.25 0.2\n", Two)]
    [InlineData("2\n2\n0.5 0.5 0.1 # the first\n-0.5 0.25 0.2\n", Two)]
    [InlineData("2 2\nx y mass\n0.5 0.5 0.1\n-0.5 0.25 0.2\n", Two)]
    [InlineData("2 1\n0.5 0.1\n-0.5 0.2\n", "0.5 0.1; -0.5 0.2")]
    [InlineData("a,0.5,0.5,0.1,odd\nb,-0.5,0.25,0.2\n", Two)]
    [InlineData("{{0.5, 1/2, 1.*^-1},\n {-1/2, 0.25`16., 0.2}}\n", Two)]
    [InlineData(
        "(* Created with the Wolfram Language *)\n{{0.5, 0.5, \n 0.1}, {-0.5, 0.2\\\n5, 0.2}}\n",
        Two
    )]
    [InlineData("{0.5, 0.5, 0.1}\n{-0.5, 0.25, 0.2}\n", Two)]
    [InlineData("\"{0.5, 0.5}\",0.1\n\"{-0.5, 0.25}\",\"1/5\"\n", Two)]
    [InlineData("{0.5, 0.5}\t0.1\n{-0.5, 0.25}\t0.2\n", Two)]
    [InlineData("{{\"y\", \"x\", \"mass\"}, {0.5, 0.5, 0.1}, {0.25, -0.5, 0.2}}\n", Two)]
    [InlineData("{{{0.5, 0.5}, 0.1}, {{-0.5, 0.25}, 0.2}}\n", Two)]
    [InlineData(
        "# name: m\n# type: matrix\n# rows: 1\n# columns: 2\n 0.1 0.2\n\n\n"
            + "# name: h\n# type: scalar\n0.1\n\n\n"
            + "# name: x\n# type: matrix\n# rows: 2\n# columns: 2\n 0.5 0.5\n -0.5 0.25\n",
        Two
    )]
    [InlineData("x,name\n0.5,a\n0.75,b\n", "0.5 0.5; 0.75 0.5")]
    [InlineData("x\n0,5\n1,75\n", "0.5 0.5; 1.75 0.5")]
    [InlineData("x,mass\n0,1\n1,-1e-17\n", "0 1; 1 0")]
    [InlineData("# x mass\n0 1\n0.5 0.5\n", "0 1; 0.5 0.5")]
    [InlineData("Run 7\nx\tnote\n0,5\t\n0,75\todd\n", "0.5 0.5; 0.75 0.5")]
    [InlineData("1,2\n3,4\n", "1 2; 3 4")]
    public void EachKindOfTextIsRead(string input, string expected) =>
        Assert.Equal(expected, Listed(Particles.Read(Input(input))));

    [Theory]
    [MemberData(nameof(MadeByPython))]
    public void WhatPythonWritesIsRead(string name) =>
        Assert.Equal(Four, Listed(Particles.Read(Input(name))));

    [Theory]
    [InlineData("pandas-numbered-header.csv", "x, y, mass")]
    [InlineData("pandas-numbered-header-and-index.csv", "x, y, mass")]
    [InlineData("pandas-numbered-header-and-index.csv", "_, x, y, mass")]
    [InlineData("r-write-table.txt", "x, y, mass")]
    [InlineData("count-and-dimension.dat", "x, y, mass")]
    public void NamingTheColumnsMakesNoParticleOfAHeader(string name, string columns) =>
        Assert.Equal(Two, Listed(Particles.ReadCsv(Input(name), columns)));

    [Fact]
    public void EveryTypeOfNumberIsReadInBothByteOrders()
    {
        foreach (string code in "f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8".Split(' '))
        {
            string expected = (code[0] == 'u' ? "200" : "-100") + " 1; 3 2; 5 4";
            Assert.Equal(
                expected,
                Listed(Particles.Read(Fixture("made/other/types.npz"), part: $"little-{code}"))
            );
            Assert.Equal(
                expected,
                Listed(Particles.Read(Fixture("made/other/types.npz"), part: $"BIG-{code}"))
            );
        }
    }

    [Fact]
    public void AFewLongRowsAreTheQuantities()
    {
        double[] x = [.. Enumerable.Range(0, 1500).Select(i => (double)i)];
        Assert.Equal(x, Particles.Read(Input("made/other/wide.npy")).Position.Single());
        Assert.Equal(x, Particles.Read(Input("made/other/wide.npy"), "mass, x").Mass);
        Assert.Equal(
            x[1..],
            Particles.Read(Input(string.Join(' ', x[1..]) + "\n")).Position.Single()
        );
        Particles few = Particles.Read(Input("1 2 3 4 5 7\n0.5 1 1 1 1 2\n"), "x, mass");
        Assert.Equal("1 0.5; 2 1; 3 1; 4 1; 5 1; 7 2", Listed(few));
    }

    [Fact]
    public void TheSummarySaysWhenMassesWereAssumed()
    {
        Particles assumed = Particles.Read(Fixture("no-mass.csv"));
        Assert.Contains(
            "total mass 1 (equal masses",
            $"{Simulation.InDimension(2).WithParticles(assumed)}",
            StringComparison.Ordinal
        );
        Assert.DoesNotContain(
            "equal",
            $"{Particles.Read(Fixture("blank-note.csv"))}",
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("x,y,Masse\n0.5,1,2 kg\n", "Masse")]
    [InlineData("x,density\n0,1\n1,1\n", "no column mass")]
    [InlineData("x,,mass\n0,1,1\n", "column 2")]
    [InlineData("0.5,0.5,NA\n0.7,0.5,NA\n", "line 1, column 3")]
    [InlineData(",0,1,2\n0,0.5,0.5,\n1,0.7,0.5,\n", "line 2, column 4")]
    [InlineData("V1,V2,V3\n0.5,0.5,\n0.7,0.5,\n", "line 2, column 3")]
    [InlineData(",0.5,1\n,0.7,1\n", "line 1, column 1")]
    [InlineData("0.5,1\n0.7,oops\n", "line 2, column 2")]
    [InlineData("x\nNA\n0.5\n", "line 2")]
    [InlineData("a,0.5\nb,0.5,0.1\nc,0.7,0.1\n", "line 1, column 3")]
    [InlineData("x,mass\n0,5,1\n1,5,1\n", "Decimal commas")]
    [InlineData("x,mass\n0,1\n1,-1e-9\n", "0 or more")]
    [InlineData("x,mass\n0,0\n", "add up to 0")]
    [InlineData("x,mass\n1/0,1\n", "line 2, column 1")]
    [InlineData("3 2\n0.5 0.5 0.1\n-0.5 0.25 0.2\n", "but 2 follow")]
    [InlineData("{{0.5, 1},\n {0.7, 1}\n", "never closed")]
    [InlineData("{{0.5, 1},\n {0.7, Pi}}\n", "line 2, column 2")]
    [InlineData("# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n 0.5 1\n", "2 × 2")]
    [InlineData("a = {{1, 2},\n {3, 4}}\n", "before the list")]
    [InlineData("MATLAB 5.0 MAT-file\n", ".mat file")]
    [InlineData("made/other/complex.npy", "complex")]
    [InlineData("made/other/objects.npy", "never unpickled")]
    [InlineData("made/other/paths.npz", "must be a list")]
    [InlineData("made/other/nan.npy", "[1, 0]")]
    [InlineData("made/other/cube.npy", "2 × 3 × 4")]
    [InlineData("made/other/errors.xlsx", "row 3, column 1")]
    [InlineData("made/other/formulas.xlsx", "UNCALCULATED")]
    [InlineData("../samples/format-1.npz", "Solution.Load")]
    public void DamageIsNeverTakenForATitleOrAMissingColumn(string input, string cause) =>
        Check.Refused(() => Particles.Read(Input(input)), "input", cause);

    [Fact]
    public void AColumnThatBeginsWithWordsIsNotLost()
    {
        string rows = string.Concat(Enumerable.Repeat("0.5,lost,0.1\n", 1001));
        Check.Refused(() => Particles.Read(Input(rows + "0.5,0.7,0.1\n")), "line 1002, column 2");
    }
}
