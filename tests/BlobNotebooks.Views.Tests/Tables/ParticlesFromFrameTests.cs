using Microsoft.Data.Analysis;

namespace BlobNotebooks.Views.Tests;

public class ParticlesFromFrameTests
{
    [Fact]
    public void ASnapshotsFrameGivesItsParticlesBack()
    {
        Snapshot end = Simulation
            .InDimension(2)
            .WithKernel(Kernels.Newtonian())
            .WithInitialDensity(Densities.Bump())
            .WithSpacing(0.3)
            .Run(0.1)
            .Final;
        Particles particles = end.ToDataFrame().ToParticles();
        Assert.Equal(end.Position[1], particles.Position[1]);
        Assert.Equal(end.Density, particles.Density);
        Assert.Equal(
            [2, 3],
            new DataFrame(
                new Int32DataFrameColumn("Mass", [2, 3]),
                new DoubleDataFrameColumn("X", [0.1, 0.2])
            )
                .ToParticles()
                .Mass
        );
    }

    [Fact]
    public void AFrameWithNoMassesGetsEqualOnes()
    {
        var x = new DoubleDataFrameColumn("x/mm", [0.1, 0.2]);
        Assert.Equal(
            [0.5, 0.5],
            new DataFrame(x, new StringDataFrameColumn("name", ["a", "b"])).ToParticles().Mass
        );
        var hidden = new DataFrame(x, new StringDataFrameColumn("Masse", ["1,5", "2"]));
        Assert.Contains(
            "Masse",
            Assert.Throws<ArgumentException>(hidden.ToParticles).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void SinglePrecisionAndGapsAreRefused()
    {
        static string Refusal(DataFrameColumn x) =>
            Assert
                .Throws<ArgumentException>(() =>
                    new DataFrame(x, new DoubleDataFrameColumn("mass", [1.0])).ToParticles()
                )
                .Message;
        Assert.Contains(
            "single precision",
            Refusal(new SingleDataFrameColumn("x", [0.1f])),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "no value in row 0",
            Refusal(new DoubleDataFrameColumn("x", 1)),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "not numbers",
            Refusal(new StringDataFrameColumn("x", ["1,5"])),
            StringComparison.Ordinal
        );
    }
}
