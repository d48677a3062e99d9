namespace BlobNotebooks;

/// <summary>A potential V that adds −∇V to the velocity and Σ m V to the energy.</summary>
/// <param name="expression">The calls that make it, as in a run file.</param>
internal abstract class ExternalPotential(string expression) : VelocityTerm
{
    public static TermKind Kind { get; } =
        new(
            typeof(ExternalPotential),
            new(
                "potential",
                s => s.Potential?.Expression,
                (s, value) => s.WithExternalPotential(value.Kernel())
            ),
            new("potentialCentre", s => (s.Potential as RadialPotential)?.OffCentre, ApplyCentre)
        );

    public string Expression => expression;

    public override string Name => expression;

    public override bool HasDivergence => true;

    public override bool HasEnergy => true;

    internal override bool FeelsMass => false;

    internal override IEnumerable<(string Name, string Value)> Lines(Settings settings) =>
        [("potential", expression)];

    private static Simulation ApplyCentre(Simulation simulation, ISettingValue value)
    {
        if (simulation.Settings.Potential is not RadialPotential radial)
            throw new FormatException("a centre needs a potential");
        return simulation.WithExternalPotential(radial.Kernel, value.Numbers());
    }
}
