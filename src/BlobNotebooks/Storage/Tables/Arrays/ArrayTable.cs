namespace BlobNotebooks;

/// <summary>A table whose columns are taken from arrays.</summary>
internal sealed class ArrayTable(IReadOnlyList<ArrayColumn> columns, int rowCount, bool hasHeadings)
    : Table
{
    // No table of points is wider, and each column costs memory even if the array is empty.
    private const int MostColumns = 1000;

    public override IReadOnlyList<string>? Headings { get; } =
        hasHeadings ? [.. columns.Select(column => column.Heading)] : null;

    public override IReadOnlyList<ColumnKind> Kinds { get; } =
    [.. columns.Select(column => column.Array.IsText ? ColumnKind.Text : ColumnKind.Numbers)];

    public override int RowCount => rowCount;

    public override string HeaderPlace =>
        hasHeadings
            ? $"in its arrays {Spelling.Excerpt(string.Join(", ", Headings!), 200)}"
            : $"in {columns[0].Array.Title}";

    /// <summary>A list as one column, or a matrix with a row for each point.</summary>
    public static ArrayTable Of(NumberArray array)
    {
        // This also reports an array that holds no numbers.
        if (array.Values.Length == 0)
            throw new FormatException($"{array.Title} is empty");
        int[] shape = array.Shape.Length <= 2 ? array.Shape : array.Lengths;
        if (shape.Length > 2)
        {
            throw new FormatException(
                $"{array.Title} has the shape {NumberArray.ShapeText(shape)}, "
                    + "but needs a row for each point. "
                    + "Save one time of it, such as array[-1]"
            );
        }

        if (shape is [var few, > MostColumns] && few <= MostColumns)
            return Of(new NumberArray(array.Name, shape, () => array.Values).Transposed());
        int width = shape.Length == 2 ? shape[1] : 1;
        ArrayColumn[] columns =
        [
            .. Enumerable.Range(0, width).Select(k => new ArrayColumn("", array, k, width)),
        ];
        return new(columns, array.Values.Length / width, hasHeadings: false);
    }

    public override double[]?[] Read(IReadOnlyList<string> meanings)
    {
        if (meanings.Count != Width)
        {
            throw new FormatException(
                Text.Of(
                    $"there are {Width} columns {HeaderPlace}, but {meanings.Count} names for them"
                )
            );
        }

        if (rowCount > Particles.MostParticles)
        {
            throw new FormatException(
                $"it has more than {Text.Count(Particles.MostParticles)} rows, which is the limit"
            );
        }

        return
        [
            .. columns.Select(
                (column, k) => meanings[k] == ColumnNames.Ignored ? null : column.Read(rowCount)
            ),
        ];
    }

    public override string Place(int row, int column) =>
        columns[column].Array.Place(columns[column].Position(row));
}

/// <summary>Every stride-th value of an array, from the first.</summary>
internal sealed record ArrayColumn(string Heading, NumberArray Array, int First, int Stride)
{
    public int Position(int row) => First + row * Stride;

    public double[] Read(int rowCount)
    {
        double[] values = Array.Values;
        return [.. Enumerable.Range(0, rowCount).Select(row => values[Position(row)])];
    }
}
