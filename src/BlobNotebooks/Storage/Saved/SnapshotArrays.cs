using System.IO.Compression;

namespace BlobNotebooks;

/// <summary>
/// Writes snapshots as arrays with one row for each. In a remeshed run the rows are as long as the
/// largest count, and end in NaN.
/// </summary>
internal sealed class SnapshotArrays(
    ZipArchive archive,
    string prefix,
    IReadOnlyList<Snapshot> snapshots
)
{
    public const string TracerPrefix = "tracer_";
    public const string LastPrefix = "last_";

    public void Write()
    {
        WriteStates("", snapshots);
        WriteStates(TracerPrefix, [.. snapshots.Select(snapshot => snapshot.Tracers)]);
        WriteEach("velocity_error", snapshot => snapshot.Resolution.Velocity);
        WriteEach("position_error", snapshot => snapshot.Resolution.Position);
        WriteEach("density_error", snapshot => snapshot.Resolution.Density);
        if (snapshots[0].SpeciesNames.Count is > 0 and var species)
        {
            IEnumerable<double[]> counts = snapshots.Select(snapshot =>
                SavedSpecies.CountsOf(snapshot.Simulation.InitialParticles)
            );
            archive.WriteArray(prefix + SavedSpecies.Counts, [snapshots.Count, species], counts);
            archive.WriteArray(
                prefix + SavedSpecies.Errors,
                [snapshots.Count, species, 3],
                snapshots.Select(snapshot => SavedSpecies.ErrorsOf(snapshot.Resolution, species))
            );
        }

        if (snapshots[0].Simulation.Settings.Remeshing is null)
            return;
        WriteScalars("mass", [.. snapshots.Select(snapshot => snapshot.Mass)]);
        WriteEach("count", snapshot => snapshot.Count);
        WriteEach("spacing", snapshot => snapshot.Spacing);
        WriteEach("delta", snapshot => snapshot.Delta);
        WriteEach("remeshings", snapshot => snapshot.Simulation.Generation?.Number ?? 0);
    }

    /// <summary>One number for each snapshot, with NaN where it has none.</summary>
    public void WriteEach(string name, Func<Snapshot, double?> of)
    {
        double[] values = [.. snapshots.Select(snapshot => of(snapshot) ?? double.NaN)];
        archive.WriteArray(prefix + name, [values.Length], [values]);
    }

    // Point after point, as NumPy has the last index fastest.
    private static double[] Row(IReadOnlyList<IReadOnlyList<double>> axes, int length)
    {
        var row = new double[length * axes.Count];
        Array.Fill(row, double.NaN);
        foreach ((int axis, IReadOnlyList<double> values) in axes.Index())
        {
            for (int i = 0; i < values.Count; i++)
                row[i * axes.Count + axis] = values[i];
        }

        return row;
    }

    private void WriteStates(string kind, IReadOnlyList<FlowState> states)
    {
        int[] shape = [states.Count, states.Max(state => state.Count), states[0].Dimension];
        archive.WriteArray(
            prefix + kind + "position",
            shape,
            states.Select(state => Row(state.UnwrappedPosition, shape[1]))
        );
        archive.WriteArray(
            prefix + kind + "velocity",
            shape,
            states.Select(state => Row(state.Velocity, shape[1]))
        );
        WriteScalars(kind + "divergence", [.. states.Select(state => state.Values.Divergence)]);
        WriteScalars(kind + "density", [.. states.Select(state => state.Values.Density)]);
        WriteScalars(
            kind + "log_compression",
            [.. states.Select(state => state.Values.LogCompression)]
        );
    }

    // A quantity that is undefined has no array.
    private void WriteScalars(string name, IReadOnlyList<double>?[] columns)
    {
        if (columns[0] is null)
            return;
        int length = columns.Max(column => column!.Count);
        archive.WriteArray(
            prefix + name,
            [columns.Length, length],
            columns.Select(column => Row([column!], length))
        );
    }
}
