using static BlobNotebooks.Tests.Problems;

namespace BlobNotebooks.Tests;

/// <summary>
/// Where the true error lies between 1e-3 and 0.1, the estimate is within a factor of ten of it.
/// </summary>
public class EstimateTests
{
    private const double LeastError = 1e-3;
    private const double GreatestError = 0.1;
    private const double Factor = 10;

    // A problem with no exact solution is measured against a run on a grid this many times finer.
    private const int FinerBy = 8;

    private static readonly Dictionary<string, (Simulation Simulation, double[] Times)> Cases =
        new()
        {
            ["collapse on a line"] = (Of(Newton, 1, 20, 0.01), [0.5, 0.7, 0.8, 0.9]),
            ["collapse, order 2"] = (
                Of(Newton, 1, 20, 0.02).WithMollifier(Mollifiers.OfOrder(2)),
                [0.2, 0.5, 0.7]
            ),
            ["collapse, order 8"] = (
                Of(Newton, 1, 20, 0.02).WithMollifier(Mollifiers.OfOrder(8)),
                [0.5, 0.7, 0.8]
            ),
            ["collapse of two bumps"] = (
                On(1, Densities.Bump() + Densities.Polynomial(3).Dilated(0.4).Shifted(0.7), 0.04)
                    .WithKernel(Newton),
                [0.3, 0.6]
            ),
            ["collapse in the plane"] = (Of(Newton, 2, 2, 0.06), [0.5, 0.7, 0.85]),
            ["collapse on a mesh"] = (
                Of(Newton, 2, 3, 0.08).WithSummation(SummationMethod.Mesh, 1e-6),
                [0.4, 0.7]
            ),
            ["collapse in space"] = (Of(Newton, 3, 2, 0.16), [0.1, 0.5]),
            ["a patch on a line"] = (
                On(1, Densities.Patch(), 0.02).WithKernel(Newton),
                [0.02, 0.1]
            ),
            ["a patch in the plane"] = (
                On(2, Densities.Patch(), 0.07).WithKernel(Newton),
                [0.02, 0.1]
            ),
            ["repulsion on a line"] = (Of(-Newton, 1, 4, 0.01), [1.2, 1.5, 2, 2.7]),
            ["repulsion in the plane"] = (Of(-Newton, 2, 4, 0.06), [0.5, 2, 3, 5]),
            ["repulsion in space"] = (Of(-Newton, 3, 3, 0.16), [1, 3]),
            ["a vortex"] = (Vortex(7, 0.07), [1, 10, 20]),
            ["a spiral"] = (Of(Newton, 2, 4, 0.07).WithRotation(1), [0.5, 1, 1.5]),
            ["a jittered grid"] = (Of(Newton, 1, 4, 0.01).WithJitter(0.05, 1), [0.3, 0.5]),
            ["microns"] = (Dilated(1e-6), [0.25, 0.5]),
            ["kilometres"] = (Dilated(1e4), [0.1, 0.3]),
            ["r³/3"] = (Of(Kernels.Power(3), 1, 2, 0.05), [3, 5]),
            ["r²/2 on a coarse grid"] = (Of(Kernels.Power(2), 1, 1, 0.2), [0.5, 2]),
            ["Morse"] = (Of(Kernels.Morse(2, 1, 1, 3), 1, 4, 0.05), [0.5, 1, 2]),
            ["a power law"] = (Of(Kernels.PowerLaw(4, 1.5), 1, 3, 0.05), [0.5, 1, 2]),
            ["a Gaussian kernel"] = (Of(Kernels.Gaussian(0.5), 1, 4, 0.1), [0.5, 2, 5]),
            ["a kernel of one's own"] = (
                Of(
                    Kernels.Custom(
                        "soft",
                        r => double.Hypot(r, 0.1),
                        r => r / double.Hypot(r, 0.1)
                    ),
                    1,
                    3,
                    0.05
                ),
                [0.2, 0.5]
            ),
            ["repulsion in a well"] = (
                Of(-Newton, 1, 3, 0.04).WithExternalPotential(Kernels.Power(2.5)),
                [0.5, 2]
            ),
            ["heat"] = (Heat(0.1, 0.01), [0.01, 0.03, 0.04]),
            ["heat in a well"] = (
                Heat(0.5, 0.08).WithExternalPotential(Kernels.Power(2)),
                [0.2, 0.5]
            ),
            ["heat in the plane"] = (Porous(2, 1, 0.25, 0.2), [0.1, 0.5]),
            ["a porous medium"] = (Porous(1, 2, 0.001, 0.005), [0.001, 0.01, 0.02]),
            ["a porous medium, m = 3"] = (Porous(1, 3, 0.1, 0.03), [0.1, 1]),
            ["a porous medium in the plane"] = (Porous(2, 2, 0.1, 0.06), [0.05, 0.5]),
            ["a porous medium in space"] = (Porous(3, 2, 0.1, 0.12), [0.1]),
        };

