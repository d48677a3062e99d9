namespace BlobNotebooks;

/// <summary>
/// Decides what each column stands for: by the user's names, the header, or the usual order.
/// </summary>
internal static class ColumnChoice
{
    /// <summary>x, y, z, mass and density.</summary>
    public const int MostUnnamedColumns = 5;

    public static string[] Of(Table table, ReadRequest request)
    {
        if (request.ColumnList is { } names)
            return Given(table, request, names);
        if (table.Headings is not { } headings)
            return Unnamed(table, request);
        try
        {
            return ColumnNames.Match(headings, table.Kinds, request.IsDensity);
        }
        catch (FormatException error)
        {
            throw request.Fault(table.HeaderPlace, $"{error.Message}. {Advice(table, request)}");
        }
    }

    /// <summary>
    /// The coordinates, and then the mass or the density. Further columns are ignored.
    /// </summary>
    public static string[] UsualOrder(int width, ReadRequest request)
    {
        if (width == 1)
            return ["x"];
        if (width == MostUnnamedColumns && !request.IsDensity)
            return [.. ColumnNames.Choices];
        int dimension = Math.Min(width - 1, 3);
        return
        [
            .. Enumerable.Range(0, dimension).Select(Points.AxisName),
            request.Quantity,
            .. Enumerable.Repeat(ColumnNames.Ignored, width - dimension - 1),
        ];
    }

    /// <summary>Tells the user to name the columns, with a guess at the names.</summary>
    public static string Advice(Table table, ReadRequest request) =>
        $"Name the columns, as in {request.Naming(ColumnGuess.Of(table, request))}";

    public static string AdviceOnRows(int rows, ReadRequest request) =>
        "If each row is one quantity, name the rows, "
        + $"as in {request.Naming(UsualOrder(rows, request))}";

    /// <summary>A name for every column, from names for those of numbers.</summary>
    public static string[] Spread(Table table, IEnumerable<string> names)
    {
        string[] all = [.. Enumerable.Repeat(ColumnNames.Ignored, table.Width)];
        foreach ((int column, string name) in table.NumberColumns.Zip(names))
            all[column] = name;
        return all;
    }

    private static string[] Given(Table table, ReadRequest request, string[] names)
    {
        string[] meanings;
        try
        {
            ColumnKind[] kinds = [.. names.Select(_ => ColumnKind.Numbers)];
            meanings = ColumnNames.Match(names, kinds, request.IsDensity);
        }
        catch (FormatException error)
        {
            throw ReadRequest.BadOption(
                "columns",
                $"{Text.Quoted(request.Columns!)}: {error.Message}"
            );
        }

        // Row labels and text need no name.
        if (names.Length != table.Width && names.Length == table.NumberColumns.Length)
            return Spread(table, meanings);
        bool skipsLabels =
            names.Length == table.Width - 1 && table.Kinds[0] == ColumnKind.RowLabels;
        return skipsLabels ? [ColumnNames.Ignored, .. meanings] : meanings;
    }

    private static string[] Unnamed(Table table, ReadRequest request)
    {
        if (table.Doubt is { } doubt)
            throw request.Fault(doubt.Place, $"{doubt.Cause}. {Advice(table, request)}");
        int width = table.NumberColumns.Length;
        if (width is 0 or > MostUnnamedColumns)
        {
            string excess = Text.Of($"there are {width} columns of numbers and no header");
            string otherwise = PointTable.MayBeTransposed(table.RowCount, width)
                ? $". {AdviceOnRows(table.RowCount, request)}"
                : "";
            throw request.Fault(
                table.HeaderPlace,
                $"{excess}. {Advice(table, request)}{otherwise}"
            );
        }

        return Spread(table, UsualOrder(width, request));
    }
}
