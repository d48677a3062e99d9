using System.Collections.Immutable;

namespace BlobNotebooks;

/// <summary>The species that is moved gets the velocity −∇K ∗ ρ of the source.</summary>
internal sealed record PairKernel(string Moved, string Source, InteractionKernel Kernel);

/// <summary>
/// A kernel for each of some ordered pairs of species. Pairs with one kernel share one sum where
/// they can.
/// </summary>
internal sealed class PairKernels(
    ImmutableSortedDictionary<(string Moved, string Source), PairKernel> byNames
) : VelocityTerm
{
    // S species may have S² pairs, so adding one must not copy the others.
    private readonly Lazy<ImmutableArray<PairKernel>> listed = new(() => [.. byNames.Values]);

    public static TermKind Kind { get; } = new(typeof(PairKernels));

    public static PairKernels None { get; } =
        new(
            ImmutableSortedDictionary.Create<(string, string), PairKernel>(
                Comparer<(string, string)>.Create(CompareNames)
            )
        );

    /// <summary>In the order of their names.</summary>
    public ImmutableArray<PairKernel> Pairs => listed.Value;

    public override string Name =>
        string.Join(", ", Pairs.Select(pair => pair.Kernel.Expression).Distinct());

    public override bool HasDivergence => true;

    public override bool HasEnergy => WithoutMatch is null;

    internal override string? CustomFunction =>
        Pairs.FirstOrDefault(pair => pair.Kernel.IsCustom) is { } custom
            ? $"The kernel {custom.Kernel}"
            : null;

    internal override string WhyNoEnergy =>
        $"the kernels are not symmetric, as {Text.Quoted(WithoutMatch!.Source)} does not feel "
        + $"{Text.Quoted(WithoutMatch.Moved)} by {WithoutMatch.Kernel} in return";

    private PairKernel? WithoutMatch =>
        Pairs.FirstOrDefault(pair =>
            Between(pair.Source, pair.Moved)?.IsSameAs(pair.Kernel) != true
        );

    public InteractionKernel? Between(string moved, string source) =>
        byNames.GetValueOrDefault((moved, source))?.Kernel;

    public PairKernels With(PairKernel pair) =>
        new(byNames.SetItem((pair.Moved, pair.Source), pair));

    public override void AddTo(VelocitySum velocity, ParticleCloud cloud)
    {
        foreach ((Interaction interaction, SubCloud part) in GroupsIn(cloud))
        {
            part.Gather(cloud.State);
            bool isForOthersOnly = part.MovesOthersOnly || velocity.IsForTracersOnly;
            cloud.Sums.Interact(
                interaction,
                part.State,
                part.Rate,
                strength: 1,
                isForOthersOnly,
                part
            );
            part.AddRateTo(velocity.Rate);
        }
    }

    // ½ Σᵢⱼ mᵢ mⱼ K(xᵢ − xⱼ), with the kernel of each pair.
    public override double Energy(ParticleCloud cloud)
    {
        var potentials = new double[cloud.Count];
        foreach ((Interaction interaction, SubCloud part) in GroupsIn(cloud))
        {
            part.Gather(cloud.State);
            part.AddTo(potentials, cloud.Sums.Potentials(interaction, part.State, part));
        }

        return cloud.State.SumByMass(i => potentials[i] / 2);
    }

    internal override string? WhyNoDivergence(Model model) =>
        model
            .Interactions.Select(interaction => interaction.WhyNoDivergence)
            .FirstOrDefault(why => why is not null);

    internal override string? Refusal(Settings settings)
    {
        if (settings.Stepper.Kind == StepperKind.Stabilised && !HasEnergy)
        {
            return $"The stabilised stepper needs real eigenvalues, and {WhyNoEnergy}: use "
                + "Steppers.Auto().";
        }

        return InteractionTerm.RefusalOfRotation(settings);
    }

    internal override IEnumerable<(string Name, string Value)> Lines(Settings settings) =>
        Pairs.Select(pair =>
            (
                $"kernel on {Text.Quoted(pair.Moved)} from {Text.Quoted(pair.Source)}",
                pair.Kernel.Expression
            )
        );

    private static int CompareNames(
        (string Moved, string Source) a,
        (string Moved, string Source) b
    ) =>
        a.Moved == b.Moved
            ? string.CompareOrdinal(a.Source, b.Source)
            : string.CompareOrdinal(a.Moved, b.Moved);

    private (Interaction, SubCloud)[] GroupsIn(ParticleCloud cloud) =>
        cloud.Sums.WorkSpace(this, () => Groups(cloud.Model));

    // The species that feel the same sources by the same kernel are moved by one sum.
    private (Interaction, SubCloud)[] Groups(Model model)
    {
        SpeciesLayout layout = model.Species!;
        var felt =
            from pair in Pairs
            let interaction = model.InteractionOf(pair.Kernel, model.Settings.Rotation)
            group layout.IndexOf(pair.Source) by (
                Interaction: interaction,
                Moved: layout.IndexOf(pair.Moved)
            ) into sources
            select (sources.Key.Interaction, sources.Key.Moved, Sources: sources.Order().ToArray());
        return
        [
            .. from one in felt
            group one by (one.Interaction, string.Join(' ', one.Sources)) into alike
            let moved = alike.Select(one => one.Moved).Order().ToArray()
            select (alike.Key.Interaction, new SubCloud(layout, alike.First().Sources, moved)),
        ];
    }
}

public sealed partial class Simulation
{
    /// <summary>
    /// Gives one species the velocity −∇K ∗ ρ of another, or of itself. Pairs that are not named do
    /// not interact. There is an energy if each pair has the same kernel both ways.
    /// </summary>
    /// <param name="moved">The species that gets the velocity.</param>
    /// <param name="source">The species whose density it feels.</param>
    /// <param name="kernel">K.</param>
    public Simulation WithKernel(string moved, string source, InteractionKernel kernel)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        kernel.RequireIntegrable(Dimension);
        var added = new PairKernel(Species.CheckedName(moved), Species.CheckedName(source), kernel);
        if (Settings.Terms.OfType<PairKernels>().FirstOrDefault() is not { } earlier)
            return WithTerm(PairKernels.None.With(added));
        ImmutableArray<VelocityTerm> terms = Settings.Terms.Replace(earlier, earlier.With(added));
        return new(Settings with { Terms = terms }, isGridChecked: true);
    }
}
