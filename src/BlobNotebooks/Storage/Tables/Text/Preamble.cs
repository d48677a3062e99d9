using System.Text.RegularExpressions;

namespace BlobNotebooks;

/// <summary>Sorts the first lines of a table into titles, a header of names, and rows.</summary>
/// <remarks>
/// A line in doubt is taken for a row. It is then refused, where a title would be lost in silence.
/// </remarks>
internal sealed partial class Preamble
{
    private const int LongestSymbol = 2;

    private readonly Row[] lines;
    private readonly char delimiter;
    private readonly bool keepsFirstMeaning;

    private Preamble(
        Row[] lines,
        char delimiter,
        int afterNames,
        Row typical,
        bool keepsFirstMeaning
    )
    {
        this.keepsFirstMeaning = keepsFirstMeaning;
        this.lines = lines;
        this.delimiter = delimiter;
        Typical = typical;
        int firstTypical = Array.FindIndex(lines, afterNames, line =>
            line.Pattern == typical.Pattern
        );
        int header = FindHeader(firstTypical);
        int start = Array.FindIndex(lines, header + 1, line =>
            line == lines[firstTypical] || IsRow(line)
        );

        // As in an .xyz file, a count may stand above the title.
        while (start < firstTypical && IsCountAboveTitle(start, firstTypical))
        {
            start = Array.FindIndex(lines, start + 1, line =>
                line == lines[firstTypical] || IsRow(line)
            );
        }

        Rows = [.. lines[start..].Where(line => line.Width > 0)];
        Hint = lines.TakeWhile(line => line != Rows[0]).LastOrDefault(SpeaksOfColumns);
    }

    /// <summary>A row of the kind that holds most of the numbers.</summary>
    public Row Typical { get; }

    /// <summary>The lines from the first row on, damaged ones included, without comments.</summary>
    public Row[] Rows { get; }

    public string[]? Headings { get; private set; }

    public Row? Header { get; private set; }

    /// <summary>A line that may give the columns another order than the usual one.</summary>
    public Row? Hint { get; }

    /// <summary>Null if there is no row of numbers.</summary>
    public static Preamble? Of(Row[] lines, char delimiter, bool keepsFirstMeaning)
    {
        int afterNames = FirstLineOfNames(lines, delimiter) + 1;
        Row? typical = lines
            .Skip(afterNames)
            .Where(line => line.Numbers > 0 && !line.IsSetting)
            .GroupBy(line => line.Pattern)
            .MaxBy(alike => (alike.Sum(line => line.Numbers), alike.Last().Line.Number))
            ?.First();
        return typical is null
            ? null
            : new(lines, delimiter, afterNames, typical, keepsFirstMeaning);
    }

    // A title may hold numbers, so rows are sought below the names.
    // But names that come after a row are damage.
    private static int FirstLineOfNames(Row[] lines, char delimiter)
    {
        int widestCounts = 0;
        foreach ((int k, Row line) in lines.Index())
        {
            if (Readings(line, delimiter).FirstOrDefault(ColumnNames.AreHeader) is { } names)
                return names.Length > widestCounts ? k : -1;
            if (
                line.Numbers == 0
                && widestCounts == 0
                && ColumnNames.MeaningsOf(line.Fields).Contains("x")
            )
            {
                return k;
            }

            if (line.IsAllCounts && k < 2)
                widestCounts = Math.Max(widestCounts, line.Width);
            else if (line.Numbers > line.Words && (line.Numbers > 1 || k >= 2))
                break;
        }

        return -1;
    }

    // The ways to split a line into headings.
    // NumPy writes its header as a comment, with a delimiter of its own.
    private static IEnumerable<string[]> Readings(Row line, char delimiter)
    {
        string text = line.Line.Text;
        bool isComment = line.Line.IsComment;
        if (isComment)
            text = text.TrimStart().TrimStart('#', '%', '!', '/');
        foreach (char mark in isComment ? $"{delimiter},; " : $"{delimiter}")
        {
            string header = mark == ' ' ? ColumnNames.WithoutUnits(text) : text;
            if (Cells.Split(header, mark) is not { Length: > 0 } fields)
                continue;
            yield return fields;

            // As in "#,x,y", where the mark is itself a heading.
            if (isComment && fields[0] == "")
                yield return fields[1..];
        }
    }

    /// <summary>The coordinates, mass and density that a line speaks of, in its order.</summary>
    public static string[] QuantitiesIn(Row line) =>
        [
            .. line
                .Line.Text.Split(' ', ',', ';', '\t', '=', '#', '|', '(', ')', '[', ']', '{', '}')
                .Where(ColumnNames.IsQuantity)
                .Select(word => ColumnNames.Meaning(word)!),
        ];

