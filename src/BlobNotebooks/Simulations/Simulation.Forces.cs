namespace BlobNotebooks;

// What the equation may have besides its kernel.
public sealed partial class Simulation
{
    /// <summary>
    /// Adds the drift −∇V, for a kernel about a point. One that is less smooth there than r² is
    /// mollified like the interaction.
    /// </summary>
    /// <param name="potential">
    /// V as a function of the distance, such as <c>Kernels.Power(2)</c>.
    /// </param>
    /// <param name="centre">One number for each axis; by default, the origin.</param>
    public Simulation WithExternalPotential(InteractionKernel potential, params double[] centre)
    {
        ArgumentNullException.ThrowIfNull(potential);
        potential.RequireIntegrable(Dimension);
        double[] point = Require.AllFinite(centre);
        Require.That(
            point.Length == 0 || point.Length == Dimension,
            point.Length,
            Text.Of($"{Dimension}, one for each axis"),
            "centre.Length"
        );
        return new(
            Settings with
            {
                Potential = new RadialPotential(
                    potential,
                    point.Length == 0 ? new double[Dimension] : point
                ),
            }
        );
    }

    /// <summary>Adds the drift −∇V, for any smooth function of the point's coordinates.</summary>
    /// <param name="value">V.</param>
    /// <param name="gradient">∇V, which is checked against V at a few points of the cloud.</param>
    /// <param name="laplacian">
    /// ΔV, for the density. By default it comes from differences of the gradient.
    /// </param>
    /// <param name="name">What displays and saved runs call it.</param>
    public Simulation WithExternalPotential(
        Func<double[], double> value,
        Func<double[], double[]> gradient,
        Func<double[], double>? laplacian = null,
        string name = "potential"
    )
    {
        ArgumentNullException.ThrowIfNull(value);
        ArgumentNullException.ThrowIfNull(gradient);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        var potential = new CustomPotential(name, Dimension, value, gradient, laplacian);
        potential.RequireMatchingGradient(Settings);
        return new(Settings with { Potential = potential });
    }

    /// <summary>
    /// Adds coefficient · Δρ^exponent, by the blob method for diffusion. Its Gaussian has the run's
    /// δ, which then defaults to 2 L (h/L)^0.99, and the density of a snapshot is the sum of those
    /// Gaussians.
    /// </summary>
    /// <param name="exponent">
    /// m: 1 for the heat equation, and above for the porous medium equation.
    /// </param>
    /// <param name="coefficient">The diffusivity.</param>
    public Simulation WithDiffusion(double exponent, double coefficient = 1) =>
        new(
            Settings with
            {
                Diffusion = new(Require.Between(exponent, 1, 100), Require.Positive(coefficient)),
            }
        );

    /// <summary>
    /// Turns the interaction's velocity anticlockwise by an angle in radians, in the plane. With
    /// the Newtonian kernel, −π/2 gives the vortex blob method for Euler's equations, with the
    /// density as the vorticity.
    /// </summary>
    public Simulation WithRotation(double angle) =>
        Dimension == 2
            ? new(Settings with { Rotation = Require.Finite(angle) })
            : throw new InvalidOperationException(
                Text.Of(
                    $"WithRotation needs two dimensions, where one angle turns a velocity, but this simulation is {Dimension}-D."
                )
            );
}
