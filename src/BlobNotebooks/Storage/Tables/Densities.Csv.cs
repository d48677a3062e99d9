namespace BlobNotebooks;

public static partial class Densities
{
    /// <summary>
    /// Reads a density sampled on a grid, from a text file with the columns x, y, z and density and a row for each grid
    /// point, in any order. It is interpolated as by <see cref="FromGrid"/>.
    /// </summary>
    /// <inheritdoc cref="Particles.ReadCsv"/>
    public static InitialDensity ReadCsv(string path, string? columns = null, char? decimalSeparator = null)
    {
        var table = new PointTable(path, ColumnNames.Density, columns, decimalSeparator);
        (IReadOnlyList<double>[] coordinates, IReadOnlyList<double> samples) = (table.Axes, table[ColumnNames.Density]!);
        double[][] axes = [.. coordinates.Select(values => values.Distinct().Order().ToArray())];
        string shape = string.Join(" × ", axes.Select(axis => Text.Count(axis.Length)));
        if (axes.Any(axis => axis.Length < 2) || axes.Aggregate(1.0, (size, axis) => size * axis.Length) != samples.Count)
            throw new InvalidDataException($"{path} has {Text.Count(samples.Count)} rows on {shape} distinct coordinates, but needs one row for each point of a grid, and 2 or more points along each axis.");

        var values = new double?[samples.Count];
        for (int i = 0; i < values.Length; i++)
        {
            double[] point = Column.Point(coordinates, i);
            int place = axes.Zip(point).Aggregate(0, (sum, axis) => sum * axis.First.Length + Array.BinarySearch(axis.First, axis.Second));
            values[place] = values[place] is null ? samples[i] : throw new InvalidDataException($"{path} has the point {Text.Call("", point)} twice.");
        }

        return new SampledDensity(axes, [.. values.Select(value => value!.Value)]);
    }
}