    private bool SpeaksOfColumns(Row line)
    {
        string text = CountOfColumns().Replace(line.Line.Text, "");

        // Release 0.1.0 saw no names inside brackets.
        int names = keepsFirstMeaning
            ? line.Line.Text.Split(' ', ',', ';', '\t', '=', '#').Count(ColumnNames.IsQuantity)
            : QuantitiesIn(line).Length;
        return text.Contains("column", StringComparison.OrdinalIgnoreCase) || names >= 2;
    }

    private bool IsCountAboveTitle(int line, int firstTypical) =>
        lines[line] is { IsAllCounts: true, Width: 1 }
        && Header is null
        && Typical.Numbers > 1
        && lines[(line + 1)..firstTypical].Any(below => below.Width > 0 && !IsRow(below));

    // To release 0.1.0, words above a count or a setting were a title.
    private bool IsTitleAboveNumbers(int line, int firstTypical) =>
        keepsFirstMeaning
        && lines[(line + 1)..firstTypical].Any(below => below.Line.Text.Any(char.IsAsciiDigit));

    private static bool IsSymbol(string word) =>
        word.Length <= LongestSymbol
        || word.Any(letter => letter == '_' || char.IsAsciiDigit(letter));

    // The last line above the rows that fits the best description.
    private int FindHeader(int firstTypical)
    {
        var candidates = Enumerable
            .Range(0, firstTypical)
            .Reverse()
            .SelectMany(k =>
                Readings(lines[k], delimiter).Select(names => (Index: k, Names: names))
            )
            .Where(candidate => !candidate.Names.Any(NumberText.StandsForNumber))
            .Where(candidate =>
                !(candidate.Names[0].EndsWith(':') && candidate.Names.Length > Typical.Width)
            )
            .ToArray();
        Func<string[], int, bool>[] descriptions =
        [
            (names, _) => ColumnNames.AreHeader(names) && names.Length == Typical.Width,
            (names, _) => ColumnNames.AreHeader(names) && AreMostlyKnown(names),
            (names, k) => NamesFirstAxis(names) && !lines[k].Line.IsComment,
            (names, k) =>
                MayBeUnknownNames(
                    names,
                    lines[k],
                    isLast: k == candidates[0].Index && !IsTitleAboveNumbers(k, firstTypical)
                ),
        ];
        foreach (Func<string[], int, bool> fits in descriptions)
        {
            foreach ((int index, string[] names) in candidates)
            {
                if (!fits(names, index))
                    continue;
                Headings = names;
                Header = lines[index];
                return index;
            }
        }

        return -1;
    }

    private static bool AreMostlyKnown(string[] names) =>
        2 * names.Count(name => name == "" || ColumnNames.Meaning(name) is not null) > names.Length;

    // Blank fields at the end of the rows may make the header wider, and row names narrower.
    private bool NamesFirstAxis(string[] names)
    {
        bool fits =
            names.Length == Typical.Width
            || names.Length == Typical.Width - 1
            || (names.Length > Typical.Width && delimiter != ' ');
        return fits && ColumnNames.MeaningsOf(names).Contains("x");
    }

    private bool MayBeUnknownNames(string[] names, Row line, bool isLast)
    {
        if (names.Length == Typical.Width - 1 && !line.Line.IsComment)
        {
            bool isAboveRowNames =
                line.Line.Text.StartsWith('"')
                && Typical.Line.Text.StartsWith('"')
                && delimiter == ' ';
            return isLast && (isAboveRowNames || names.All(ColumnNames.IsPlaceholder));
        }

        bool hasBlankColumns =
            names.Length > Typical.Width
            && !line.Line.IsComment
            && delimiter != ' '
            && Typical.Line.Text.EndsWith(delimiter);
        if (names.Length != Typical.Width && !hasBlankColumns)
            return false;
        if (!isLast)
        {
            return names.Any(name =>
                ColumnNames.Meaning(name) is ColumnNames.Mass or ColumnNames.Density
            );
        }

        if (names.Any(ColumnNames.IsQuantity))
            return true;

        // A remark may happen to have as many words as there are columns.
        bool hasSpaces = line
            .Line.Text.Trim('#', '%', '!', '/', ' ')
            .Contains(' ', StringComparison.Ordinal);
        if (names.Length == 1)
            return !line.Line.IsComment && !hasSpaces;
        return !line.Line.IsComment || !hasSpaces || names.All(IsSymbol);
    }

    private bool IsRow(Row line)
    {
        if (line.IsSetting && line.Pattern != Typical.Pattern)
            return false;

        // Under a header, only a line of units has no number.
        if (Header is not null)
            return line.Numbers > 0 || line.Fields.Any(field => field is [>= '0' and <= '9', ..]);
        if (line.Numbers == 0 || line.Fields.Contains("="))
            return false;
        bool beginsAlike = line.Pattern.Zip(Typical.Pattern).All(pair => pair.First == pair.Second);
        return beginsAlike || line.Width == Typical.Width || line.Numbers > line.Words;
    }

    [GeneratedRegex(
        @"columns?\s?[:=]\s?[0-9]+\s*\z|[0-9] columns\W*\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex CountOfColumns();
}
