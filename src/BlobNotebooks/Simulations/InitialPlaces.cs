namespace BlobNotebooks;

/// <summary>The particles at t = 0: those given, or the samples of a density.</summary>
internal static class InitialPlaces
{
    public static Particles Of(Settings settings) => PeriodicTwins.Join(Placed(settings), settings);

    private static Particles Placed(Settings settings)
    {
        if (settings.Jitter.Fraction > 0 && !settings.HasGrid)
        {
            throw new InvalidOperationException(
                "WithJitter moves the points of a grid, and particles given directly have none."
            );
        }

        if (settings.Species.IsEmpty)
            return Place(settings.Density, settings.Particles, settings, "Particle", seed: 0);
        if (SpeciesFaults.First(settings) is { } fault)
            throw new InvalidOperationException(fault);

        Particles PlaceSpecies(Species species, int k) =>
            Place(
                species.Density,
                species.Particles,
                settings,
                $"Of {Text.Quoted(species.Name)}, particle",
                seed: k
            );
        return Particles.Joined([.. settings.Species.Select(PlaceSpecies)]);
    }

    // Each species is jittered with a seed of its own.
    private static Particles Place(
        InitialDensity? density,
        Particles? given,
        Settings settings,
        string what,
        int seed
    )
    {
        int d = settings.Dimension;
        if (given is not null && settings.Walls is { } walls)
            DomainFaults.RequireInside(walls, given.Coordinates, d, what);

        Particles particles = given ?? Sample(density, settings);
        if (given is null && settings.Jitter.Fraction > 0)
        {
            double distance = settings.Jitter.Fraction * settings.GridSpacing!.Value;
            particles = Lattice.Jitter(particles, distance, settings.Jitter.Seed + seed);
        }

        // A grid in a periodic box stays a grid, whatever its offset.
        bool staysPut = settings.Domain is null || (given is null && settings.Box is not null);
        if (!staysPut)
            return particles.At(settings.Domain!.Placed(particles.Coordinates, d));
        return particles.Parts is null ? particles : particles.At(particles.Coordinates);
    }

    private static Particles Sample(InitialDensity? density, Settings settings)
    {
        static InvalidOperationException Refusal(string message) => new(message);
        if (density is null)
            throw Refusal("There are no particles: call WithInitialDensity or WithParticles.");
        if (settings.Spacing is not { } spacing)
            throw Refusal("The initial density needs a grid spacing: call WithSpacing.");
        if (density.IsAbsent)
        {
            throw Refusal(
                $"{density} was yours, and a saved solution holds only its name: "
                    + "give it again with WithInitialDensity."
            );
        }

        return settings.Domain is { } domain
            ? new DomainGrid(domain, settings.Dimension, spacing, settings.Offset).Sample(density)
            : Lattice.Sample(density, settings.Dimension, spacing, settings.Offset);
    }
}
