namespace BlobNotebooks.Views;

/// <summary>A table of errors and orders in LaTeX, for the booktabs package.</summary>
internal static class LatexTable
{
    public static string Of(TableLayout table)
    {
        string caption = LatexText.Prose(string.Join(' ', table.Notes.Prepend(table.Caption)));
        IEnumerable<string> blocks = TableBlock
            .Of(table)
            .Select(block => Tabular(block, table.RowCount));
        string[] lines =
        [
            @"\begin{table}",
            @"  \centering\small\setlength{\tabcolsep}{4pt}\setlength{\belowcaptionskip}{4pt}",
            $@"  \caption{{{caption}}}",
            string.Join("\n  \\par\\medskip\n", blocks),
            @"\end{table}",
        ];
        return string.Join('\n', lines) + "\n";
    }

    private static string Tabular(TableBlock block, int rows)
    {
        string alignments = new('r', block.Columns.Count);
        List<string> lines = [$@"  \begin{{tabular}}{{{alignments}}}", @"    \toprule"];
        if (block.Groups.Count > 0)
        {
            lines.Add(Row(block.Groups.Select(group => StudyName(group.Study, group.Width))));
            lines.Add("    " + string.Join(' ', RulesUnderStudies(block)));
        }

        lines.Add(Row(block.Columns.Select((column, k) => k == 0 ? "$h$" : column.Heading)));
        lines.Add(@"    \midrule");
        for (int row = 0; row < rows; row++)
            lines.Add(Row(block.Columns.Select(column => Cell(column.Entries[row]))));
        lines.Add(@"    \bottomrule");
        lines.Add(@"  \end{tabular}");
        return string.Join('\n', lines);
    }

    private static string Row(IEnumerable<string> cells) => $@"    {string.Join(" & ", cells)} \\";

    private static string StudyName(string study, int width) =>
        Text.Of($@"\multicolumn{{{width}}}{{c}}{{{LatexText.Escape(study)}}}");

    // The first group of columns belongs to no study, and has no rule.
    private static IEnumerable<string> RulesUnderStudies(TableBlock block)
    {
        int before = block.Groups[0].Width;
        foreach (int width in block.Groups.Skip(1).Select(group => group.Width))
        {
            yield return Text.Of($@"\cmidrule(lr){{{before + 1}-{before + width}}}");
            before += width;
        }
    }

    private static string Cell(TableEntry entry)
    {
        if (entry.Value is null)
            return "--";
        string number = entry.Scientific is (string digits, int exponent)
            ? Text.Of($@"{digits} \times 10^{{{exponent}}}")
            : entry.Number.Replace(",", @"\,", StringComparison.Ordinal);
        string marks = entry.Marks == "" ? "" : $@"\rlap{{{LatexText.Escape(entry.Marks)}}}";
        return $"${number}${marks}";
    }
}
