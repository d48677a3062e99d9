using System.Text;

namespace BlobNotebooks.Tests;

public class RunFileKeyTests : TableFiles
{
    private const string Head = """ "DIMENSION": 1, "Kernel": "power(2)", "Times": "upto(1, 2)" """;

    [Fact]
    public void KeysAreReadInAnyLetterCase()
    {
        Assert.Equal(
            "Power(4) - Newtonian()",
            $"{RunFile.Load(Fixture("key-case.json")).Simulation.Settings.Kernel}"
        );
        Settings settings = Load(
            """ "Format": 1, "density": "patch()", "SPACING": 0.5, "Mollifier": "None" """
        ).Settings;
        Assert.Equal((0.5, null), (settings.Spacing, settings.Mollifier));
    }

    [Fact]
    public void ParticlesTakeEveryOption()
    {
        Input("1;2;3\n7;1.234;2\n");
        string options =
            """ "File": "input", "columns": "_, mass, x", "decimalseparator": ".", "header": true """;
        Assert.Equal(
            "2 1.234",
            Listed(Load($$""" "delta": 1, "particles": { {{options}} } """).InitialParticles)
        );
        Input("made/other/sheets.xlsx");
        Simulation sheet = Load(
            """ "delta": 1, "particles": {"file": "input", "part": "After", "columns": "x, _, mass"} """
        );
        Assert.Equal([1, -1.5, 3, 4.5], sheet.InitialParticles.Position[0]);
    }

    [Theory]
    [InlineData(
        """{"file": "input", "header": true, "extents": ["-L", "L"], "axes": "x", "decimalSeparator": ","}"""
    )]
    [InlineData(
        """
            "read('input', Header: true, extents: [-L, L], axes: 'x', decimalSeparator: ',')"
            """
    )]
    public void ADensityTakesEveryOption(string value)
    {
        Input("7\n1,500\n2,500\n");
        Simulation simulation = Load(
            $$""" "parameters": {"L": 2}, "spacing": 1, "density": {{value}} """
        );
        Assert.Equal(8, simulation.Settings.Density!.Mass(1));
        simulation.SaveRunFile(In("again.json"), 1);
        Assert.Equal($"{simulation}", $"{RunFile.Load(In("again.json")).Simulation}");
    }

    [Theory]
    [InlineData(""" "kernel": "Log()" """, "twice")]
    [InlineData(""" "FORMAT": 99, "novelty": 1 """, "newer")]
    [InlineData(""" "particles": {"columns": "x"} """, "\"file\" is missing")]
    [InlineData(""" "particles": {"file": "a", "colums": "x"} """, "nearest is \"columns\"")]
    [InlineData(""" "particles": {"file": "a", "header": "yes"} """, "true or false")]
    [InlineData(""" "density": {"file": "a", "extents": [0]} """, "two different finite ends")]
    [InlineData(""" "density": "Read('a', extent: [0, 1])" """, "nearest is \"extents\"")]
    [InlineData(""" "density": "\ud800" """, "escape")]
    [InlineData(""" "\ud800": 1 """, "escape")]
    public void AFaultyKeyIsRefusedWithItsCause(string rest, string cause) =>
        Check.Refused(() => Load(rest), "run.json", cause);

    [Fact]
    public void SweepsTakeAnyLetterCaseAndTheOptionsOfFiles()
    {
        Input("one-column.txt");
        string density = """ "Density": {"file": "input", "extents": [0, "Delta"]} """;
        Sweep lists = LoadSweep(
            $$""" {{density}}, "Sweep": {"SPACING": [0.25], "Delta": [1, 2]} """
        );
        Settings[] cases = [.. lists.Cases.Select(recipe => recipe.Make().Simulation.Settings)];
        Assert.Equal(
            [(0.25, null, 0.625), (0.25, null, 1.25)],
            cases.Select(c => (c.Spacing, c.FixedDelta, c.Density!.Mass(1)))
        );

        Sweep oneByOne = LoadSweep(
            """ "density": "Patch()", "spacing": 1, "Cases": [{"Labels": {"h": 1}, "Spacing": 0.5}] """
        );
        Assert.Equal(0.5, oneByOne.Cases[0].Make().Simulation.Spacing);
        Sweep shadowed = LoadSweep(
            """ "density": "Patch()", "spacing": "Spacing / 2", "sweep": {"Spacing": [1]} """
        );
        Assert.Equal(0.5, shadowed.Cases[0].Make().Simulation.Spacing);
        Check.Refused(
            () =>
                LoadSweep(""" "density": "Patch()", "sweep": {"spacing": [1], "Spacing": [2]} """),
            "twice"
        );
    }

    [Fact]
    public void AnyRunFileIsReadOrRefusedByName()
    {
        byte[] sample = File.ReadAllBytes(Sample("format-1.json"));
        Fuzz.Run(200, (random, show) =>
        {
            byte[] bytes = random.OneIn(2)
                ? random.Mutated(sample, "\"", "-", "9", "{", "null")
                : Archives.WithOtherValue(sample, random);
            show(Encoding.UTF8.GetString(bytes));
            File.WriteAllBytes(In("run.json"), bytes);
            if (Fuzz.ReadOrRefuse(In("run.json"), RunFile.Load) is { } read)
                Assert.NotEmpty(read.Times);
        });
    }

    private Simulation Load(string rest) =>
        RunFile.Load(Written("run.json", $"{{{Head}, {rest}}}")).Simulation;

    private Sweep LoadSweep(string rest) =>
        Sweep.Load(Written("sweep.json", $"{{{Head}, {rest}}}"));
}