    // Where the velocity dies away, its error is set against the speed at the start.
    private static readonly string[] Settling =
    [
        "a power law",
        "repulsion in a well",
        "heat in a well",
    ];

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheEstimateIsWithinAFactorOfTen(string name)
    {
        (Simulation simulation, double[] times) = Cases[name];
        Simulation unjittered = simulation.WithJitter(0, 0);
        ReferenceSolution reference = ReferenceSolutions.FindExact(simulation.Settings)
            ?? ReferenceSolutions.FinerRun(
                simulation.WithTolerance(1e-8),
                simulation.Spacing!.Value / FinerBy
            );
        var pairs = new List<(string What, double Error, double? Estimate)>();
        double speed = 0;
        foreach (Snapshot snapshot in simulation.WithTolerance(1e-6).Run(times).Snapshots)
        {
            FlowState exact = reference.At(snapshot.Time, unjittered.InitialParticles);
            if (snapshot.Time == 0 || !Settling.Contains(name))
                speed = Moments.RootMeanSquare(exact.Velocity, snapshot.Masses);
            pairs.Add(
                (
                    $"velocity at {snapshot.Time}",
                    VelocityError(snapshot, exact) / speed,
                    snapshot.Resolution.Velocity
                )
            );
            pairs.Add(
                (
                    $"density at {snapshot.Time}",
                    DensityError(snapshot, exact),
                    snapshot.Resolution.Density
                )
            );
        }

        var inRange = pairs.Where(pair => pair.Error is > LeastError and < GreatestError).ToList();
        Assert.NotEmpty(inRange);
        Assert.All(inRange, pair =>
            Assert.InRange(pair.Estimate!.Value / pair.Error, 1 / Factor, Factor)
        );
    }

    private static double VelocityError(Snapshot snapshot, FlowState exact)
    {
        double[][] errors =
        [
            .. snapshot.Velocity.Zip(exact.Velocity, (a, b) => a.Zip(b, (u, v) => u - v).ToArray()),
        ];
        return Moments.RootMeanSquare(errors, snapshot.Masses);
    }

    private static double DensityError(Snapshot snapshot, FlowState exact)
    {
        IEnumerable<double> expected = snapshot.HasDivergence
            ? exact.Density
            : SelfSimilarAtParticles(snapshot, exact);
        return snapshot.Density.Zip(expected, (a, b) => Math.Abs(a - b)).Max()
            / exact.Density.Max();
    }

    // The sum of blobs is the density where a particle is, not where it should be. These solutions
    // are ρ₀(x/λ)/λ^d.
    private static IEnumerable<double> SelfSimilarAtParticles(Snapshot snapshot, FlowState exact)
    {
        double dilation = Math.Exp(-exact.LogCompression[0] / snapshot.Dimension);
        InitialDensity initial = snapshot.Simulation.InitialDensity!;
        return Enumerable
            .Range(0, snapshot.Count)
            .Select(i => Column.Point(snapshot.Position, i).Select(x => x / dilation).ToArray())
            .Select(start => initial.At(start) / Math.Pow(dilation, snapshot.Dimension));
    }
}
