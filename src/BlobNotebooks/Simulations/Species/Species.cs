using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace BlobNotebooks;

/// <summary>A species as it was declared: by a density, or by particles.</summary>
internal sealed record Species(string Name, InitialDensity? Density, Particles? Particles)
{
    private const int LongestName = 100;

    public static string CheckedName(
        string name,
        [CallerArgumentExpression(nameof(name))] string argument = ""
    )
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name, argument);
        if (name.Length > LongestName || name.Any(char.IsControl))
        {
            throw new ArgumentException(
                Text.Of($"A species' name has at most {LongestName} letters, ")
                    + "on one line, and no control characters.",
                argument
            );
        }

        return name;
    }
}

public sealed partial class Simulation
{
    private Simulation[]? parts;
    private IReadOnlyList<string>? speciesNames;

    /// <summary>The names of the species, in the order given; empty if there are none.</summary>
    public IReadOnlyList<string> SpeciesNames =>
        speciesNames ??= [.. Settings.Species.Select(species => species.Name)];

    /// <summary>The simulation of all species, if this one stands for one of them.</summary>
    internal Simulation? Whole { get; private init; }

    /// <summary>
    /// Each species as a simulation with its own particles; with no species, this one.
    /// </summary>
    internal Simulation[] Parts =>
        parts ??= InitialParticles.Parts is { } particles ? [.. particles.Select(PartFor)] : [this];

    /// <summary>The part that the tracers move with.</summary>
    internal Simulation FollowedPart =>
        Parts.Length == 1
            ? Parts[0]
            : Parts.First(part => part.Settings.Followed == Settings.Followed);

    /// <summary>
    /// Adds a species with a density, which is sampled on the grid of <see cref="WithSpacing"/>.
    /// The particles of the species follow each other in the order given. A later call with the
    /// same name replaces an earlier one.
    /// </summary>
    public Simulation WithSpecies(string name, InitialDensity density)
    {
        ArgumentNullException.ThrowIfNull(density);
        return With(new(Species.CheckedName(name), density.In(Dimension, nameof(density)), null));
    }

    /// <summary>Adds a species with given particles.</summary>
    public Simulation WithSpecies(string name, Particles particles)
    {
        ArgumentNullException.ThrowIfNull(particles);
        return With(
            new(Species.CheckedName(name), null, particles.In(Dimension, nameof(particles)))
        );
    }

    /// <summary>
    /// Adds massless points that move as a species does. All tracers are of one species.
    /// </summary>
    public Simulation WithTracers(
        string species,
        IEnumerable<double> x,
        IEnumerable<double>? y = null,
        IEnumerable<double>? z = null
    ) => Following(species).WithTracers(x, y, z);

    internal Simulation Following(string species) =>
        new(Settings with { Followed = Species.CheckedName(species) });

    /// <summary>The particles of each of <see cref="Parts"/>, from a state or a rate.</summary>
    internal IEnumerable<ParticleState> Split(ParticleState state) =>
        InitialParticles.Parts is null ? [state] : Model.Species!.Ranges.Select(state.Part);

    private Simulation With(Species added)
    {
        ImmutableArray<Species> all = Settings.Species;
        Species? earlier = all.FirstOrDefault(species => species.Name == added.Name);
        return new(
            Settings with
            {
                Species = earlier is null ? all.Add(added) : all.Replace(earlier, added),
            }
        );
    }

    private Simulation PartFor(Particles own, int index)
    {
        string name = Settings.Species[index].Name;
        return new(
            Settings with
            {
                Followed = name,
            },
            own,
            name == Settings.Followed ? TracerDensities : null,
            model
        )
        {
            Whole = this,
            Generation = Generation is null
                ? null
                : Generation with
                {
                    Origin = Origin.Parts[index],
                },
        };
    }
}
