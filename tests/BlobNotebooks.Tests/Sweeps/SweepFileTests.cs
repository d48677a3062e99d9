using System.Text;

namespace BlobNotebooks.Tests;

public class SweepFileTests : ScratchFolder
{
    private const string Common =
        """ "dimension": 1, "kernel": "Power(a)", "density": "Polynomial(2)", "spacing": 0.25, "times": [0.5] """;
    private const string FromParticles =
        """{"dimension": 1, "kernel": "Power(3)", "particles": "p.csv", "times": [0.5], "sweep": {"delta": [0.1]}}""";

    [Fact]
    public void ListsOverKeysAndParametersCombineInEveryWay()
    {
        File.WriteAllText(
            In("s.json"),
            $$$"""{ {{{Common}}}, "sweep": {"spacing": [0.2, "1/8"], "mollifier": ["OfOrder(6)"], /* powers */ "a": [2, 3,]}}""",
            Encoding.Unicode
        );
        SweepResult result = Sweep.Load(In("s.json")).Run();
        Assert.Equal(
            [(0.2, 2), (0.2, 3), (0.125, 2), (0.125, 3)],
            result.Select(c => (c["spacing"], c["a"]))
        );
        Assert.All(result, c =>
            Assert.Equal(
                Simulation
                    .InDimension(1)
                    .WithKernel(Kernels.Power(c["a"]))
                    .WithMollifier(Mollifiers.OfOrder(6))
                    .WithInitialDensity(Densities.Polynomial(2))
                    .WithSpacing(c["spacing"])
                    .Run(0.5)
                    .Final.Density,
                c.Solution.Final.Density
            )
        );
        Assert.Equal("OfOrder(6)", result[0].Values["mollifier"]);
    }

    [Fact]
    public void ANotebooksSweepAndItsFileHaveTheSameCases()
    {
        Simulation grid = Check.Newtonian(2, 0.5);
        Simulation[] simulations =
        [
            grid.WithKernel(Kernels.Power(4) - 1.0 / 3 * Kernels.Newtonian())
                .WithTracers([0.1], [0.2]),
            grid.WithoutMollifier().WithJitter(0.1, 3).WithRotation(-Math.PI / 2),
            grid.WithDiffusion(2, 0.1).WithExternalPotential(Kernels.Power(2), [0.1, 0]),
            grid.WithParticles(Check.RandomCloud(2, 5, seed: 1)).WithDelta(0.3),
            grid.WithInitialDensity(Densities.ReadCsv(Sample("density.csv")).WithMass(0.1))
                .WithSpacing(0.25),
        ];
        Sweep sweep = Sweep.Over(
            Enumerable.Range(0, simulations.Length).Select(k => new { k, name = $"\"δ\"\n {k}/2" }),
            c => simulations[c.k],
            Times.UpTo(0.1, 7)
        );
        sweep.Save(In("moved/s.json"));
        Assert.True(sweep.Run(In("out")).IsComplete);
        string summary = File.ReadAllText(In("out/summary.csv"));
        var moved = new SweepRunner(Sweep.Load(In("moved/s.json")), new(In("out")));
        Assert.Empty(moved.Pending);
        moved.Summarise();
        Assert.Equal(summary, File.ReadAllText(In("out/summary.csv")));
    }

    [Fact]
    public void ACustomFunctionCannotBeWritten()
    {
        Sweep sweep = Sweep.Over(
            [new { a = 2 }],
            _ => Check.Newtonian(1, 0.2).WithKernel(Kernels.Custom("mine", r => r * r, r => 2 * r)),
            1
        );
        Assert.Matches(
            "a = 2.*C# function",
            Assert.Throws<InvalidOperationException>(() => sweep.Save(In("s.json"))).Message
        );
        Assert.False(File.Exists(In("s.json")));
    }

    [Fact]
    public void AChangedInputFileIsANewCaseAndAChangeMidwayIsAFailure()
    {
        Written("p.csv", "x,mass\n0,1\n1,1\n");
        Sweep.Load(Written("s.json", FromParticles)).Run(In("out"));
        Written("p.csv", "x,mass\n0,1\n1,2\n");
        Assert.Equal([1.0, 2.0], Sweep.Load(In("s.json")).Run(In("out"))[0].Solution.Final.Mass);

        Written("p.csv", "x,mass\n0,1\n1,3\n");
        var runner = new SweepRunner(Sweep.Load(In("s.json")), new(In("out")));
        Written("p.csv", "x,mass\n0,1\n1,4\n");
        Assert.Contains(
            "changed while",
            runner.Run(1, null, null, default)[0].Reason,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void TheSampleFolderOfFormatOneStillOpensAndCountsAsFinished()
    {
        SweepResult result = SweepResult.Load(Sample("sweep-1-results"));
        Assert.Equal(
            [(0.5, 3), (0.25, 7)],
            result.Select(c => (c["spacing"], c.Solution.Final.Count))
        );
        Assert.Equal(
            result.Select(c => c.Outcome.File),
            Sweep.Load(Sample("sweep-1.json")).Run(In("out")).Select(c => c.Outcome.File)
        );
    }

    [Theory]
    [InlineData(""" "swep": {"a": [2]} """, "nearest is \"sweep\"")]
    [InlineData(""" "sweep": {"a": [2], "spacng": [0.1]} """, "nearest is \"spacing\"")]
    [InlineData(
        """ "parameters": {"a": 2, "b": 1}, "sweep": {"b": [2]} """,
        "no expression uses it"
    )]
    [InlineData(
        """ "parameters": {"a": 2, "delta": 1}, "sweep": {"delta": [2]} """,
        "both a key and a parameter"
    )]
    [InlineData(""" "sweep": {"a": 2} """, "needs a list")]
    [InlineData(""" "sweep": {"a": []} """, "needs a list")]
    [InlineData(""" "sweep": {"a": [2, null]} """, "no null")]
    [InlineData(""" "sweep": {"a": [2], "a": [3]} """, "not JSON")]
    [InlineData(""" "sweep": {"a": [2], "mollifier": ["OfOrdr(4)"]} """, "nearest is \"OfOrder\"")]
    [InlineData(""" "sweep": {"a": [2]}, "cases": [] """, "not both")]
    [InlineData(""" "cases": [{"spacing": 0.1}] """, "needs \"labels\"")]
    [InlineData(""" "cases": [{"labels": {"h": 1}}, {"labels": {"g": 1}}] """, "case 2")]
    [InlineData(""" "cases": [{"labels": {"h": 1}, "spacng": 1}] """, "nearest is \"spacing\"")]
    [InlineData(""" "format": 3, "novelty": 1 """, "newer")]
    [InlineData(""" "format": 1 """, "blob run")]
    public void AFaultyFileIsRefusedWithItsCause(string rest, string cause) =>
        Check.Refused(
            () => Sweep.Load(Written("s.json", $"{{{Common}, {rest}}}")),
            "s.json",
            cause
        );

    [Fact]
    public void TooManyCasesAreRefusedBeforeAnyIsMade()
    {
        string list = $"[{string.Join(',', Enumerable.Range(1, 2000))}]";
        Check.Refused(
            () =>
                Sweep.Load(
                    Written(
                        "s.json",
                        $$$"""{ {{{Common}}}, "sweep": {"a": {{{list}}}, "seed": {{{list}}}, "delta": {{{list}}} }}"""
                    )
                ),
            "8,000,000,000",
            "100,000"
        );
    }
}
