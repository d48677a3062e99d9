namespace BlobNotebooks.Tests;

/// <summary>
/// Doubtful tables that release 0.1.0 read rightly. Its doors go on reading them so.
/// </summary>
public class FirstReleaseTableTests : ScratchFolder
{
    [Theory]
    [InlineData("0,1\n1,1\n2,3\n", 3, 5)]
    [InlineData("1,5\n1,2\n", 2, 7)]
    [InlineData("2024\n0.5,1\n0.7,2\n", 2, 3)]
    [InlineData("2\nframe one\n0.5 1 1\n0.7 2 2\n", 2, 3)]
    [InlineData("Positions (x, y) and masses\n0.5;1;1\n0.7;2;2\n", 2, 3)]
    [InlineData("My data\nN = 2\n0 3\n1 4\n", 2, 7)]
    [InlineData("Run 7\n 0,25\t0,5\n 0,75\t1,5\n", 2, 2)]
    [InlineData("0,0.5,1.0\n1,0.7,1.0\n2,0.9,2.0\n", 3, 4)]
    public void ReadCsvAndABarePathKeepTheirMeaning(string text, int count, double mass)
    {
        Particles read = Particles.ReadCsv(Written("p.csv", text));
        string run =
            $$"""{ "format": 1, "dimension": {{read.Dimension}}, "kernel": "Power(2)", "particles": "p.csv", "delta": 1, "times": 1 }""";
        Assert.Equal((count, mass), (read.Count, read.Mass.Sum()));
        Assert.Equal(
            read.Mass,
            RunFile.Load(Written("run.json", run)).Simulation.InitialParticles.Mass
        );
    }
}
