using System.Text.RegularExpressions;

namespace BlobNotebooks.Tests;

/// <summary>
/// Each remedy is cut out of its message and used as it stands, in C# and in a run file.
/// </summary>
public class RemedyTests : TableFiles
{
    [Theory]
    [InlineData("extra-column.csv", "0 1; 1 1")]
    [InlineData("x,y,mas\n1,2,3\n", "1 2 3")]
    [InlineData("a,b,c\n1,2,3\n", "1 2 3")]
    [InlineData("id,a,b,c\n7,1,2,3\n", "1 2 3")]
    [InlineData("cell_id,frame_id,cell_x_coord,cell_y_coord\n31,20,41.5,59.25\n", "41.5 59.25 1")]
    [InlineData("frame,CentroidY,CentroidX,x_error\n20,2,1,0.1\n", "1 2 1")]
    [InlineData("X,x,mass\n1,2,3\n", "2 3")]
    [InlineData("x,density\n0,1\n1,2\n", "0 0.5; 1 0.5")]
    [InlineData("# columns are as usual\n1 2\n", "1 2")]
    [InlineData("# columns: mass x y\n1 2 3\n", "2 3 1")]
    [InlineData("0.5,,1\n", "0.5 1")]
    [InlineData("1,2,3,4,5,6\n7,8,9,1,2,3\n", "1 2 3 4; 7 8 9 1", "1 7; 2 8; 3 9; 4 1; 5 2; 6 3")]
    [InlineData(
        "made/other/one-mass.npz",
        "-1 0.3333333333333333; 0 0.3333333333333333; 1 0.3333333333333333"
    )]
    [InlineData("made/other/two-records.npz", "0.5 2")]
    [InlineData("made/other/commas.xlsx", "1.25 0.5")]
    [InlineData("0.5,-1\n0.7,1\n", "0.5 -1; 0.7 1", "0.5 -1 0.5; 0.7 1 0.5")]
    [InlineData("x\tmass\n1,234\t2\n", "1.234 2")]
    [InlineData("x;mass\n1.234;2\n", "1.234 2")]
    [InlineData("0,5\n0,75\n", "0.5 0.5; 0.75 0.5", "0 5; 0 75")]
    [InlineData("0,1\n2,3\n", "0 1; 2 3", "2 3")]
    [InlineData("0\n0.5\n", "0 0.5; 0.5 0.5", "0.5 1")]
    [InlineData("1\n0.5\n", "1 0.5; 0.5 0.5", "0.5 1")]
    [InlineData("100\n0.5 1\n", "0.5 1")]
    [InlineData("Step 100\n0.5 1\n", "0.5 1")]
    [InlineData("1 3\n0.5 0.7 0.1\n", "0.5 0.7 0.1")]
    [InlineData("0,0.5,0.1\n1,0.7,0.2\n", "0.5 0.1; 0.7 0.2", "0 0.5 0.1; 1 0.7 0.2")]
    [InlineData("{0.5, 2}\n", "0.5 2", "0.5 0.5; 2 0.5")]
    [InlineData(
        "# name: X\n# type: matrix\n# rows: 2\n# columns: 2\n 1 2\n 3 4\n",
        "1 2 0.5; 3 4 0.5",
        "1 2; 3 4"
    )]
    [InlineData("made/other/types.npz", "-100 1; 3 2; 5 4")]
    [InlineData(
        "made/other/lists.npz",
        "0.5 -1.25 0.125; -0.75 2.5 0.25; 1.5 0.375 0.5; 2.25 -0.5 0.0625"
    )]
    [InlineData(
        "made/other/sheets.xlsx",
        "0.5 -1.25 0.125; -0.75 2.5 0.25; 1.5 0.375 0.5; 2.25 -0.5 0.0625"
    )]
    public void RemediesForParticlesWork(string input, params string[] expected)
    {
        string path = Input(input);
        string[] calls = Remedies(() => Particles.Read(path), @"Particles\.Read\w*\(.*?\)");
        Assert.Equal(expected, calls.Select(call => Listed((Particles)Evaluate(call, path))));

        string[] keys = Remedies(
            () => Load(1, """ "particles": {"file": "input"} """),
            "\"particles\": {.*?}"
        );
        int DimensionOf(string listed) => listed.Split(';')[0].Count(letter => letter == ' ');
        Assert.Equal(
            expected,
            keys.Select((key, k) => Listed(Load(DimensionOf(expected[k]), key).InitialParticles))
        );
    }

