using static BlobNotebooks.Views.Html;

namespace BlobNotebooks.Views;

/// <summary>A table of errors and orders at the end of a cell.</summary>
internal static class TableDisplay
{
    public static string Of(TableLayout table)
    {
        IEnumerable<string> blocks = TableBlock
            .Of(table)
            .Select(block => Of(block, table.RowCount));
        IEnumerable<string> notes = table.Notes.Select(note => Paragraph(Prose(note), "note"));
        return Paragraph(Prose(table.Caption)) + string.Concat(blocks) + string.Concat(notes);
    }

    private static string Of(TableBlock block, int rows)
    {
        IEnumerable<string> Row(int row) =>
            block.Columns.Select(column => Cell(column.Entries[row]));
        IEnumerable<string> headings = block.Columns.Select(
            (column, k) => k == 0 ? "<i>h</i>" : column.Heading
        );
        return Table(headings, Enumerable.Range(0, rows).Select(Row), groups: StudyNames(block));
    }

    private static string Cell(TableEntry entry)
    {
        if (entry.Scientific is not (string digits, int exponent))
            return entry.Number.Replace('-', '−') + entry.Marks;
        return $"{digits}×10<sup>{Notation.Number(exponent)}</sup>{entry.Marks}";
    }

    // Each study's name spans its columns.
    private static string StudyNames(TableBlock block)
    {
        if (block.Groups.Count == 0)
            return "";
        IEnumerable<string> names = block.Groups.Select(group =>
            Text.Of($"<th colspan=\"{group.Width}\">{Escape(group.Study)}</th>")
        );
        return $"<tr>{string.Concat(names)}</tr>";
    }
}
