namespace BlobNotebooks;

/// <summary>
/// Names that belong to no species, and settings whose meaning species leave open.
/// </summary>
internal static class SpeciesFaults
{
    public static string? First(Settings settings)
    {
        string[] names = [.. settings.Species.Select(species => species.Name)];
        if (NamesUsed(settings).Except(names).FirstOrDefault() is { } unknown)
            return SpeciesLayout.Unknown(unknown, names);
        if (names.Length == 0)
            return null;

        if (settings.Density is not null || settings.Particles is not null)
        {
            return "With species, all initial data belong to one of them: use WithSpecies in place "
                + "of WithInitialDensity or WithParticles.";
        }

        if (settings.Kernel is not null && !settings.Pairs.IsEmpty)
        {
            return "WithKernel(kernel) is for all pairs of species, and WithKernel(moved, source, "
                + "kernel) for one. Use one form or the other.";
        }

        return settings.Diffusion is null
            ? null
            : "With species, say which one diffuses: WithDiffusion(species, exponent). Each then "
                + "feels its own density.";
    }

    private static IEnumerable<string> NamesUsed(Settings settings) =>
        [
            .. settings.Pairs.SelectMany(pair => new[] { pair.Moved, pair.Source }),
            .. settings.Terms.OfType<SpeciesTerm>().Select(term => term.Species),
            .. settings.Followed is { } followed ? new[] { followed } : [],
        ];
}
