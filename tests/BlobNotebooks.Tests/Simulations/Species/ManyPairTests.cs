namespace BlobNotebooks.Tests;

public class ManyPairTests : ScratchFolder
{
    // Memory stands for work here, as it does not depend on the machine.
    [Fact]
    public void TwiceTheSpeciesTakeAboutFourTimesTheWorkToNameAndToRead()
    {
        double ratio = BytesFor(species: 60) / BytesFor(species: 30);
        Assert.InRange(ratio, 3, 5);
    }

    private double BytesFor(int species)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        string[] names = [.. Enumerable.Range(0, species).Select(k => Text.Of($"s{k}"))];
        Simulation simulation = Simulation.InDimension(1).WithSpacing(0.25);
        foreach (string name in names)
            simulation = simulation.WithSpecies(name, Densities.Polynomial(4));
        foreach (string moved in names)
        {
            foreach (string source in names)
                simulation = simulation.WithKernel(moved, source, Kernels.Gaussian(1));
        }

        simulation.SaveRunFile(In("run.json"), 1);
        Settings read = RunFile.Load(In("run.json")).Simulation.Settings;
        Assert.Equal(species * species, read.Pairs.Length);
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
