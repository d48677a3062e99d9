namespace BlobNotebooks.Tests;

/// <summary>The set-ups that the tests of equilibria share.</summary>
internal static class Clouds
{
    /// <summary>r²/2 − log r.</summary>
    public static InteractionKernel LogGas { get; } = Kernels.PowerLaw(2, 0);

    public static Simulation Bare(InteractionKernel kernel, Particles particles) =>
        Simulation
            .InDimension(particles.Dimension)
            .WithKernel(kernel)
            .WithoutMollifier()
            .WithParticles(particles);

    /// <summary>Equal masses, of 1 in all, at random places.</summary>
    public static Particles Equal(int dimension, int count, int seed = 1) =>
        new(
            Check.RandomCloud(dimension, count, seed).Coordinates,
            [.. Enumerable.Repeat(1.0 / count, count)]
        );

    public static Simulation Ring(double a, double b, int count) =>
        Bare(Kernels.PowerLaw(a, b), RingStability.Ring(a, b, count));

    /// <summary>Linear diffusion in the well x²/2, whose steady state has the variance 1.</summary>
    public static Simulation HeatInWell(double width, double spacing) =>
        Simulation
            .InDimension(1)
            .WithExternalPotential(Kernels.Power(2))
            .WithDiffusion(1)
            .WithInitialDensity(Densities.Gaussian(width).WithMass(1))
            .WithSpacing(spacing);

    public static Snapshot Start(this Simulation simulation) => simulation.Run(0).Final;

    public static double Variance(this Snapshot state) =>
        state.Radii.Zip(state.Mass, (r, m) => m * r * r).Sum() / state.Mass.Sum();

    public static IEnumerable<double> Real(this GrowthSpectrum rates) => rates.Select(z => z.Real);
}

/// <summary>Hears of progress at once, on the same thread.</summary>
internal sealed class AtOnce(Action<RunProgress> hear) : IProgress<RunProgress>
{
    public void Report(RunProgress value) => hear(value);
}
