using CsCheck;

namespace BlobNotebooks.Tests;

/// <summary>Properties that hold for every kernel and cloud.</summary>
public class InvariantTests
{
    private static readonly InteractionKernel[] SomeKernels =
    [
        Kernels.Newtonian(),
        -Kernels.Log(),
        Kernels.PowerLaw(4, 1.5),
        Kernels.Morse(2, 1, 2, 2),
        Kernels.Gaussian(0.4) + Kernels.Power(3),
    ];

    // Made once, so that their tables serve every case.
    private static readonly Simulation[][] Simulations =
    [
        .. Enumerable
            .Range(1, 3)
            .Select(d =>
                SomeKernels
                    .Select(kernel => Simulation.InDimension(d).WithKernel(kernel).WithDelta(0.2))
                    .ToArray()
            ),
    ];

    private static readonly Gen<(Simulation Simulation, Particles Cloud)> Cases = Gen.Select(
        Gen.Int[1, 3],
        Gen.Int[0, SomeKernels.Length - 1],
        Gen.Int[2, 200],
        Gen.Int,
        (d, k, count, seed) => (Simulations[d - 1][k], Check.RandomCloud(d, count, seed))
    );

    [Fact]
    public void TranslationChangesNothing() => ForAll(Gen.Select(Cases, Gen.Double[-10, 10]), c =>
        {
            ((Simulation simulation, Particles cloud), double shift) = c;
            AssertSame(
                Field(simulation, cloud),
                Field(simulation, new([.. cloud.Coordinates.Select(x => x + shift)], cloud.Masses))
            );
        });

    [Fact]
    public void RotationTurnsTheVelocity() =>
        ForAll(Gen.Select(Cases.Where(c => c.Cloud.Dimension > 1), Gen.Double[0, 7]), c =>
        {
            ((Simulation simulation, Particles cloud), double angle) = c;
            int n = cloud.Count;
            double[] Turn(double[] v) =>
                [
                    .. v.Select(
                        (x, k) =>
                            k >= 2 * n
                                ? x
                                : Math.Cos(angle) * x
                                    + Math.Sin(angle) * (k < n ? -v[k + n] : v[k - n])
                    ),
                ];
            AssertSame(
                Turn(Field(simulation, cloud)),
                Field(simulation, new(Turn(cloud.Coordinates), cloud.Masses))
            );
        });

    [Fact]
    public void PermutationPermutesTheField() => ForAll(Gen.Select(Cases, Gen.Int), c =>
        {
            ((Simulation simulation, Particles cloud), int seed) = c;
            int[] order = [.. Enumerable.Range(0, cloud.Count)];
            new Random(seed).Shuffle(order);
            double[] Permute(double[] v) =>
                [.. v.Chunk(cloud.Count).SelectMany(block => order.Select(i => block[i]))];
            AssertSame(
                Permute(Field(simulation, cloud)),
                Field(simulation, new(Permute(cloud.Coordinates), Permute(cloud.Masses)))
            );
        });

    [Fact]
    public void TheFieldIsLinearInTheKernel() =>
        ForAll(Gen.Select(Cases, Gen.Int[0, SomeKernels.Length - 1], Gen.Double[-3, 3]), c =>
        {
            ((Simulation first, Particles cloud), int k, double factor) = c;
            double[] expected =
            [
                .. Field(first, cloud)
                    .Zip(Field(Simulations[cloud.Dimension - 1][k], cloud), (a, b) =>
                        a - factor * b
                    ),
            ];
            AssertSame(
                expected,
                Field(first.WithKernel(first.Settings.Kernel! - factor * SomeKernels[k]), cloud)
            );
        });

    [Fact]
    public void ARunKeepsItsCentreOfMassAndLosesEnergy() => ForAll(Cases, c =>
        {
            Solution solution = c.Simulation.WithParticles(c.Cloud).Run(0.1, 0.2, 0.5);
            Check.Close(solution.At(0).CentreOfMass, solution.Final.CentreOfMass, 1e-13, 1);
            Assert.All(solution.Snapshots.Zip(solution.Snapshots.Skip(1)), pair =>
                Assert.True(pair.Second.Energy < pair.First.Energy)
            );
        });

    // CsCheck seeds only the first iteration of a sample, so each case is a sample of its own.
    private static void ForAll<T>(Gen<T> cases, Action<T> property)
    {
        for (ulong seed = 1; seed <= 20; seed++)
        {
            cases.Sample(
                property,
                seed: new PCG(1, seed * 0x9E3779B97F4A7C15).ToString(),
                iter: 1,
                threads: 1
            );
        }
    }

    private static double[] Field(Simulation simulation, Particles cloud) =>
        simulation.CreateField().Evaluate(cloud) is var field
            ? [.. field.Velocity.All(), .. field.Divergence]
            : [];

    private static void AssertSame(double[] expected, double[] actual) =>
        Check.Close(expected, actual, 1e-12, 1);
}