    [Theory]
    [InlineData("density-matrix.csv", 2, 2.0)]
    [InlineData("one-column.txt", 1, 0.75)]
    [InlineData("made/matrix/plain.npy", 2, 3.5)]
    [InlineData("made/other/cube.npy", 3, 12.0)]
    [InlineData("made/other/square.npz", 2, 6.0, 2.0)]
    [InlineData("x,u\n0,1\n1,3\n", 1, 3.0)]
    [InlineData("x,density\n0,1\n1,-3\n", 1, -3.0)]
    public void RemediesForDensitiesWork(string input, int dimension, params double[] expected)
    {
        string path = Input(input);
        double[] corner = [1, .. Enumerable.Repeat(-1.0, dimension - 1)];
        string[] calls = Remedies(() => Densities.ReadCsv(path), @"Densities\.Read\w*\(.*?\)");
        double[] inCSharp =
        [
            .. calls
                .Take(expected.Length)
                .Select(call => ((InitialDensity)Evaluate(call, path)).Value(corner)),
        ];
        Assert.Equal(expected, inCSharp);

        string[] keys = Remedies(
            () => Load(1, """ "density": "ReadCsv(\"input\")" """),
            "\"density\": \".*?\\)\""
        );
        Assert.Equal(
            expected,
            keys.Take(expected.Length)
                .Select(key => Load(dimension, key).Settings.Density!.Value(corner))
        );
    }

    [Theory]
    [InlineData("0 1 2 3 4 5.5\n2 2 2 2 2 2\n", 11)]
    [InlineData("made/other/wide.npy", 1499)]
    public void TwoLongRowsMayBeCoordinatesAndValues(string input, double mass)
    {
        string path = Input(input);
        string call = Remedies(() => Densities.Read(path), @"Densities\.Read\(.*?\)")[1];
        Assert.Equal(mass, ((InitialDensity)Evaluate(call, path)).Mass(1));
    }

    [Fact]
    public void PositionsWithNoHeaderInA2DSimulationGetARemedy()
    {
        string path = Input("0.5,1.5\n0.7,2.5\n");
        Check.Refused(
            () => Simulation.InDimension(2).WithParticles(Particles.Read(path)),
            "taken for x, mass",
            "Particles.Read(path, columns: \"x, y\")"
        );
        string key = Remedies(() => Load(2, """ "particles": "input" """), "\"particles\": {.*?}")
            .Single();
        Assert.Equal("0.5 1.5 0.5; 0.7 2.5 0.5", Listed(Load(2, key).InitialParticles));
    }

    [Fact]
    public void ARemedyKeepsTheOptionsAndTheNameThatWereGiven()
    {
        Written("Zoë's data", "0;1\n1.234;2\n");
        string given = """ "particles": {"file": "Zoë's data", "header": true} """;
        string key = Remedies(() => Load(1, given), "\"particles\": {.*?}").Single();
        Assert.Equal("1.234 2", Listed(Load(1, key).InitialParticles));

        Written("Zoë's data", "0.5\n1.5\n");
        key = Remedies(
                () => Load(1, """ "density": {"file": "Zoë's data"} """),
                "\"density\": \".*?\\)\""
            )
            .Single();
        Assert.Equal(2, Load(1, key).Settings.Density!.Mass(1));
    }

    private static string[] Remedies(Func<object> read, string pattern)
    {
        string message = Assert.Throws<InvalidDataException>(read).Message;
        return [.. Regex.Matches(message, pattern).Select(match => match.Value)];
    }

    // Calls the public method, binding each argument by its name and type as the compiler would.
    private static object Evaluate(string call, string path)
    {
        Type door = call.StartsWith('P') ? typeof(Particles) : typeof(Densities);
        var method = door.GetMethod(call.Split('.', '(')[1])!;
        var given = new Dictionary<string, object?> { ["path"] = path };
        foreach (
            Match argument in Regex.Matches(call, """(\w+): ("[^"]*"|'.'|\[.*?\]|true|false)""")
        )
        {
            string literal = argument.Groups[2].Value;
            given[argument.Groups[1].Value] = literal[0] switch
            {
                '"' => literal[1..^1],
                '\'' => literal[1],
                '[' => literal[1..^1]
                    .Split(", ")
                    .Select(number => NumberText.Parse(number)!.Value)
                    .ToArray(),
                _ => literal == "true",
            };
        }

        Assert.Subset(
            method.GetParameters().Select(parameter => parameter.Name!).ToHashSet(),
            given.Keys.ToHashSet()
        );
        return method.Invoke(
            null,
            [
                .. method
                    .GetParameters()
                    .Select(parameter => given.GetValueOrDefault(parameter.Name!)),
            ]
        )!;
    }

    private Simulation Load(int dimension, string key) =>
        RunFile
            .Load(
                Written(
                    "run.json",
                    $$"""
                    {"dimension": {{dimension}}, "kernel": "Power(2)", "spacing": 0.5, "delta": 0.5, "times": 1, {{key}} }
                    """
                )
            )
            .Simulation;
}
