namespace BlobNotebooks.Views;

/// <summary>As many columns of a convergence table as fit across a page.</summary>
internal sealed record TableBlock(IReadOnlyList<TableColumn> Columns)
{
    private const int MostPairs = 3;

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

    /// <summary>
    /// The whole table if it fits, and otherwise one quantity at a time. Each block repeats the
    /// spacings.
    /// </summary>
    public static IEnumerable<TableBlock> Of(TableLayout table)
    {
        static bool HasNoErrors(TableColumn column) =>
            column.Entries.All(entry => entry.Kind != EntryKind.Error);
        TableColumn[] leading = [.. table.Columns.TakeWhile(HasNoErrors)];
        TableColumn[][] pairs = [.. table.Columns.Skip(leading.Length).Chunk(2)];
        IEnumerable<TableColumn[][]> blocks =
            pairs.Length <= MostPairs
                ? [pairs]
                : pairs.GroupBy(pair => pair[0].Heading).SelectMany(same => same.Chunk(MostPairs));
        return blocks.Select(block => new TableBlock([
            .. leading,
            .. block.SelectMany(pair => pair),
        ]));
    }
}
