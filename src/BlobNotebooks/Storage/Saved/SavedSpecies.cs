namespace BlobNotebooks;

/// <summary>How a saved run's particles are shared among its species.</summary>
internal static class SavedSpecies
{
    /// <summary>The array with a row for each snapshot, and a count for each species.</summary>
    public const string Counts = "species_count";

    /// <summary>
    /// The array with the three estimated errors of each species in each snapshot.
    /// </summary>
    public const string Errors = "species_error";

    /// <summary>Those of the velocity, the positions and the density, with NaN for none.</summary>
    public static double[] ErrorsOf(Resolution resolution, int species) =>
        [
            .. Enumerable
                .Range(0, species)
                .Select(resolution.OfSpecies)
                .SelectMany(one => new[] { one.Velocity, one.Position, one.Density })
                .Select(error => error ?? double.NaN),
        ];

    public static double[] CountsOf(Particles particles) =>
        [.. particles.Parts!.Select(part => (double)part.Count)];

    /// <summary>The densities of all particles, with NaN for a species that has none.</summary>
    public static double[]? Densities(Particles particles)
    {
        if (particles.Parts is not { } parts || !parts.Any(part => part.HasDensity))
            return particles.Densities;
        return
        [
            .. parts.SelectMany(part =>
                part.Densities ?? Enumerable.Repeat(double.NaN, part.Count)
            ),
        ];
    }

    /// <summary>
    /// The particles as those of species with these counts; with no counts, as they are.
    /// </summary>
    public static Particles Divided(Particles particles, double[]? counts, string prefix)
    {
        if (counts is null)
            return SavedGrid.Checked(particles, prefix);
        int[] sizes = Array.ConvertAll(counts, n => NpzFile.Whole(n, least: 1, prefix + Counts));
        if (counts.Sum() != particles.Count)
            throw new FormatException($"its array {prefix}{Counts} has another count of particles");

        int end = 0;
        Particles Next(int count)
        {
            int first = end;
            end += count;
            Particles part = SavedGrid.Checked(particles.Slice(first..end), prefix);
            bool hasNoDensity = part.Densities?.All(double.IsNaN) == true;
            return hasNoDensity ? new(part.Coordinates, part.Masses) : part;
        }

        return Particles.Joined(Array.ConvertAll(sizes, Next));
    }
}
