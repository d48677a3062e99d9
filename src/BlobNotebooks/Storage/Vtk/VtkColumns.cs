namespace BlobNotebooks;

/// <summary>A state's numbers, arranged as both of VTK's formats want them.</summary>
/// <remarks>
/// VTK's own writers are native code of hundreds of megabytes, for what takes these few files.
/// </remarks>
internal static class VtkColumns
{
    /// <summary>VTK's points and vectors have three components in every dimension.</summary>
    public const int Components = 3;

    /// <summary>The field from which VTK's XML readers take a file's time.</summary>
    public const string TimeField = "TimeValue";

    /// <summary>
    /// The x, y and z of one point after another, with zeros for the missing axes.
    /// </summary>
    public static IEnumerable<double> Interleaved(IReadOnlyList<IReadOnlyList<double>> axes) =>
        from point in Enumerable.Range(0, axes[0].Count)
        from axis in Enumerable.Range(0, Components)
        select axis < axes.Count ? axes[axis][point] : 0;

    /// <summary>The columns that are no component of the position or the velocity.</summary>
    public static (string Name, IReadOnlyList<double> Values)[] Scalars(FlowState state)
    {
        string[] axes = [.. Enumerable.Range(0, state.Dimension).Select(Points.AxisName)];
        string[] components = [.. axes, .. axes.Select(axis => "v" + axis)];
        return [.. state.NamedColumns().Where(column => !components.Contains(column.Name))];
    }
}
