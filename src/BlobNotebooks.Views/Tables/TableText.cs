using System.Text.RegularExpressions;

namespace BlobNotebooks.Views;

/// <summary>
/// Convergence tables as text for other programs. Names stay text in each format.
/// </summary>
public static partial class TableText
{
    /// <summary>CSV with the columns of the DataFrame, in full precision.</summary>
    public static string ToCsv(this ConvergenceTable table) =>
        ConvergenceTable.SideBySide(table).ToCsv();

    /// <inheritdoc cref="ToCsv(ConvergenceTable)"/>
    public static string ToCsv(this ConvergenceComparison tables)
    {
        var frame = tables.ToDataFrame();
        string header = CsvText.Line(frame.Columns.Select(column => column.Name));
        return header + string.Concat(frame.Rows.Select(CsvText.Line));
    }

    /// <summary>A Markdown table between its caption and its notes.</summary>
    public static string ToMarkdown(this ConvergenceTable table) =>
        ConvergenceTable.SideBySide(table).ToMarkdown();

    /// <inheritdoc cref="ToMarkdown(ConvergenceTable)"/>
    public static string ToMarkdown(this ConvergenceComparison tables)
    {
        var table = new TableLayout(tables);
        static string Escape(string text) =>
            MarkdownSpecials().Replace(text.ReplaceLineEndings(" "), @"\$0");
        static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";

        var headings = new List<string>();
        foreach (var column in table.Columns)
        {
            bool namesStudy = column.Study != "" && column.Heading != "order";
            headings.Add(Escape(namesStudy ? $"{column.Study}: {column.Heading}" : column.Heading));
        }

        List<string> lines = [Escape(table.Caption), "", Row(headings)];
        lines.Add(Row(table.Columns.Select(_ => "---:")));
        for (int row = 0; row < table.RowCount; row++)
            lines.Add(Row(table.Columns.Select(column => Escape(column.Entries[row].ToString()))));
        lines.AddRange(table.Notes.Select(note => "\n" + Escape(note)));
        return string.Join('\n', lines) + "\n";
    }

    /// <summary>A LaTeX table, for the booktabs package.</summary>
    public static string ToLatex(this ConvergenceTable table) =>
        ConvergenceTable.SideBySide(table).ToLatex();

    /// <inheritdoc cref="ToLatex(ConvergenceTable)"/>
    public static string ToLatex(this ConvergenceComparison tables) =>
        LatexTable.Of(new TableLayout(tables));

    // Anything that can start markup inside a line, and what can start a list, a heading or a quote
    // at its beginning.
    [GeneratedRegex(@"[\\`*_\[\]<>|#$&~!]|^[-+=]|(?<=^\d+)[.)](?= )")]
    private static partial Regex MarkdownSpecials();
}
