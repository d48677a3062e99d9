using System.Text.RegularExpressions;

namespace BlobNotebooks;

/// <summary>Sorts the first lines of a table into titles, a header of names, and rows.</summary>
/// <remarks>
/// A line in doubt is taken for a row. It is then refused, where a title would be lost in silence.
/// </remarks>
internal sealed partial class Preamble
{
    private static readonly char[] BetweenWords = [' ', ',', ';', '\t', '=', '#'];
    private static readonly char[] BetweenNames = [.. BetweenWords, .. "|()[]{}"];

    private readonly Row[] lines;
    private readonly int firstTypical;
    private readonly bool keepsFirstMeaning;

    private Preamble(
        Row[] lines,
        char delimiter,
        int firstTypical,
        Row typical,
        bool keepsFirstMeaning
    )
    {
        this.lines = lines;
        this.firstTypical = firstTypical;
        this.keepsFirstMeaning = keepsFirstMeaning;
        Typical = typical;

        var search = new HeaderSearch(lines[..firstTypical], Typical, delimiter, keepsFirstMeaning);
        HeaderSearch.Reading? header = search.Find();
        Header = header?.Row;
        Headings = header?.Names;

        int start = NextRow(header is null ? 0 : header.Index + 1);
        while (start < firstTypical && IsCountAboveTitle(start))
            start = NextRow(start + 1);

        Rows = [.. lines[start..].Where(line => line.Width > 0)];
        Hint = lines.TakeWhile(line => line != Rows[0]).LastOrDefault(SpeaksOfColumns);
    }

    /// <summary>A row of the kind that holds most of the numbers.</summary>
    public Row Typical { get; }

    /// <summary>The lines from the first row on, damaged ones included, without comments.</summary>
    public Row[] Rows { get; }

    /// <summary>The line that names the columns, if there is one.</summary>
    public Row? Header { get; }

    /// <summary>The names on that line.</summary>
    public string[]? Headings { get; }

    /// <summary>A line that may give the columns another order than the usual one.</summary>
    public Row? Hint { get; }

    /// <summary>Null if there is no row of numbers.</summary>
    public static Preamble? Of(Row[] lines, char delimiter, bool keepsFirstMeaning)
    {
        // A title may hold numbers, so rows are sought below the names.
        int afterNames = HeaderSearch.FirstLineOfNames(lines, delimiter) + 1;
        IEnumerable<Row> candidates = lines
            .Skip(afterNames)
            .Where(line => line.Numbers > 0 && !line.IsSetting);

        // Of two kinds of row with equally many numbers, the one that ends later is taken.
        IGrouping<string, Row>? commonest = candidates
            .GroupBy(line => line.Pattern)
            .MaxBy(alike => (alike.Sum(line => line.Numbers), alike.Last().Line.Number));
        if (commonest is null)
            return null;

        int firstTypical = Array.FindIndex(lines, afterNames, line =>
            line.Pattern == commonest.Key
        );
        return new(lines, delimiter, firstTypical, commonest.First(), keepsFirstMeaning);
    }

    /// <summary>The coordinates, mass and density that a line speaks of, in its order.</summary>
    public static string[] QuantitiesIn(Row line)
    {
        string[] words = line.Line.Text.Split(BetweenNames);
        return [.. words.Where(ColumnNames.IsQuantity).Select(word => ColumnNames.Meaning(word)!)];
    }

    private bool SpeaksOfColumns(Row line)
    {
        string text = line.Line.Text;
        string withoutCount = CountOfColumns().Replace(text, "");
        if (withoutCount.Contains("column", StringComparison.OrdinalIgnoreCase))
            return true;

        // Release 0.1.0 saw no names inside brackets.
        string[] words = text.Split(keepsFirstMeaning ? BetweenWords : BetweenNames);
        return words.Count(ColumnNames.IsQuantity) >= 2;
    }

    private int NextRow(int from) =>
        Array.FindIndex(lines, from, line => line == lines[firstTypical] || IsRow(line));

    // As in an .xyz file, a count may stand above the title.
    private bool IsCountAboveTitle(int index)
    {
        bool isLoneCount = lines[index] is { IsAllCounts: true, Width: 1 };
        bool cannotBeRow = isLoneCount && Header is null && Typical.Numbers > 1;
        if (!cannotBeRow)
            return false;
        Row[] below = lines[(index + 1)..firstTypical];
        return below.Any(line => line.Width > 0 && !IsRow(line));
    }

    private bool IsRow(Row line)
    {
        if (line.IsSetting && line.Pattern != Typical.Pattern)
            return false;

        // Under a header, only a line of units has no number.
        if (Header is not null)
            return line.Numbers > 0 || line.Fields.Any(BeginsWithDigit);
        if (line.Numbers == 0 || line.Fields.Contains("="))
            return false;

        bool beginsAlike = line.Pattern.Zip(Typical.Pattern).All(pair => pair.First == pair.Second);
        bool isAsWide = line.Width == Typical.Width;
        bool isMostlyNumbers = line.Numbers > line.Words;
        return beginsAlike || isAsWide || isMostlyNumbers;
    }

    private static bool BeginsWithDigit(string field) => field != "" && char.IsAsciiDigit(field[0]);

    [GeneratedRegex(
        @"columns?\s?[:=]\s?[0-9]+\s*\z|[0-9] columns\W*\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex CountOfColumns();
}
