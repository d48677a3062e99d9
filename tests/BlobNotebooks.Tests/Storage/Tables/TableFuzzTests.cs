using System.Text;

namespace BlobNotebooks.Tests;

public class TableFuzzTests : TableFiles
{
    private static readonly string[] Splinters =
    [
        "\"",
        "\n",
        ",",
        ";",
        " ",
        "\t",
        "{",
        "}",
        "[",
        "#",
        "x",
        "mass",
        "/",
        "*^",
        "-",
        "0,1,2\n",
        "\n2 2\n",
        "1e999",
        "NaN",
        "\0",
        "=",
        "# name: x\n# type: matrix\n",
        "# ndims: 3\n",
        "999999999",
        "\\\n",
        "''",
        "\"\"",
    ];

    [Fact]
    public void ATableInAnyDialectReadsBackExactly() => Fuzz.Run(400, (random, show) =>
        {
            var table = new RandomTable(random);
            string text = table.Content();
            show(text);
            File.WriteAllBytes(In("table"), table.Encoded(text));
            Particles read = Particles.Read(In("table"));
            Assert.Equal(table.Axes, read.Position.Select(axis => axis.ToArray()));
            Assert.Equal(table.Masses, read.Mass);
        });

    [Fact]
    public void OneSpoiltNumberIsAlwaysRefused() => Fuzz.Run(400, (random, show) =>
        {
            var table = new RandomTable(random);
            string[] row = random.Pick(table.Rows);
            int column = random.Pick(table.NumberColumns);

            // In a single column, a blank is an empty line and a word on top is a title.
            row[column] =
                table.NumberColumns.Length == 1
                    ? random.Pick("NA", "NaN", "#VALUE!", "0.5kg")
                    : random.Pick(
                        "NA",
                        "NaN",
                        "#VALUE!",
                        "0.5kg",
                        "",
                        "O.5",
                        "1.2.3",
                        "oops",
                        "****"
                    );
            string text = table.Content();
            show(text);
            Assert.Null(Fuzz.ReadOrRefuse(Written("table", text), path => Particles.Read(path)));
        });

    [Fact]
    public void AnyBytesAreReadOrRefusedByName()
    {
        byte[][] samples = [.. Directory.GetFiles(Fixture("")).Order().Select(File.ReadAllBytes)];
        byte[] braces = [.. "{{\"x\", \"m\"},\n {0.5, 1/2}, {1.5*^-3, 0.25`16.}}\n"u8];
        Fuzz.Run(400, (random, show) =>
        {
            byte[] original = random.OneIn(2)
                ? Encoding.UTF8.GetBytes(new RandomTable(random).Content())
                : random.Pick([.. samples, braces, braces]);
            byte[] bytes = random.Mutated(original, Splinters);
            show(Encoding.UTF8.GetString(bytes));
            File.WriteAllBytes(In("table"), bytes);
            ReadInEveryWay(In("table"), random);
        });
    }

    [Fact]
    public void ADamagedArchiveGivesTheSameParticlesOrIsRefused()
    {
        string[] archives =
        [
            .. Directory
                .GetFiles(Fixture("made/particles"))
                .Where(path => Path.GetExtension(path) is ".npz" or ".xlsx")
                .Order(),
        ];
        string expected = Listed(Particles.Read(archives[0]));
        Fuzz.Run(300, (random, show) =>
        {
            string original = random.Pick(archives);
            show(original);
            File.WriteAllBytes(In("table"), random.Mutated(File.ReadAllBytes(original)));
            if (Fuzz.ReadOrRefuse(In("table"), path => Particles.Read(path)) is { } read)
                Assert.Equal(expected, Listed(read));
        });
    }

    // An .npy file has no checksum, and these archives get a right one, so the values may differ.
    [Fact]
    public void AnyArrayOrSheetIsReadOrRefusedByName()
    {
        string[] files =
        [
            .. Directory
                .GetFiles(Fixture("made"), "*", SearchOption.AllDirectories)
                .Where(path => Path.GetExtension(path) is ".npy" or ".npz" or ".xlsx")
                .Order(),
        ];
        string[] words =
        [
            "0",
            "1",
            "9",
            "99999",
            "2147483647",
            "(",
            ")",
            ",",
            "'",
            "True",
            "<c16",
            "|O",
            "U9",
            "()",
            "XFD",
            "-",
        ];
        Fuzz.Run(300, (random, show) =>
        {
            string original = random.Pick(files);
            show(original);
            byte[] bytes = File.ReadAllBytes(original);
            byte[] Spoilt(byte[] part) =>
                random.OneIn(2)
                    ? random.Mutated(part, words)
                    : Archives.WithOtherShape(part, random);
            File.WriteAllBytes(
                In("table"),
                original.EndsWith(".npy", StringComparison.Ordinal)
                    ? Spoilt(bytes)
                    : Archives.WithEntryChanged(bytes, names => random.Pick(names), Spoilt)
            );
            ReadInEveryWay(In("table"), random);
        });
    }

    private static void ReadInEveryWay(string file, Random random)
    {
        string? columns = random.Pick(null, null, "x, mass", "x", "_, x, y, mass");
        bool? header = random.Pick<bool?>(null, null, true, false);
        if (
            Fuzz.ReadOrRefuse(file, path => Particles.Read(path, columns, header: header)) is
            { } read
        )
        {
            Assert.All(read.Position.All(), x => Assert.True(double.IsFinite(x)));
            Assert.All(read.Mass, mass => Assert.InRange(mass, 0, double.MaxValue));
        }

        double[]? extents = random.Pick<double[]?>(null, null, [0, 1], [0, 1, 0, 1]);
        if (
            Fuzz.ReadOrRefuse(file, path =>
                Densities.Read(path, header: header, extents: extents)
            ) is
            { } density
        )
        {
            Assert.True(density.Mass(density.Dimension!.Value) >= 0);
        }
    }
}
