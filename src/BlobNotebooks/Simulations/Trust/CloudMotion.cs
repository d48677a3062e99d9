namespace BlobNotebooks;

/// <summary>
/// The radius and the speed of a cloud or of one species, as root mean squares. Errors are held
/// against them.
/// </summary>
internal readonly record struct CloudMotion(double Radius, double Speed, bool IsWiderThanBlob)
{
    /// <summary>
    /// Whether a species stands for no density: it was given as particles with none, and does not
    /// diffuse.
    /// </summary>
    public static bool IsMeantAsPoints(Snapshot species) =>
        !species.Simulation.InitialParticles.HasDensity
        && SpeciesCells.DiffusionOf(species) is null;

    /// <summary>Of the whole cloud.</summary>
    public static CloudMotion Of(Snapshot snapshot)
    {
        // One particle, or a cloud pressed against a wall, can have radius 0, so δ is the least.
        bool mayBePoint = snapshot.Count == 1 || snapshot.Simulation.Settings.Domain is not null;
        var moments = new Moments(snapshot.Masses, snapshot.Dimension, snapshot.Box);
        double radius = moments.RootMeanSquare(
            moments.Arms(Points.Flatten(snapshot.UnwrappedPosition))
        );
        double delta = snapshot.Delta!.Value;
        return new(Math.Max(radius, mayBePoint ? delta : 0), snapshot.Residual, radius > delta);
    }

    /// <summary>
    /// Of each species. One that is no more than a point has the radius of the whole.
    /// </summary>
    public CloudMotion[] OfSpecies(Snapshot snapshot)
    {
        if (snapshot.SpeciesNames.Count == 0)
            return [this];
        CloudMotion whole = this;
        CloudMotion OfPart(Snapshot part)
        {
            CloudMotion own = Of(part);
            bool isPoint = part.Count == 1 || (IsMeantAsPoints(part) && !own.IsWiderThanBlob);
            return isPoint ? whole with { Speed = own.Speed } : own;
        }

        return [.. snapshot.Parts.Select(OfPart)];
    }
}
