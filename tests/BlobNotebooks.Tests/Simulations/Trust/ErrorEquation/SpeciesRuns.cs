using static BlobNotebooks.Tests.KnownRun;
using static BlobNotebooks.Tests.Problems;
using static BlobNotebooks.Tests.TrueErrors;

namespace BlobNotebooks.Tests;

/// <summary>Runs in which a light species must be judged by itself.</summary>
internal static class SpeciesRuns
{
    /// <summary>
    /// A dye is drawn to a host at rest, so its variance tends to 1 at the rate 2.
    /// </summary>
    public static Simulation Dye(double sigma, double mass, double spacing = 0.08) =>
        Simulation
            .InDimension(1)
            .WithSpacing(spacing)
            .WithSpecies("host", Densities.Gaussian(1, 5))
            .WithSpecies("dye", Densities.Gaussian(sigma, 5 * sigma).WithMass(mass))
            .WithExternalPotential("host", Kernels.Power(2))
            .WithKernel("dye", "host", Kernels.Power(2))
            .WithDiffusion("host", 1, 1)
            .WithDiffusion("dye", 1, 1);

    public static IEnumerable<KnownRun> All()
    {
        static Func<Snapshot, double> Both(double variance) =>
            Worst(In("host", Moments(0, 1)), In("dye", Moments(0, variance)));
        foreach ((double sigma, double mass) in new[] { (0.2, 1e-3), (0.35, 1e-9), (0.9, 1e-3) })
        {
            double variance = 1 + (sigma * sigma - 1) * Math.Exp(-6);
            yield return new($"a dye from σ = {sigma}", Dye(sigma, mass), Until(3), Both(variance));
        }

        yield return new("a dye until steady", Dye(0.2, 1e-3), UntilSteady, Both(1));
        Simulation mutual = Dye(0.3, 1e-6).WithKernel("host", "dye", Kernels.Power(2));
        yield return new("a dye by descent", mutual, ByDescent, Both(1));
        yield return new(
            "a dye, remeshed",
            Dye(0.3, 1e-3).WithRemeshing(),
            Until(1),
            Both(1 - 0.91 * Math.Exp(-2))
        );

        // A point that does not diffuse is drawn to the host's centre, and the host does not feel
        // it.
        Simulation follower = Dye(1, 1)
            .WithSpecies("point", Particles.FromArrays([1e-3], [3]))
            .WithKernel("point", "host", Kernels.Power(2));
        yield return new(
            "a point beside diffusion",
            follower,
            Until(2),
            Worst(Both(1), In("point", MeanOf(x => x[0], 3 * Math.Exp(-2))))
        );

        // One species chases the other round a circle, just past the onset of a travelling wave.
        // The amplitude is from a spectral solver.
        static InitialDensity Ripple(double amplitude, double phase) =>
            Densities.Custom(x => (1 + amplitude * Math.Cos(x - phase)) / (2 * Math.PI), Math.PI);
        Simulation chase = Simulation
            .InDimension(1)
            .WithSpacing(2 * Math.PI / 48)
            .WithDomain(Domains.Periodic(2 * Math.PI))
            .WithSpecies("a", Ripple(0.05, 0))
            .WithSpecies("b", Ripple(0.03, 2))
            .WithDiffusion("a", 1, 0.28)
            .WithDiffusion("b", 1, 0.28)
            .WithKernel("a", "a", -1.2 * Kernels.Cosine(1))
            .WithKernel("a", "b", Kernels.Cosine(1))
            .WithKernel("b", "a", -Kernels.Cosine(1));
        yield return new(
            "a travelling wave",
            chase,
            Until(150),
            In("b", state => Math.Abs(state.FourierMode(1).Magnitude / 0.1306 - 1))
        );

        // Without diffusion, a light species collapses under its own strong attraction.
        Simulation pair = Simulation
            .InDimension(1)
            .WithSpacing(0.02)
            .WithSpecies("host", Densities.Polynomial(2).Dilated(3))
            .WithKernel("host", "host", Kernels.Power(2));
        foreach (double width in new[] { 0.1, 1 })
        {
            Simulation light = pair.WithSpecies(
                    "light",
                    Densities.Polynomial(2).Dilated(width).WithMass(1e-6)
                )
                .WithKernel("light", "light", 1e6 * width * 16 / 15 * Newton);
            Func<double[], double, double[]> collapse = AggregationRuns.Radial(
                r => Math.Pow(1 - r * r / (width * width), 2),
                1
            );
            yield return new(
                $"a light collapse of the width {width}",
                light,
                Until(0.7),
                In("light", Paths(collapse))
            );
        }
    }
}
