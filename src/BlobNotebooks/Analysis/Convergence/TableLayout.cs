namespace BlobNotebooks;

/// <summary>
/// A column: the study that it belongs to, if there are several, its heading, and an entry for each
/// spacing.
/// </summary>
internal sealed record TableColumn(string Study, string Heading, IReadOnlyList<TableEntry> Entries);

/// <summary>
/// What every format shows of one or more convergence tables: a caption, columns and notes.
/// </summary>
internal sealed class TableLayout
{
    public static readonly string[] QuantityNames = ["trajectories", "velocity", "density"];

    public TableLayout(IReadOnlyList<ConvergenceTable> tables)
    {
        Columns = ColumnsOf(tables);
        Caption = TableNotes.Caption(tables);
        Notes = TableNotes.Notes(tables, Columns);
    }

    public TableLayout(
        string caption,
        IReadOnlyList<TableColumn> columns,
        IReadOnlyList<string> notes
    )
    {
        Caption = caption;
        Columns = columns;
        Notes = notes;
    }

    public string Caption { get; }

    public IReadOnlyList<TableColumn> Columns { get; }

    public IReadOnlyList<string> Notes { get; }

    public int RowCount => Columns[0].Entries.Count;

    /// <summary>The runs of columns that belong to one study; empty if there is only one.</summary>
    public IReadOnlyList<(string Study, int Width)> Groups
    {
        get
        {
            if (Columns.All(column => column.Study == ""))
                return [];
            var widths = Columns.CountBy(column => column.Study);
            return [.. widths.Select(group => (group.Key, group.Value))];
        }
    }

    /// <summary>The table as aligned plain text.</summary>
    public override string ToString()
    {
        List<string> lines = [Caption];
        if (Groups.Count > 0)
        {
            IEnumerable<string> studies = Groups.Skip(1).Select(group => group.Study);
            lines.Add($"From left to right: {string.Join("; ", studies)}.");
        }

        string[][] cells = [.. Columns.Select(AlignedCells)];
        for (int row = 0; row <= RowCount; row++)
            lines.Add(string.Join("  ", cells.Select(column => column[row])));
        lines.AddRange(Notes);
        return string.Join('\n', lines);
    }

    private static string[] AlignedCells(TableColumn column)
    {
        string[] cells = [column.Heading, .. column.Entries.Select(entry => entry.ToString())];
        int width = cells.Max(cell => cell.Length);
        return Array.ConvertAll(cells, cell => cell.PadLeft(width));
    }

    private static List<TableColumn> ColumnsOf(IReadOnlyList<ConvergenceTable> tables)
    {
        IEnumerable<ConvergenceRow> allRows = tables.SelectMany(table => table.Rows);
        double[] spacings = [.. allRows.Select(row => row.Spacing).Distinct().OrderDescending()];
        TableEntry[] spacingEntries = [.. spacings.Select(h => new TableEntry(EntryKind.Plain, h))];
        List<TableColumn> columns = [new("", "h", spacingEntries)];

        // A study has no row at a spacing that only the others have.
        ConvergenceRow?[] RowsOf(ConvergenceTable table) =>
            [.. spacings.Select(h => table.Rows.FirstOrDefault(row => row.Spacing == h))];
        TableEntry[] CountsOf(ConvergenceTable table) =>
            [.. RowsOf(table).Select(row => new TableEntry(EntryKind.Count, row?.Count))];

        TableEntry[] counts = CountsOf(tables[0]);
        if (tables.All(table => CountsOf(table).SequenceEqual(counts)))
            columns.Add(new("", "particles", counts));

        bool isAlone = tables.Count == 1;
        foreach (ConvergenceTable table in tables)
        {
            string study = isAlone ? "" : table.Name;
            ConvergenceRow?[] rows = RowsOf(table);
            foreach (int k in Errors.Indices)
            {
                // Side by side there is no room for the velocity.
                bool hasRoom = isAlone || k != Errors.VelocityIndex;
                bool isMeasured = table.Rows.Any(row => row.Errors.All[k] is not null);
                if (!hasRoom || !isMeasured)
                    continue;
                string heading = table.Norm.IsDistance ? "distance" : QuantityNames[k];
                columns.Add(new(study, heading, [.. rows.Select(row => ErrorEntry(row, k))]));
                columns.Add(new(study, "order", [.. rows.Select(row => OrderEntry(row, k))]));
            }
        }

        return columns;
    }

    private static TableEntry ErrorEntry(ConvergenceRow? row, int quantity)
    {
        if (row is null)
            return new(EntryKind.Error, null);
        return new(
            EntryKind.Error,
            row.Errors.All[quantity],
            row.RoundingLimits[quantity],
            row.IsLimitedByReference(quantity)
        );
    }

    private static TableEntry OrderEntry(ConvergenceRow? row, int quantity) =>
        new(EntryKind.Order, row?.Orders.All[quantity]);
}
