namespace BlobNotebooks;

/// <summary>
/// Which points are of which species. Their particles follow each other, and then come the tracers.
/// </summary>
internal sealed class SpeciesLayout
{
    private readonly int[] ends;
    private readonly bool moveAlike;

    public SpeciesLayout(Settings settings, Particles[] parts)
        : this(settings, Array.ConvertAll(parts, part => part.Count)) { }

    public SpeciesLayout(Settings settings, int[] counts)
    {
        Names = [.. settings.Species.Select(species => species.Name)];
        int end = 0;
        ends = Array.ConvertAll(counts, count => end += count);
        Ranges = [.. counts.Select((count, k) => (ends[k] - count)..ends[k])];
        moveAlike =
            Names.Length == 1 || !settings.Terms.Any(term => term is PairKernels or SpeciesTerm);
        Followed = settings.Followed is { } name ? IndexOf(name) : null;
    }

    public string[] Names { get; }

    public Range[] Ranges { get; }

    /// <summary>Whether the built-in terms give all species one velocity.</summary>
    public bool MoveAlike => moveAlike;

    /// <summary>The species of the tracers, if one was named.</summary>
    public int? Followed { get; }

    public static string Unknown(string name, IReadOnlyCollection<string> names) =>
        names.Count == 0
            ? $"{Text.Quoted(Spelling.Excerpt(name))} is no known species: the simulation has "
                + "none. Call WithSpecies."
            : Spelling.Unknown("species", name, names) + ".";

    public int IndexOf(string name) =>
        Array.IndexOf(Names, name) is >= 0 and var index
            ? index
            : throw new ArgumentException(Unknown(name, Names), nameof(name));

    /// <summary>The species of point i.</summary>
    public int Of(int i)
    {
        int species = 0;
        while (species < ends.Length && i >= ends[species])
            species++;
        return species < ends.Length ? species : Followed ?? 0;
    }

    /// <summary>Refuses points of which it cannot be told how they move.</summary>
    public void RequireFits(ParticleState state)
    {
        if (state.ParticleCount != ends[^1])
        {
            throw new ArgumentException(
                $"There are {Text.Count(state.ParticleCount)} particles, but the species have "
                    + $"{Text.Count(ends[^1])}. "
                    + "Give as many of each species as the simulation has, in its order."
            );
        }

        if (state.TracerCount > 0 && Followed is null)
            RequireOneVelocity();
    }

    public void RequireOneVelocity()
    {
        if (!moveAlike)
        {
            throw new InvalidOperationException(
                "Each species has a velocity of its own, so a point with no mass must belong to "
                    + "one: use WithTracers(species, …), or Species(name) of a snapshot."
            );
        }
    }
}
