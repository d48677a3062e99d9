using System.Text.RegularExpressions;

namespace BlobNotebooks;

/// <summary>Tecplot's text: VARIABLES names the columns, and a ZONE holds the rows.</summary>
internal static partial class TecplotText
{
    private const int MostLinesOfHead = 1000;
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>A header and the rows, with tabs between fields; null for any other file.</summary>
    public static IEnumerable<TextLine>? Rows(IEnumerable<TextLine> all, ReadRequest request)
    {
        IEnumerable<TextLine> lines = all.Where(line => !line.IsComment);
        TextLine[] head = [.. lines.Take(MostLinesOfHead).TakeWhile(line => !IsRow(line))];
        Match parts = Head().Match(string.Join('\n', head.Select(line => line.Text)));
        if (!parts.Success)
            return null;

        int number = head.FirstOrDefault(line => Head().IsMatch(line.Text + "\nZONE")).Number;
        if (OtherLayout().Match(parts.Groups["zone"].Value) is { Success: true } layout)
        {
            throw request.Fault(
                $"its Tecplot zone has {layout.Value}. Save it as ordered data, in POINT format"
            );
        }

        TextLine Checked(TextLine line) =>
            line.Text.TrimStart().StartsWith("ZONE", StringComparison.OrdinalIgnoreCase)
                ? throw request.Fault(
                    Text.Of($"line {line.Number}"),
                    "a second zone begins. Save one alone"
                )
                : WithTabs(line);
        return lines
            .Skip(head.Length)
            .Select(Checked)
            .Prepend(WithTabs(new(number, parts.Groups["names"].Value)));
    }

    private static bool IsRow(TextLine line) => NumberText.IsNumber(Field().Match(line.Text).Value);

    private static TextLine WithTabs(TextLine line) =>
        line with
        {
            Text = string.Join('\t', Field().Matches(line.Text).Select(field => field.Value)),
        };

    [GeneratedRegex(
        """
            "[^"]*"|[^\s,"]+
            """
    )]
    private static partial Regex Field();

    [GeneratedRegex(
        """
            ^[ \t]* VARIABLES \s*= (?<names> [\s\S]*? )
            (^[ \t]* DATASETAUXDATA .*\n)*
            ^[ \t]* ZONE\b (?<zone> [\s\S]* )
            """,
        AnyCase | RegexOptions.Multiline | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Head();

    // Values variable by variable, or rows of node numbers below the points.
    [GeneratedRegex(@"\b(F|DATAPACKING|ZONETYPE)\s*=\s*(BLOCK|FE\w+)", AnyCase)]
    private static partial Regex OtherLayout();
}
