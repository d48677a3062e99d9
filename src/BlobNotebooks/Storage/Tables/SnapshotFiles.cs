namespace BlobNotebooks;

/// <summary>
/// Snapshots as files for other programs, in full precision. What is undefined is left out.
/// </summary>
public static class SnapshotFiles
{
    /// <summary>
    /// Writes a row for each point, with the columns of its DataFrame.
    /// <see cref="Particles.ReadCsv"/> reads a snapshot's file back.
    /// </summary>
    public static void SaveCsv(this FlowState state, string path)
    {
        ArgumentNullException.ThrowIfNull(state);
        CsvText.Save(path, [.. state.NamedColumns()]);
    }

    /// <summary>
    /// Writes the points, their data and the time for ParaView. Name the file ….vtp, VTK's XML
    /// format, whose readers report the time. Any other name, such as ….vtk, gets the legacy
    /// format, whose readers show the time only as the field TimeValue.
    /// </summary>
    public static void SaveVtk(this FlowState state, string path)
    {
        ArgumentNullException.ThrowIfNull(state);
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        if (path.EndsWith(".vtp", StringComparison.OrdinalIgnoreCase))
            AtomicFile.Write(path, file => VtkXml.WritePoints(state, file));
        else
            AtomicFile.Write(path, file => VtkLegacy.WritePoints(state, file));
    }

    /// <summary>
    /// Writes a whole run as a series with its times. Name the file ….pvd, and open that in
    /// ParaView. For run.pvd the snapshots, and any tracers, go to .vtp files in the folder run-vtk
    /// beside it.
    /// </summary>
    public static void SaveVtk(this Solution solution, string path)
    {
        ArgumentNullException.ThrowIfNull(solution);
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        if (!path.EndsWith(".pvd", StringComparison.OrdinalIgnoreCase))
        {
            throw new ArgumentException(
                $"\"{path}\" must end in .pvd, for a series. "
                    + "For one snapshot, call that snapshot's SaveVtk.",
                nameof(path)
            );
        }

        VtkSeries.Save(solution.Snapshots, path);
    }
}
