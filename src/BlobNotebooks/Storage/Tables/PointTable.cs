namespace BlobNotebooks;

/// <summary>The checked columns of a table that has a row for each point.</summary>
internal sealed class PointTable
{
    // With more unnamed columns than this and only a few rows, each row is taken for a quantity.
    private const int MostColumnsOfAFewPoints = 20;

    private readonly Dictionary<string, double[]> values = [];
    private readonly Table table;
    private readonly ReadRequest request;

    public PointTable(Table given, ReadRequest request)
    {
        this.request = request;
        table = IsTransposed(given, request)
            ? ArrayTable.Of(given.ReadMatrix().Transposed())
            : given;
        string[] meanings = ColumnChoice.Of(table, request);
        double[]?[] columns = table.Read(meanings);
        for (int k = 0; k < columns.Length; k++)
        {
            if (columns[k] is not { } column)
                continue;
            Check(column, k, meanings[k]);
            values[meanings[k]] = column;
        }
    }

    public double[][] Axes =>
        [.. Enumerable.Range(0, 3).Select(axis => this[Points.AxisName(axis)]).OfType<double[]>()];

    /// <summary>If nothing named the columns, sentences that say how they were taken.</summary>
    public string? NoteOnColumns
    {
        get
        {
            if (!AreNamesAssumed)
                return null;
            string[] taken = ColumnChoice.UsualOrder(table.NumberColumns.Length, request);
            string advice = AdviceOnPositions() is { Length: > 0 } positions
                ? positions
                : ". Name them with the option columns";
            return " The file has no header, "
                + $"so its columns were taken for {string.Join(", ", taken)}{advice}.";
        }
    }

    private bool AreNamesAssumed =>
        table.Headings is null && request.Columns is null && !request.IsDensity;

    public double[]? this[string meaning] => values.GetValueOrDefault(meaning);

    /// <summary>Whether a table with no header could have a row for each quantity.</summary>
    public static bool MayBeTransposed(int rows, int width) =>
        rows < ColumnChoice.MostUnnamedColumns && width > ColumnChoice.MostUnnamedColumns;

    // As numpy.savetxt(path, (x, y, mass)) writes it.
    private static bool IsTransposed(Table table, ReadRequest request)
    {
        int width = table.NumberColumns.Length;
        if (table.Headings is not null)
            return false;
        if (request.ColumnList is { } names)
        {
            bool namesFallShort = names.Length < width && width > ColumnChoice.MostUnnamedColumns;
            return namesFallShort && names.Length == table.RowCount;
        }

        return width > MostColumnsOfAFewPoints && MayBeTransposed(table.RowCount, width);
    }

    private void Check(double[] column, int place, string meaning)
    {
        if (column.Length == 0)
            throw request.Fault("it has no row of numbers");
        bool isAmount = meaning is ColumnNames.Mass or ColumnNames.Density;
        if (isAmount && !request.IsSigned)
            Amounts.ClearRounding(column, meaning);
        for (int row = 0; row < column.Length; row++)
        {
            double value = column[row];
            string? complaint = isAmount ? Amounts.Complaint(value, meaning, request) : null;
            bool isInRange = Math.Abs(value) < Magnitudes.LargestCoordinate;
            if (!isAmount && !isInRange)
            {
                complaint =
                    $"the {meaning} is {Text.Exact(value)}, but must be a finite number below 1e50";
            }
            else if (meaning == ColumnNames.Time && value != column[0])
            {
                complaint = "the time changes, but the file must hold one time only";
            }

            if (complaint is null)
                continue;
            string advice = isAmount && value < 0 && !request.IsSigned ? AdviceOnPositions() : "";
            throw request.Fault(table.Place(row, place), complaint + advice);
        }
    }

    private string AdviceOnPositions()
    {
        int width = table.NumberColumns.Length;
        if (!AreNamesAssumed || width is 1 or > 3)
            return "";
        string[] axes = ColumnChoice.Spread(
            table,
            Enumerable.Range(0, width).Select(Points.AxisName)
        );
        return $". If the file holds only positions, use {request.Naming(axes)}";
    }
}
