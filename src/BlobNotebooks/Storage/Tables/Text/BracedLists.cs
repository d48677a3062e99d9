using System.Text;
using System.Text.RegularExpressions;

namespace BlobNotebooks;

/// <summary>
/// Turns the lists of Mathematica and Python, such as {{0.5, 1}, {0.7, 1}}, into rows of CSV.
/// </summary>
internal static partial class BracedLists
{
    private const int LinesBeforeAList = 20;

    public static bool AreIn(IEnumerable<TextLine> lines) =>
        lines
            .Where(line => !line.IsComment)
            .Take(LinesBeforeAList)
            .Any(line => ListOfNumbers().IsMatch(line.Text));

    /// <summary>
    /// A row for each item of a list that is the whole file, or else for each line.
    /// </summary>
    public static List<TextLine> Rows(IEnumerable<TextLine> lines, ReadRequest request)
    {
        List<TextLine> statements = Statements(lines, request);
        TextLine[] lists = [.. statements.Where(line => !line.IsComment && HasList(line))];
        foreach (TextLine list in lists)
        {
            bool isWrapped = list.Text.Contains('\n', StringComparison.Ordinal);
            if (isWrapped && list.Text.TrimStart() is not ['{' or '[' or '"', ..])
            {
                throw request.Fault(
                    Text.Of($"line {list.Number}"),
                    "something stands before the list. Save the list alone"
                );
            }
        }

        List<TextLine>? items = lists is [var only] ? Items(only) : null;
        if (items is null || IsOneRow(items, request))
            return [.. statements.Select(Flattened)];
        return
        [
            .. statements.SelectMany(line => line == lists[0] ? items : [line]).Select(Flattened),
        ];
    }

    private static bool HasList(TextLine line) => line.Text.AsSpan().ContainsAny('{', '[');

    private static bool IsOneRow(List<TextLine> items, ReadRequest request)
    {
        int nested = items.Count(HasList);
        if (nested > 0)
            return nested < items.Count;
        if (request.ColumnList is { } names)
            return names.Length > 1;
        if (request.IsDensity || items.Count is 1 or > ColumnChoice.MostUnnamedColumns)
            return false;
        throw request.Fault(
            "its one short list may be a particle, or the positions of several. "
                + $"For one, use {request.Naming(ColumnChoice.UsualOrder(items.Count, request))}. "
                + $"For several, use {request.Naming(["x"])}"
        );
    }

    // Joins the lines over which a list runs, keeping their breaks so that each item's line is
    // known.
    private static List<TextLine> Statements(IEnumerable<TextLine> lines, ReadRequest request)
    {
        var statements = new List<TextLine>();
        var text = new StringBuilder();
        int depth = 0;
        int start = 0;
        int previous = 0;
        foreach (TextLine line in lines)
        {
            if (line.IsComment)
            {
                if (depth == 0)
                    statements.Add(line);
                continue;
            }

            if (depth == 0)
            {
                start = line.Number;
                previous = line.Number;
            }

            text.Append('\n', line.Number - previous).Append(line.Text);
            previous = line.Number;
            foreach (char letter in line.Text)
            {
                depth += Nesting(letter);
                if (depth < 0)
                {
                    throw request.Fault(
                        Text.Of($"line {line.Number}"),
                        "a bracket closes that was not opened"
                    );
                }
            }

            if (depth > 0)
                continue;
            statements.Add(new(start, text.ToString()));
            text.Clear();
        }

        if (depth == 0)
            return statements;
        throw request.Fault(
            Text.Of($"line {start}"),
            "a bracket is never closed, so the file may be cut short"
        );
    }

    // The items of the list that is the whole statement; null if it is not one list.
    private static List<TextLine>? Items(TextLine statement)
    {
        string text = statement.Text.TrimEnd().TrimEnd(';').TrimStart(' ', '\t');
        if (Nesting(text[0]) != 1)
            return null;
        var items = new List<TextLine>();
        int depth = 0;
        int start = 1;
        int line = statement.Number;
        for (int k = 0; k < text.Length; k++)
        {
            depth += Nesting(text[k]);
            if (depth == 0 && k < text.Length - 1)
                return null;
            bool endsItem = depth == 0 || (depth == 1 && text[k] == ',');
            if (!endsItem)
                continue;
            string item = text[start..k];
            int breaksBefore = item.TakeWhile(char.IsWhiteSpace).Count(letter => letter == '\n');
            if (!string.IsNullOrWhiteSpace(item))
                items.Add(new(line + breaksBefore, item.Trim()));
            line += item.AsSpan().Count('\n');
            start = k + 1;
        }

        return items;
    }

    private static TextLine Flattened(TextLine line)
    {
        if (line.IsComment)
            return line;

        // Mathematica ends a line with a backslash where it breaks a long number.
        string text = line.Text.Replace("\\\n", "", StringComparison.Ordinal).Replace('\n', ' ');
        text = TabBetweenFields().Replace(text, ",");
        return line with { Text = Brackets().Replace(text, " ") };
    }

    private static int Nesting(char letter) =>
        letter switch
        {
            '{' or '[' => 1,
            '}' or ']' => -1,
            _ => 0,
        };

    // A list of numbers at the start of a line, or the start of a list of lists.
    [GeneratedRegex(
        """^\s*"?([{\[]\s*)+([-+.]*[0-9][^\s,{}\[\]]*\s*[,}]|[{\[]\s*("|'|\z))|^\s*[{\[]\s*\z"""
    )]
    private static partial Regex ListOfNumbers();

    [GeneratedRegex("""(?<=[^\s,{\[])\t(?=\S)""")]
    private static partial Regex TabBetweenFields();

    // A whole list may stand in quotes, as a field of CSV.
    [GeneratedRegex(
        """"
            "(?=[{\[])|(?<=[}\]])"|[{}\[\]]
            """"
    )]
    private static partial Regex Brackets();
}
