using System.IO.Compression;
using System.Text.Json.Nodes;

namespace BlobNotebooks;

/// <summary>
/// What a remeshed run needs to go on: the grid that its present particles started on.
/// </summary>
internal static class SavedGrid
{
    public const string Key = "resumeGrid";

    private static readonly string[] Keys =
    [
        "particles",
        "remeshings",
        "spacing",
        "followingSpacing",
    ];

    public static JsonObject? Header(Simulation? remeshed) =>
        remeshed is null
            ? null
            : new()
            {
                ["particles"] = remeshed.InitialParticles.Count,
                ["remeshings"] = remeshed.Generation!.Number,
                ["spacing"] = remeshed.Spacing,
                ["followingSpacing"] = remeshed.Generation.FollowingSpacing,
            };

    public static void Write(ZipArchive archive, Solution solution)
    {
        if (solution.Simulation.Settings.Remeshing is null)
            return;
        WriteIndices(archive, "initial_index", solution.Simulation.InitialParticles);
        if (solution.Bookmark.Remeshed?.InitialParticles is not { } particles)
            return;
        WriteIndices(archive, "resume_index", particles);
        archive.WriteFlat("resume_start", particles.Coordinates);
        archive.WriteFlat("resume_mass", particles.Masses);
        archive.WriteFlat("resume_density", particles.Densities);
        if (particles.Parts is not null)
            archive.WriteFlat("resume_" + SavedSpecies.Counts, SavedSpecies.CountsOf(particles));
    }

    public static GridIndex[] ReadIndices(ZipArchive archive, string name, int count, int d)
    {
        // The grid of a cloud whose coordinates keep any digits has smaller indices.
        const double LargestIndex = 1e15;

        double[] flat = archive.RequiredArray(name, d * count)[0];
        long At(int axis, int i) => axis < d ? (long)flat[axis * count + i] : 0;
        GridIndex[] indices =
        [
            .. Enumerable.Range(0, count).Select(i => new GridIndex(At(0, i), At(1, i), At(2, i))),
        ];
        bool areWhole = flat.All(index =>
            double.IsInteger(index) && Math.Abs(index) < LargestIndex
        );
        return areWhole ? indices : throw new FormatException($"its array {name} is no grid");
    }

    /// <summary>The particles of one species, once their grid is known to be in order.</summary>
    public static Particles Checked(Particles particles, string prefix)
    {
        GridIndex[] indices = particles.Indices ?? [];
        bool areSorted = indices
            .Zip(indices.Skip(1))
            .All(pair => pair.First.CompareTo(pair.Second) < 0);
        string name = prefix == "" ? "initial_index" : prefix + "index";
        return areSorted ? particles : throw new FormatException($"its array {name} is no grid");
    }

    public static Simulation Read(ZipArchive archive, JsonNode header, Simulation origin)
    {
        if (origin.Settings.Remeshing is null)
            throw new FormatException("the settings have no remeshing");
        var fields = new JsonFields(header, "the grid", Keys);
        int count = Require.AtLeast(fields.Required("particles", fields.Whole), 1, "particles");
        int d = origin.Dimension;
        var particles = new Particles(
            archive.FiniteArray("resume_start", d * count),
            archive.FiniteArray("resume_mass", count),
            archive.FiniteArray("resume_density", count),
            ReadIndices(archive, "resume_index", count, d)
        );
        int species = origin.Settings.Species.Length;
        double[]? counts =
            species == 0
                ? null
                : archive.RequiredArray("resume_" + SavedSpecies.Counts, species)[0];
        return origin.Remeshed(
            SavedSpecies.Divided(particles, counts, "resume_"),
            Require.Positive(fields.Required("spacing", fields.Number), "spacing"),
            Require.AtLeast(fields.Required("remeshings", fields.Whole), 1, "remeshings"),
            Require.Positive(fields.Required("followingSpacing", fields.Number), "followingSpacing")
        );
    }

    private static void WriteIndices(ZipArchive archive, string name, Particles particles) =>
        archive.WriteFlat(
            name,
            Lattice.Positions(
                particles.Indices ?? [.. particles.Parts!.SelectMany(part => part.Indices!)],
                particles.Dimension,
                spacing: 1,
                offset: 0
            )
        );
}
