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
        return string.Concat(
            frame
                .Rows.Select(CsvText.Line)
                .Prepend(CsvText.Line(frame.Columns.Select(column => column.Name)))
        );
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
        return string.Join(
            '\n',
            (string[])
                [
                    Escape(table.Caption),
                    "",
                    Row(
                        table.Columns.Select(column =>
                            Escape(
                                column.Study == "" || column.Heading == "order"
                                    ? column.Heading
                                    : $"{column.Study}: {column.Heading}"
                            )
                        )
                    ),
                    Row(table.Columns.Select(_ => "---:")),
                    .. Enumerable
                        .Range(0, table.RowCount)
                        .Select(row =>
                            Row(
                                table.Columns.Select(column =>
                                    Escape(column.Entries[row].ToString())
                                )
                            )
                        ),
                    .. table.Notes.Select(note => "\n" + Escape(note)),
                    "",
                ]
        );
    }

    /// <summary>A LaTeX table, for the booktabs package.</summary>
    public static string ToLatex(this ConvergenceTable table) =>
        ConvergenceTable.SideBySide(table).ToLatex();

    /// <inheritdoc cref="ToLatex(ConvergenceTable)"/>
    public static string ToLatex(this ConvergenceComparison tables)
    {
        var table = new TableLayout(tables);
        return string.Join(
            '\n',
            (string[])
                [
                    @"\begin{table}",
                    @"  \centering\small\setlength{\tabcolsep}{4pt}\setlength{\belowcaptionskip}{4pt}",
                    $@"  \caption{{{LatexText.Prose(string.Join(' ', table.Notes.Prepend(table.Caption)))}}}",
                    string.Join(
                        "\n  \\par\\medskip\n",
                        TableBlock.Of(table).Select(block => Tabular(block, table.RowCount))
                    ),
                    @"\end{table}",
                    "",
                ]
        );
    }

    private static string Tabular(TableBlock block, int rows)
    {
        static string Row(IEnumerable<string> cells) => $@"    {string.Join(" & ", cells)} \\";
        static string Cell(TableEntry entry) =>
            entry.Value is null
                ? "--"
                : $"${(entry.Scientific is var (digits, exponent) ? Text.Of($@"{digits} \times 10^{{{exponent}}}") : entry.Number.Replace(",", @"\,", StringComparison.Ordinal))}$"
                    + (entry.Marks == "" ? "" : $@"\rlap{{{LatexText.Escape(entry.Marks)}}}");
        var groups = block.Groups;
        IEnumerable<string> rules = Enumerable
            .Range(1, Math.Max(0, groups.Count - 1))
            .Select(k =>
                Text.Of(
                    $@"\cmidrule(lr){{{groups.Take(k).Sum(g => g.Width) + 1}-{groups.Take(k + 1).Sum(g => g.Width)}}}"
                )
            );
        string[] spans =
            groups.Count == 0
                ? []
                :
                [
                    Row(
                        groups.Select(g =>
                            Text.Of(
                                $@"\multicolumn{{{g.Width}}}{{c}}{{{LatexText.Escape(g.Study)}}}"
                            )
                        )
                    ),
                    "    " + string.Join(' ', rules),
                ];
        return string.Join(
            '\n',
            (string[])
                [
                    $@"  \begin{{tabular}}{{{new string('r', block.Columns.Count)}}}",
                    @"    \toprule",
                    .. spans,
                    Row(block.Columns.Select((column, k) => k == 0 ? "$h$" : column.Heading)),
                    @"    \midrule",
                    .. Enumerable
                        .Range(0, rows)
                        .Select(row =>
                            Row(block.Columns.Select(column => Cell(column.Entries[row])))
                        ),
                    @"    \bottomrule",
                    @"  \end{tabular}",
                ]
        );
    }

    // Anything that can start markup inside a line, and what can start a list, a heading or a quote
    // at its beginning.
    [GeneratedRegex(@"[\\`*_\[\]<>|#$&~!]|^[-+=]|(?<=^\d+)[.)](?= )")]
    private static partial Regex MarkdownSpecials();
}
