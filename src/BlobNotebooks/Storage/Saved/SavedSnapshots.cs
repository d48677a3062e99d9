using System.IO.Compression;

namespace BlobNotebooks;

/// <summary>Reads what <see cref="SnapshotArrays"/> wrote.</summary>
internal sealed class SavedSnapshots
{
    private readonly ZipArchive archive;
    private readonly string prefix;
    private readonly int rows;
    private readonly SavedLayout layout;
    private readonly int[] counts;

    public SavedSnapshots(ZipArchive archive, string prefix, int rows, SavedLayout layout)
    {
        this.archive = archive;
        this.prefix = prefix;
        this.rows = rows;
        this.layout = layout;
        counts = layout.IsRemeshed
            ? [.. Each("count").Select(count => NpzFile.Whole(count, least: 1, prefix + "count"))]
            : [.. Enumerable.Repeat(layout.ParticleCount, rows)];
        SpeciesCounts =
            layout.SpeciesCount == 0
                ? null
                : archive.RequiredArray(prefix + SavedSpecies.Counts, rows, layout.SpeciesCount);
        Particles = ReadQuantities("", counts, layout.WhyUndefined);
        Tracers = ReadQuantities(
            SnapshotArrays.TracerPrefix,
            [.. counts.Select(_ => layout.TracerCount)],
            layout.WhyUndefinedForTracers
        );
        Masses = layout.IsRemeshed
            ?
            [
                .. archive
                    .RequiredArray(prefix + "mass", rows, counts.Max())
                    .Zip(counts, (row, count) => NpzFile.Finite(row[..count], prefix + "mass")),
            ]
            : null;
    }

    public Quantities[] Particles { get; }

    public Quantities[] Tracers { get; }

    /// <summary>Null unless each snapshot has its own.</summary>
    public double[][]? Masses { get; }

    /// <summary>Null if there are no species.</summary>
    public double[][]? SpeciesCounts { get; }

    /// <param name="simulation">The run's.</param>
    /// <param name="times">One for each snapshot.</param>
    /// <param name="energies">Likewise, with null where none was saved.</param>
    /// <param name="ledger">It says why there is no estimate, where there is none.</param>
    public Snapshot[] ToSnapshots(
        Simulation simulation,
        double[] times,
        double?[] energies,
        ErrorLedger ledger
    )
    {
        Simulation[] owners = Owners(simulation);
        Resolution[] resolutions = Resolutions(ledger);
        var snapshots = new Snapshot[rows];
        for (int k = 0; k < rows; k++)
        {
            double[] masses = owners[k].InitialParticles.Masses;
            snapshots[k] = new(owners[k], times[k], masses, Particles[k], Tracers[k], energies[k])
            {
                Resolution = resolutions[k],
            };
        }

        return snapshots;
    }

    // Where remeshed particles started is not saved, and a snapshot needs only their masses, h and
    // δ.
    private Simulation[] Owners(Simulation simulation)
    {
        Simulation[] owners = [.. Enumerable.Repeat(simulation, rows)];
        if (Masses is null)
            return owners;
        double[] spacings = Each("spacing");
        foreach ((int k, double remeshings) in Each("remeshings").Index())
        {
            int number = NpzFile.Whole(remeshings, least: 0, prefix + "remeshings");
            if (number == 0 && counts[k] != layout.ParticleCount)
                throw new FormatException($"its array {prefix}count has a wrong first count");
            if (number == 0)
                continue;
            var particles = new Particles(Points.Flatten(Particles[k].Position), Masses[k]);
            owners[k] = simulation.Remeshed(
                SavedSpecies.Divided(particles, SpeciesCounts?[k], prefix),
                Require.Positive(spacings[k], $"its {prefix}spacing"),
                number,
                spacings[k]
            );
        }

        return owners;
    }

    private Resolution[] Resolutions(ErrorLedger ledger)
    {
        var none = new Resolution(ledger.WhyNoEstimate ?? "none was saved");
        if (!layout.HasEstimates)
            return [.. Enumerable.Repeat(none, rows)];

        // NaN stands for no estimate.
        Resolution Of(params double[] errors) =>
            double.IsNaN(errors[0])
                ? none
                : new(errors[0], errors[1], double.IsNaN(errors[2]) ? null : errors[2]);
        if (layout.HasSpeciesEstimates)
        {
            Resolution OfAll(double[] row) =>
                double.IsNaN(row[0]) ? none : new([.. row.Chunk(3).Select(Of)]);
            string name = prefix + SavedSpecies.Errors;
            return [.. archive.RequiredArray(name, rows, layout.SpeciesCount, 3).Select(OfAll)];
        }

        return
        [
            .. Each("velocity_error")
                .Zip(Each("position_error"), Each("density_error"))
                .Select(errors => Of(errors.First, errors.Second, errors.Third)),
        ];
    }

    private double[] Each(string name) => archive.RequiredArray(prefix + name, rows)[0];

    private Quantities[] ReadQuantities(string kind, int[] lengths, string? whyUndefined)
    {
        int d = layout.Dimension;
        int longest = lengths.Max();
        double[][] positions = archive.RequiredArray(prefix + kind + "position", rows, longest, d);
        double[][] velocities = archive.RequiredArray(prefix + kind + "velocity", rows, longest, d);
        double[][]? divergences = archive.ReadArray(prefix + kind + "divergence", rows, longest);
        double[][]? densities = archive.ReadArray(prefix + kind + "density", rows, longest);
        double[][]? compressions = archive.ReadArray(
            prefix + kind + "log_compression",
            rows,
            longest
        );

        Column? Scalars(double[][]? all, int k) => all is null ? null : new(all[k], 0, lengths[k]);
        for (int k = 0; k < rows; k++)
            NpzFile.Finite(positions[k].Take(d * lengths[k]), prefix + kind + "position");

        Quantities Row(int k) =>
            new(Axes(positions[k], lengths[k]))
            {
                Velocity = Axes(velocities[k], lengths[k]),
                Divergence = Scalars(divergences, k),
                Density = Scalars(densities, k),
                LogCompression = Scalars(compressions, k),
                WhyUndefined = whyUndefined,
            };
        return [.. Enumerable.Range(0, rows).Select(Row)];
    }

    private IReadOnlyList<IReadOnlyList<double>> Axes(double[] row, int count)
    {
        int d = layout.Dimension;
        Column Axis(int axis) =>
            new([.. Enumerable.Range(0, count).Select(i => row[i * d + axis])]);
        return [.. Enumerable.Range(0, d).Select(Axis)];
    }
}

/// <summary>What a saved run's header says of its arrays.</summary>
internal sealed record SavedLayout(int Dimension, int ParticleCount, int TracerCount)
{
    public int SpeciesCount { get; init; }

    public bool IsRemeshed { get; init; }

    public bool HasEstimates { get; init; }

    public bool HasSpeciesEstimates { get; init; }

    public string? WhyUndefined { get; init; }

    public string? WhyUndefinedForTracers { get; init; }
}
