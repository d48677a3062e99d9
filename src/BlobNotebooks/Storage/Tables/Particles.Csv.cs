namespace BlobNotebooks;

public sealed partial class Particles
{
    /// <summary>Reads particles from a text file with the columns x, y, z and mass, and optionally density, in any order.</summary>
    /// <param name="path">A file as Excel, NumPy, MATLAB or Fortran writes it. With no header, the coordinates come first and then the mass.</param>
    /// <param name="columns">Names that replace the header, such as "mass, x, y"; _ leaves a column out.</param>
    /// <param name="decimalSeparator">'.' or ',', for a file that does not show which it uses.</param>
    /// <exception cref="InvalidDataException">The file is damaged or ambiguous; the message gives the line, the column and the cause.</exception>
    public static Particles ReadCsv(string path, string? columns = null, char? decimalSeparator = null)
    {
        var table = new PointTable(path, ColumnNames.Mass, columns, decimalSeparator);
        try
        {
            return FromColumns(meaning => table[meaning]);
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException($"{path}: {error.Message}", error);
        }
    }

    /// <summary>Writes the particles as CSV, in digits that read back exactly.</summary>
    public void SaveCsv(string path) => CsvText.Save(
        path, [.. Position.Select((values, axis) => (Points.AxisName(axis), values)), (ColumnNames.Mass, Mass), .. HasDensity ? [(ColumnNames.Density, Density)] : CsvText.NoColumns]);

    internal static Particles FromColumns(Func<string, IEnumerable<double>?> column)
    {
        Particles particles = FromArrays(column(ColumnNames.Mass)!, column("x")!, column("y"), column("z"));
        return column(ColumnNames.Density) is { } densities ? particles.WithDensities(densities) : particles;
    }
}
