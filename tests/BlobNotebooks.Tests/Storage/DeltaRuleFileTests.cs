namespace BlobNotebooks.Tests;

public class DeltaRuleFileTests : ScratchFolder
{
    private static readonly Simulation Porous = Simulation
        .InDimension(1)
        .WithInitialDensity(Densities.Polynomial(4))
        .WithSpacing(0.25)
        .WithDiffusion(2);

    [Theory]
    [InlineData(null)]
    [InlineData(0.3)]
    public void TheRuleUnderDiffusionIsWrittenOutAndReadsBack(double? length)
    {
        Simulation simulation = length is null ? Porous : Porous.WithLengthScale(length.Value);
        simulation.SaveRunFile(In("run.json"), 0.1);
        string text = File.ReadAllText(In("run.json"));
        Assert.Contains("\"deltaExponent\": 0.99", text, StringComparison.Ordinal);
        Assert.Contains("\"deltaFactor\": 2", text, StringComparison.Ordinal);

        simulation.Run(0.1).Save(In("run.npz"));
        Simulation[] copies =
        [
            RunFile.Load(In("run.json")).Simulation,
            Solution.Load(In("run.npz")).Simulation,
        ];
        foreach (Simulation copy in copies)
        {
            Assert.Equal(simulation.Delta, copy.Delta);
            Assert.Equal(simulation.ToString(), copy.ToString());
            Assert.Equal(IdOf(simulation), IdOf(copy));
            Assert.Equal(
                simulation.WithDeltaExponent(0.8).Delta,
                copy.WithDeltaExponent(0.8).Delta
            );
        }

        Check.Refused(
            () => Solution.Load(In("run.npz"), simulation.WithDeltaExponent(0.99)),
            "deltaFactor"
        );
        Check.Refused(
            () => Solution.Load(In("run.npz"), simulation.WithLengthScale(2)),
            "lengthScale"
        );
    }

    [Fact]
    public void FilesOfFormatOneLeaveTheRuleOutAndMeanIt()
    {
        Assert.Equal(
            Porous.ToString(),
            RunFile.Load(Sample("format-1-diffusion.json")).Simulation.ToString()
        );
        Assert.Equal(
            2 * Math.Pow(0.25, 0.99),
            Solution.Load(Sample("format-1-diffusion.npz"), Porous).Simulation.Delta
        );

        File.Copy(Sample("format-1-diffusion.npz"), In("run.npz"));
        Solution resumed = Porous.RunWithCheckpoints(In("run.npz"), [0.1, 0.2]);
        Check.Close(Porous.Run(0.1, 0.2).Final.Position[0], resumed.Final.Position[0], 1e-10);
    }

    // These are the ids that the release with format 1 gives.
    [Fact]
    public void CasesKeepTheirIds()
    {
        Assert.Equal("da8e42dd7ac260c4ae7b", IdOf(Porous));
        Assert.Equal("af54a7ef984275a443f0", IdOf(Porous.WithDiffusion(1, 0.5)));
        Assert.Equal("a7e6781f69a75716011f", IdOf(Porous.WithDeltaExponent(0.99)));
        Assert.Equal("5456454c0c1cd9a61201", IdOf(Porous.WithDelta(0.5)));
        Assert.NotEqual(IdOf(Porous), IdOf(Porous.WithLengthScale(2)));
    }

    [Fact]
    public void AFactorNeedsAnExponent()
    {
        string path = Written(
            "run.json",
            """{"dimension": 1, "diffusion": 2, "density": "Patch()", "spacing": 0.1, "deltaFactor": 3, "times": [1]}"""
        );
        Check.Refused(() => RunFile.Load(path), "deltaFactor", "deltaExponent");
    }

    private static string IdOf(Simulation simulation) => new CaseRun(simulation, [0.1]).Id();
}
