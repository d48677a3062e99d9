namespace BlobNotebooks.Tests;

/// <summary>Short ways to write the problems on which the estimate of the error is tried.</summary>
internal static class Problems
{
    public static InteractionKernel Newton => Kernels.Newtonian();

    public static Simulation On(int dimension, InitialDensity density, double spacing) =>
        Simulation.InDimension(dimension).WithInitialDensity(density).WithSpacing(spacing);

    /// <summary>A kernel on the density (1 − r²)^power.</summary>
    public static Simulation Of(
        InteractionKernel kernel,
        int dimension,
        double power,
        double spacing
    ) => On(dimension, Densities.Polynomial(power), spacing).WithKernel(kernel);

    public static Simulation OfMassOne(
        InteractionKernel kernel,
        int dimension,
        double power,
        double spacing
    ) => On(dimension, Densities.Polynomial(power).WithMass(1), spacing).WithKernel(kernel);

    /// <summary>A Gaussian, cut where less than 1e-4 of its mass is left.</summary>
    public static Simulation Normal(int dimension, double sigma, double spacing) =>
        On(dimension, Densities.Gaussian(sigma, 5 * sigma), spacing);

    public static Simulation Heat(double sigma, double spacing) =>
        On(1, Densities.Gaussian(sigma), spacing).WithDiffusion(1);

    public static Simulation Porous(int dimension, double exponent, double age, double spacing) =>
        On(dimension, Densities.Barenblatt(exponent, age, dimension), spacing)
            .WithDiffusion(exponent);

    public static Simulation Vortex(double power, double spacing) =>
        Of(Newton, 2, power, spacing).WithRotation(-Math.PI / 2);

    public static Simulation Dilated(double length) =>
        On(2, Densities.Polynomial(2).Dilated(length), 0.05 * length).WithKernel(Newton);
}
