namespace BlobNotebooks.Tests;

public class LargeDensityTests
{
    [Fact]
    public void ALongSumWorksUpToItsLimitInLittleMemory()
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        InitialDensity sum = Densities.Patch();
        for (int k = 1; k < 5000; k++)
            sum += Densities.Patch().Shifted(k % 2);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);

        Assert.Equal((5000, 2500), (sum.Value(0.5), sum.Value(1.5)));
        Check.Close(10_000, sum.Mass(1), 1e-12);
        Assert.Equal(2500, Expressions.Density($"{sum}").Value(1.5));
        Simulation simulation = Check
            .Newtonian(1, 0.5)
            .WithInitialDensity(sum)
            .WithSpacing(0.5, offset: 0.5);
        Assert.Equal(10_000, simulation.InitialParticles.Mass.Sum());
        Check.Refused(() => sum + Densities.Patch(), "5,000 terms");
    }

    [Fact]
    public void ALongChainWorksUpToItsLimit()
    {
        InitialDensity moved = Densities.Patch();
        for (int k = 0; k < 1000; k++)
            moved = moved.Shifted(0.5);
        Assert.Equal((1, 0), (moved.Value(500.9), moved.Value(498.9)));
        Check.Close(500, moved.Integral(1, axis: 0) / moved.Mass(1), 1e-12);
        Assert.Equal(1, Expressions.Density($"{moved}").Value(500.9));
        Check.Refused(() => moved.Shifted(0.5), "1,000 operations");
    }

    [Fact]
    public void ASumThatGrowsOnTheLeftReadsBack()
    {
        InitialDensity sum = Densities.Patch();
        for (int k = 0; k < 1000; k++)
            sum = Densities.Patch() + sum;
        Assert.Equal(1001, Expressions.Density($"{sum}").Value(0));
    }

    [Fact]
    public void DoublingIsRefusedBeforeItGrowsWithoutBound() =>
        Check.Refused(
            () => Enumerable.Range(0, 100).Aggregate(Densities.Patch(), (sum, _) => sum + sum),
            "5,000 terms"
        );
}
