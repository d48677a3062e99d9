namespace BlobNotebooks.Tests;

public class ShiftedEdgeTests
{
    private static readonly Dictionary<string, InitialDensity> Shapes = new()
    {
        ["patch"] = Densities.Patch(),
        ["patch with a mass"] = Densities.Patch().WithMass(1),
        ["polynomial"] = Densities.Polynomial(0.5),
        ["bump"] = Densities.Bump(),
        ["star"] = Densities.Star().Dilated(4),
        ["sum"] = Densities.Patch().Dilated(0.5) + Densities.Polynomial(2),
        ["cut Gaussian"] = Densities.Gaussian(1, radius: 1),
        ["square"] = Densities.Custom((_, _) => 1, 1),
        ["pillow"] = Densities.Custom((x, y) => (1 - x * x) * (1 - y * y), 1),
    };

    public static TheoryData<string> Names => [.. Shapes.Keys];

    // These grids have points on the unit circle off the axes, such as (3/5, 4/5) and (5/13,
    // 12/13).
    [Theory]
    [MemberData(nameof(Names))]
    public void AShiftByWholeSpacingsKeepsTheParticles(string name)
    {
        var random = new Random(1);
        foreach ((double length, int cells) in new[] { (1, 10), (1, 13), (1e-9, 10), (3e15, 20) })
        {
            InitialDensity density = Shapes[name].Dilated(length);
            double h = length / cells;
            GridIndex[] expected = Lattice.Sample(density, 2, h, 0).Indices!;
            foreach (double size in new[] { 1, 1e3, 1e4, 1e6, 1e10 })
            {
                (long i, long j) = ((long)(size * (1 + random.NextDouble())), -(long)size);
                GridIndex[] shifted = Lattice
                    .Sample(density.Shifted(i * length, j * length), 2, h, 0)
                    .Indices!;
                Assert.Equal(
                    expected,
                    shifted.Select(index => new GridIndex(
                        index.I - i * cells,
                        index.J - j * cells,
                        0
                    ))
                );
            }
        }
    }

    [Fact]
    public void TheExactSolutionKeepsTheEdgeToo()
    {
        Simulation far = Check
            .Newtonian(2, 0.1)
            .WithInitialDensity(Densities.Patch().Shifted(1e5, 3e4));
        FlowState exact = ReferenceSolutions.Exact(far).At(0.5, far.InitialParticles);
        Assert.Equal(317, exact.Count);
        Assert.All(exact.Density, density => Assert.Equal(2, density));
    }
}
