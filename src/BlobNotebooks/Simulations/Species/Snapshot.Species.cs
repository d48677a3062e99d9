namespace BlobNotebooks;

public sealed partial class Snapshot
{
    private IReadOnlyList<string>? ownName;

    /// <summary>
    /// The names of the species in it, in the order of their particles; empty if there are none.
    /// </summary>
    public IReadOnlyList<string> SpeciesNames =>
        Whole is null ? Simulation.SpeciesNames : ownName ??= [Simulation.Settings.Followed!];

    /// <summary>The snapshot of all species, if this one is of one.</summary>
    internal Snapshot? Whole { get; private init; }

    /// <summary>Each species alone; with no species, this snapshot.</summary>
    internal IEnumerable<Snapshot> Parts =>
        SpeciesNames.Count == 0 ? [this] : SpeciesNames.Select(Species);

    /// <summary>Which particles are those of each of <see cref="Parts"/>.</summary>
    internal Range[] PartRanges =>
        Whole is null && Simulation.Model.Species is { } layout ? layout.Ranges : [Range.All];

    /// <summary>The species of the tracers; with no species, this snapshot.</summary>
    internal Snapshot Followed =>
        SpeciesNames.Count == 0 ? this : Species(Simulation.Settings.Followed ?? SpeciesNames[0]);

    /// <summary>
    /// One species alone, with the tracers if they are its own. <see cref="FieldAt"/> is then the
    /// velocity that it feels from all. The estimate of the error is its own.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// There is no such species; the message has the nearest.
    /// </exception>
    public Snapshot Species(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        int index = SpeciesNames.ToList().IndexOf(name);
        if (index < 0)
            throw new ArgumentException(SpeciesLayout.Unknown(name, SpeciesNames), nameof(name));
        if (Whole is not null)
            return this;

        Simulation part = Simulation.Parts[index];
        Particles start = part.InitialParticles;
        int first = Simulation.Parts.Take(index).Sum(earlier => earlier.InitialParticles.Count);
        Quantities own = Values.Select([.. Enumerable.Range(first, start.Count)]);

        // The whole has no density if any one species lacks it.
        if (
            own is { Density: null, LogCompression: { } compression }
            && start.Densities is { } initial
        )
        {
            own = own with
            {
                Density = SnapshotMaker.Compressed(initial, Column.SpanOf(compression)),
            };
        }

        Quantities tracers =
            name == Simulation.Settings.Followed ? Tracers.Values : Tracers.Values.Select([]);
        return new(part, Time, start.Masses, own, tracers)
        {
            Whole = this,
            Resolution = Resolution.OfSpecies(index),
        };
    }

    // Each particle's species, as its place in the list of names.
    private IEnumerable<(string, IReadOnlyList<double>)> SpeciesColumn()
    {
        if (Simulation.InitialParticles.Parts is { } parts)
        {
            yield return (
                "species",
                [.. parts.SelectMany((part, k) => Enumerable.Repeat<double>(k, part.Count))]
            );
        }
    }
}
