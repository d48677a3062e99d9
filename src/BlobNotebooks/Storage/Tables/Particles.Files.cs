namespace BlobNotebooks;

public sealed partial class Particles
{
    /// <summary>
    /// Reads particles from a text table, a workbook, or a NumPy .npy or .npz file. The columns are
    /// x, y, z, mass and density, in any order. With no masses, they are equal and add up to 1.
    /// </summary>
    /// <param name="path">
    /// The file. With no header, the coordinates come first and then the mass.
    /// </param>
    /// <param name="columns">
    /// Names that replace the header, such as "mass, x, y"; _ leaves a column out.
    /// </param>
    /// <param name="decimalSeparator">
    /// '.' or ',', for a file that does not show which it uses.
    /// </param>
    /// <param name="header">
    /// Whether the first row of numbers is a header, such as 0,1,2, and not data.
    /// </param>
    /// <param name="part">
    /// The name of the sheet or array to read, in a file that has several.
    /// </param>
    /// <exception cref="InvalidDataException">
    /// The file is damaged or ambiguous; the message gives the place, the cause and a remedy.
    /// </exception>
    public static Particles Read(
        string path,
        string? columns = null,
        char? decimalSeparator = null,
        bool? header = null,
        string? part = null
    ) => Read(Request(path, columns, decimalSeparator, header, part));

    /// <summary>
    /// The same as <see cref="Read(string, string, char?, bool?, string)"/>, with fewer options.
    /// It takes a doubtful first row of numbers for data, and does not ask.
    /// </summary>
    public static Particles ReadCsv(
        string path,
        string? columns = null,
        char? decimalSeparator = null
    ) =>
        Read(
            new ReadRequest(path, IsDensity: false)
            {
                Columns = columns,
                DecimalSeparator = decimalSeparator,
                KeepsFirstMeaning = true,
            }
        );

    /// <summary>
    /// The same as <see cref="Read(string, string, char?, bool?, string)"/>, for masses of either
    /// sign, such as the circulations of vortices.
    /// </summary>
    public static Particles ReadSigned(
        string path,
        string? columns = null,
        char? decimalSeparator = null,
        bool? header = null,
        string? part = null
    )
    {
        ReadRequest request = Request(path, columns, decimalSeparator, header, part);
        return Read(request with { IsSigned = true });
    }

    /// <summary>Writes the particles as CSV, in digits that read back exactly.</summary>
    public void SaveCsv(string path)
    {
        var columns = Position.Select((values, axis) => (Points.AxisName(axis), values)).ToList();
        columns.Add((ColumnNames.Mass, Mass));
        if (HasDensity)
            columns.Add((ColumnNames.Density, Density));
        CsvText.Save(path, [.. columns]);
    }

    internal static Particles Read(ReadRequest request) =>
        DataFile.Read(request, file =>
            FromTable(file.Table ?? NamedArrays.AsTable(file.Arrays, request), request)
        );

    private static ReadRequest Request(
        string path,
        string? columns,
        char? decimalSeparator,
        bool? header,
        string? part
    ) =>
        new(path, IsDensity: false)
        {
            Columns = columns,
            DecimalSeparator = decimalSeparator,
            Header = header,
            Part = part,
        };

    private static Particles FromTable(Table table, ReadRequest request)
    {
        var points = new PointTable(table, request);
        double total = points[ColumnNames.Mass]?.Sum(Math.Abs) ?? 1;
        if (total == 0 || !double.IsFinite(total))
        {
            throw request.Fault(
                $"the masses add up to {Text.Exact(total)}, but must have a positive, finite sum"
            );
        }

        Particles read = FromColumns(meaning => points[meaning], request.IsSigned);
        return new(read.Coordinates, read.Masses, read.Densities)
        {
            HasAssumedMasses = read.HasAssumedMasses,
            NoteOnColumns = points.NoteOnColumns,
        };
    }

    internal static Particles FromColumns(Func<string, double[]?> column, bool isSigned = false)
    {
        double[] x = column("x")!;
        double[]? masses = column(ColumnNames.Mass);
        if (masses is null)
            return WithEqualMasses(x, column("y"), column("z"));
        Particles particles = isSigned
            ? Signed(masses, x, column("y"), column("z"))
            : FromArrays(masses, x, column("y"), column("z"));
        return column(ColumnNames.Density) is { } densities
            ? particles.WithDensities(densities)
            : particles;
    }
}
