using System.Text;

namespace BlobNotebooks.Tests;

/// <summary>The .xyz and Tecplot formats, and NumPy's fields with titles.</summary>
public class OtherFormatTests : TableFiles
{
    private const string Atoms = "Ar 1.0 2.0 3.0\nNe 2.5 1.5 0.5\n";
    private const string TwoAtoms = "1 2 3 0.5; 2.5 1.5 0.5 0.5";
    private const string Zone = "ZONE T=\"5\" I=2 J=1\n0.5 1.5 1\n1.5 2.5 3\n";

    [Theory]
    [InlineData("argon")]
    [InlineData("")]
    [InlineData("-2.75")]
    [InlineData("1 2 3 4")]
    [InlineData("# a 5\" cell")]
    [InlineData("Lattice=\"5 0 0 0 5 0 0 0 5\" Properties=species:S:1:pos:R:3 pbc=\"T T T\"")]
    public void AnXyzFileIsIn3DWhateverItsComment(string comment)
    {
        foreach (string name in new[] { "a.xyz", "a.txt" })
        {
            string path = Written(name, $"2\n{comment}\n{Atoms}");
            Assert.Equal(TwoAtoms, Listed(Particles.Read(path)));
            Assert.Equal(TwoAtoms, Listed(Particles.Read(path, "x, y, z", header: true)));
            Assert.Equal(TwoAtoms, Listed(Particles.Read(path, "_, x, y, z")));
        }
    }

    [Theory]
    [InlineData("a.xyz", "2\nAtoms. Timestep: 0\n1 1 2 3\n1 2.5 1.5 0.5\n", TwoAtoms)]
    [InlineData("a.xyz", "2\nx y mass\n" + Atoms, TwoAtoms)]
    [InlineData("a.txt", "2\nid x y mass\n" + Atoms, "1 2 3; 2.5 1.5 0.5")]
    [InlineData(
        "a.txt",
        "1\nProperties=id:I:1:species:S:1:masses:R:1:pos:R:3\n7 Ar 40 1 2 3\n",
        "1 2 3 40"
    )]
    [InlineData("a.dat", "VARIABLES=\"X\",\"Y\",\"M\"\n" + Zone, "0.5 1.5 1; 1.5 2.5 3")]
    [InlineData(
        "a.dat",
        "TITLE = \"3\"\nVARIABLES = \"Y (m)\"\n\"X\"\n\"M\"\n" + Zone,
        "1.5 0.5 1; 2.5 1.5 3"
    )]
    public void TheColumnsAreThoseThatTheFormatGives(string name, string text, string expected) =>
        Assert.Equal(expected, Listed(Particles.Read(Written(name, text))));

    [Theory]
    [InlineData("3\nargon\n" + Atoms, "counts 3 atoms, but 2")]
    [InlineData("2\n\n" + Atoms + "2\n\n" + Atoms, "several frames")]
    [InlineData("1\n\nAr 1 2 3 -0.4\n", "column 5")]
    [InlineData("1.5 2 3\n2.5 1 4\n", "columns: \"x, y, z\"")]
    [InlineData("VARIABLES = X Y M\n" + Zone + Zone, "second zone")]
    [InlineData("VARIABLES = X Y\nZONE I=2, F=BLOCK\n1 2\n3 4\n", "F=BLOCK")]
    public void WhatCannotBeReadIsRefusedWithItsCause(string text, string cause) =>
        Check.Refused(() => Particles.Read(Written("a.xyz", text)), cause);

    [Fact]
    public void AFieldWithATitleIsKnownByItsName()
    {
        const string Header =
            "{'descr': [(('Weight', 'x'), '<f8'), ('mass', '<f8')], "
            + "'fortran_order': False, 'shape': (1,), }\n";
        byte[] start = [.. NpyHeader.Magic, 1, 0, (byte)Header.Length, 0];
        byte[] values = [.. BitConverter.GetBytes(0.5), .. BitConverter.GetBytes(2.0)];
        File.WriteAllBytes(In("a.npy"), [.. start, .. Encoding.ASCII.GetBytes(Header), .. values]);
        Assert.Equal("0.5 2", Listed(Particles.Read(In("a.npy"))));
    }
}
