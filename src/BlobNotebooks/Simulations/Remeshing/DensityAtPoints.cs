namespace BlobNotebooks;

/// <summary>
/// The density of a remeshed run at points in space, which is how a study compares it.
/// </summary>
internal static class DensityAtPoints
{
    /// <summary>For a snapshot of a run that has not been saved, and points as [axis][i].</summary>
    public static IReadOnlyList<double> Of(
        Snapshot snapshot,
        IReadOnlyList<IReadOnlyList<double>> points
    )
    {
        if (snapshot.Simulation.Settings.Diffusion is not null)
        {
            return snapshot.BlobDensityAt(
                points[0],
                points.ElementAtOrDefault(1),
                points.ElementAtOrDefault(2)
            );
        }

        ParticleState state = ParticleState.Initial(snapshot.ToParticles(), []);
        if (snapshot.HasDivergence)
            Column.SpanOf(snapshot.LogCompression).CopyTo(state.Compression);
        var map = new FlowMap(
            snapshot.Simulation.Labels,
            state,
            carriesCompression: snapshot.HasDivergence
        );
        var cover = new GridCover(map, ratio: 1);
        var inverter = new MapInverter(map);
        var targets = new ParticleState(
            snapshot.Dimension,
            [],
            points[0].Count,
            Points.Flatten(points)
        );
        double DensityAt(int i)
        {
            var point = (Deformation.PointOf(targets, i) - map.Centre) / map.Spacing;
            return cover.SlotNear(point) is { } slot ? inverter.Sample(point, slot).Density : 0;
        }

        return new Column([.. Enumerable.Range(0, targets.Count).Select(DensityAt)]);
    }
}
