namespace BlobNotebooks;

/// <summary>A potential or a diffusion that sees one species alone, and moves only that.</summary>
internal sealed class SpeciesTerm(string species, VelocityTerm inner) : VelocityTerm
{
    public static TermKind Kind { get; } = new(typeof(SpeciesTerm));

    public string Species => species;

    public VelocityTerm Inner => inner;

    public override string Name => inner.Name;

    public override bool HasDivergence => inner.HasDivergence;

    public override bool HasEnergy => inner.HasEnergy;

    internal override string? CustomFunction => inner.CustomFunction;

    internal override bool FeelsMass => inner.FeelsMass;

    internal override string Slot =>
        $"{(inner is Diffusion ? "diffusion" : "potential")} of {species}";

    public override void AddTo(VelocitySum velocity, ParticleCloud cloud)
    {
        Work work = WorkIn(cloud);
        work.Sum.Begin(work.Part.Rate, isOnlyForTracers: false);
        work.Sum.NotFiniteAt = null;
        inner.AddTo(work.Sum, work.Cloud);
        work.Part.AddRateTo(velocity.Rate);
        if (work.Sum.NotFiniteAt is { } i)
        {
            SpeciesLayout layout = cloud.Model.Species!;
            int first = layout.Ranges[layout.IndexOf(species)].Start.Value;
            int particles = work.Cloud.ParticleCount;
            velocity.NotFiniteAt = i < particles ? first + i : cloud.ParticleCount + i - particles;
        }
    }

    public override double Energy(ParticleCloud cloud) => inner.Energy(WorkIn(cloud).Cloud);

    internal override string? WhyNoDivergence(Model model) => inner.WhyNoDivergence(model);

    internal override string? Refusal(Settings settings) => inner.Refusal(settings);

    internal override IEnumerable<(string Name, string Value)> Lines(Settings settings) =>
        inner
            .Lines(settings)
            .Select(line => ($"{line.Name} of {Text.Quoted(species)}", line.Value));

    private Work WorkIn(ParticleCloud cloud)
    {
        Work work = cloud.Sums.WorkSpace(this, () =>
        {
            SpeciesLayout layout = cloud.Model.Species!;
            int[] own = [layout.IndexOf(species)];
            var alone = new ParticleCloud(cloud.Sums);
            return new Work(new(layout, own, own), alone, new(alone));
        });
        work.Part.Gather(cloud.State);
        work.Cloud.MoveTo(cloud.Time, work.Part.State);
        return work;
    }

    private sealed record Work(SubCloud Part, ParticleCloud Cloud, VelocitySum Sum);
}

public sealed partial class Simulation
{
    /// <summary>
    /// Adds coefficient · Δρ^exponent to the equation of one species, with ρ its own density.
    /// </summary>
    /// <remarks>
    /// It replaces an earlier diffusion of that species. If any species diffuses, the density of
    /// each is the sum of its Gaussians.
    /// </remarks>
    public Simulation WithDiffusion(string species, double exponent, double coefficient = 1) =>
        For(species, Bare.WithDiffusion(exponent, coefficient));

    /// <summary>
    /// Adds the drift −∇V to one species, for a kernel about a point; by default, the origin.
    /// </summary>
    /// <remarks>
    /// It replaces an earlier potential of that species, and adds to one for all.
    /// </remarks>
    public Simulation WithExternalPotential(
        string species,
        InteractionKernel potential,
        params double[] centre
    ) => For(species, Bare.WithExternalPotential(potential, centre));

    /// <summary>
    /// Adds the drift −∇V to one species, for any smooth function of the point's coordinates.
    /// </summary>
    /// <remarks>
    /// It replaces an earlier potential of that species, and adds to one for all.
    /// </remarks>
    /// <param name="species">The species that feels it.</param>
    /// <param name="value">V.</param>
    /// <param name="gradient">∇V, which is checked against V at a few points of the cloud.</param>
    /// <param name="laplacian">
    /// ΔV, for the density. By default it comes from differences of the gradient.
    /// </param>
    /// <param name="name">What displays and saved runs call it.</param>
    public Simulation WithExternalPotential(
        string species,
        Func<double[], double> value,
        Func<double[], double[]> gradient,
        Func<double[], double>? laplacian = null,
        string name = "potential"
    ) => For(species, Bare.WithExternalPotential(value, gradient, laplacian, name));

    internal Simulation Bare => InDimension(Dimension);

    /// <summary>Gives one species the terms of another simulation.</summary>
    internal Simulation For(string species, Simulation holder)
    {
        Species.CheckedName(species);
        return holder.Settings.Terms.Aggregate(this, (simulation, term) =>
            simulation.WithTerm(new SpeciesTerm(species, term))
        );
    }
}
