namespace BlobNotebooks.Views;

/// <summary>As many columns of a convergence table as fit across a page.</summary>
internal sealed record TableBlock(IReadOnlyList<TableColumn> Columns)
{
    private const int MostPairs = 3;

    /// <summary>The runs of columns that belong to one study; empty if there is only one.</summary>
    public IReadOnlyList<(string Study, int Width)> Groups =>
        Columns.All(column => column.Study == "")
            ? []
            :
            [
                .. Columns
                    .CountBy(column => column.Study)
                    .Select(group => (group.Key, group.Value)),
            ];

    /// <summary>
    /// The whole table if it fits, and otherwise one quantity at a time. Each block repeats the
    /// spacings.
    /// </summary>
    public static IEnumerable<TableBlock> Of(TableLayout table)
    {
        TableColumn[] leading =
        [
            .. table.Columns.TakeWhile(column =>
                column.Entries.All(entry => entry.Kind != EntryKind.Error)
            ),
        ];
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
