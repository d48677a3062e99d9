namespace BlobNotebooks;

/// <summary>The paper's term, −∇K_δ ∗ ρ, turned by the simulation's rotation.</summary>
internal sealed class InteractionTerm(InteractionKernel kernel) : VelocityTerm
{
    public static TermKind Kind { get; } =
        new(
            typeof(InteractionTerm),
            new("kernel", s => s.Kernel?.Expression, (s, value) => s.WithKernel(value.Kernel())),
            new("rotation", s => s.Rotation == 0 ? null : s.Rotation, ApplyRotation)
        );

    public InteractionKernel Kernel => kernel;

    public override string Name => kernel.Expression;

    public override bool HasDivergence => true;

    public override bool HasEnergy => true;

    internal override string? CustomFunction => kernel.IsCustom ? $"The kernel {Name}" : null;

    public override void AddTo(VelocitySum velocity, ParticleCloud cloud) =>
        velocity.AddInteraction(kernel, rotation: cloud.Model.Settings.Rotation);

    public override double Energy(ParticleCloud cloud) => cloud.EnergyOf(kernel);

    internal override string? WhyNoDivergence(Model model) => model.Interaction!.WhyNoDivergence;

    internal override string? Refusal(Settings settings) => RefusalOfRotation(settings);

    public static string? RefusalOfRotation(Settings settings)
    {
        bool hasRealEigenvalues = settings.Turn.Sine == 0;
        if (hasRealEigenvalues || settings.Stepper.Kind != StepperKind.Stabilised)
            return null;
        return "The stabilised stepper needs real eigenvalues, "
            + "which a rotated velocity does not have: "
            + "use Steppers.Auto().";
    }

    internal override IEnumerable<(string Name, string Value)> Lines(Settings settings) =>
        [("kernel", Name)];

    private static Simulation ApplyRotation(Simulation simulation, ISettingValue value) =>
        simulation.Dimension == 2
            ? simulation.WithRotation(value.Number())
            : throw new FormatException("a rotation needs two dimensions");
}

public sealed partial class Simulation
{
    /// <summary>Sets the interaction kernel K. With species, it is that of every pair.</summary>
    /// <remarks>It replaces an earlier kernel. For two, give their sum, with <c>+</c>.</remarks>
    public Simulation WithKernel(InteractionKernel kernel)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        kernel.RequireIntegrable(Dimension);
        return WithTerm(new InteractionTerm(kernel));
    }

    /// <summary>
    /// Turns the interaction's velocity anticlockwise by an angle in radians, in the plane. With
    /// the Newtonian kernel, −π/2 gives the vortex blob method for Euler's equations, with the
    /// density as the vorticity.
    /// </summary>
    public Simulation WithRotation(double angle)
    {
        if (Dimension == 2)
            return new(Settings with { Rotation = Require.Finite(angle) });
        throw new InvalidOperationException(
            "WithRotation needs two dimensions, where one angle turns a velocity, "
                + Text.Of($"but this simulation is {Dimension}-D.")
        );
    }
}
