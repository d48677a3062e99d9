namespace BlobNotebooks;

/// <summary>Finds the line that names the columns of a table.</summary>
/// <param name="above">The lines above the first typical row.</param>
/// <param name="typical">A row of the kind that holds most of the numbers.</param>
/// <param name="delimiter">What separates the fields of a row.</param>
/// <param name="keepsFirstMeaning">Whether to read the file as release 0.1.0 did.</param>
internal sealed class HeaderSearch(Row[] above, Row typical, char delimiter, bool keepsFirstMeaning)
{
    private const int LongestSymbol = 2;

    /// <summary>The first line that plainly holds names, or -1.</summary>
    public static int FirstLineOfNames(Row[] lines, char delimiter)
    {
        int widestCounts = 0;
        foreach ((int k, Row line) in lines.Index())
        {
            if (Splittings(line, delimiter).FirstOrDefault(ColumnNames.AreHeader) is { } names)
                return names.Length > widestCounts ? k : -1;
            bool mayBeNames = line.Numbers == 0 && widestCounts == 0;
            if (mayBeNames && ColumnNames.MeaningsOf(line.Fields).Contains("x"))
                return k;

            bool isAtTop = k < NumericHeader.MostLinesOfCounts;
            if (isAtTop && line.IsAllCounts)
            {
                widestCounts = Math.Max(widestCounts, line.Width);
                continue;
            }

            // Names that come after a row are damage. A lone number at the top may be a title.
            bool mayBeTitle = isAtTop && line.Numbers <= 1;
            if (line.Numbers > line.Words && !mayBeTitle)
                return -1;
        }

        return -1;
    }

    /// <summary>
    /// The last line above the rows that fits the surest description of a header, or null.
    /// </summary>
    public Reading? Find()
    {
        List<Reading> candidates = CandidatesFromBelow();
        return candidates.Find(IsKnownAndAsWideAsRows)
            ?? candidates.Find(IsMostlyKnown)
            ?? candidates.Find(NamesFirstAxis)
            ?? candidates.Find(reading => MayBeUnknownNames(reading, candidates[0].Index));
    }

    // The ways to split a line into headings.
    // NumPy writes its header as a comment, with a delimiter of its own.
    private static IEnumerable<string[]> Splittings(Row line, char delimiter)
    {
        string text = line.Line.Text;
        bool isComment = line.Line.IsComment;
        if (isComment)
            text = text.TrimStart().TrimStart('#', '%', '!', '/');
        char[] marks = isComment ? [delimiter, ',', ';', ' '] : [delimiter];
        foreach (char mark in marks)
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

    private List<Reading> CandidatesFromBelow()
    {
        var candidates = new List<Reading>();
        for (int k = above.Length - 1; k >= 0; k--)
        {
            foreach (string[] names in Splittings(above[k], delimiter))
            {
                bool hasNumber = names.Any(NumberText.StandsForNumber);
                bool isLabelledRemark = names[0].EndsWith(':') && names.Length > typical.Width;
                if (!hasNumber && !isLabelledRemark)
                    candidates.Add(new(k, above[k], names));
            }
        }

        return candidates;
    }

    private bool IsKnownAndAsWideAsRows(Reading reading) =>
        ColumnNames.AreHeader(reading.Names) && reading.Width == typical.Width;

    private static bool IsMostlyKnown(Reading reading)
    {
        int known = reading.Names.Count(name =>
            name == "" || ColumnNames.Meaning(name) is not null
        );
        return ColumnNames.AreHeader(reading.Names) && 2 * known > reading.Width;
    }

    private bool NamesFirstAxis(Reading reading)
    {
        if (reading.IsComment)
            return false;
        bool mayLackRowNames = reading.Width == typical.Width - 1;
        bool mayEndInBlanks = reading.Width > typical.Width && delimiter != ' ';
        bool fits = reading.Width == typical.Width || mayLackRowNames || mayEndInBlanks;
        return fits && ColumnNames.MeaningsOf(reading.Names).Contains("x");
    }

    private bool MayBeUnknownNames(Reading reading, int lastCandidate)
    {
        string[] names = reading.Names;
        bool isLast = reading.Index == lastCandidate && !IsTitleAboveNumbers(reading);
        bool mayLackRowNames = reading.Width == typical.Width - 1 && !reading.IsComment;
        if (mayLackRowNames)
        {
            return isLast
                && (IsAboveQuotedRowNames(reading) || names.All(ColumnNames.IsPlaceholder));
        }

        if (reading.Width != typical.Width && !NamesBlankColumns(reading))
            return false;
        if (!isLast)
            return names.Any(IsMassOrDensity);
        if (names.Any(ColumnNames.IsQuantity))
            return true;

        // A remark may happen to have as many words as there are columns.
        string words = reading.Row.Line.Text.Trim('#', '%', '!', '/', ' ');
        bool hasSpaces = words.Contains(' ', StringComparison.Ordinal);
        if (names.Length == 1)
            return !reading.IsComment && !hasSpaces;
        bool mayBeRemark = reading.IsComment && hasSpaces;
        return !mayBeRemark || names.All(IsSymbol);
    }

    // To release 0.1.0, words above a count or a setting were a title.
    private bool IsTitleAboveNumbers(Reading reading)
    {
        IEnumerable<Row> below = above.Skip(reading.Index + 1);
        return keepsFirstMeaning && below.Any(line => line.Line.Text.Any(char.IsAsciiDigit));
    }

    private bool IsAboveQuotedRowNames(Reading reading)
    {
        bool areQuoted = reading.Row.Line.Text.StartsWith('"') && typical.Line.Text.StartsWith('"');
        return areQuoted && delimiter == ' ';
    }

    private bool NamesBlankColumns(Reading reading)
    {
        bool rowsEndInBlank = delimiter != ' ' && typical.Line.Text.EndsWith(delimiter);
        return rowsEndInBlank && reading.Width > typical.Width && !reading.IsComment;
    }

    private static bool IsMassOrDensity(string name) =>
        ColumnNames.Meaning(name) is ColumnNames.Mass or ColumnNames.Density;

    private static bool IsSymbol(string word) =>
        word.Length <= LongestSymbol
        || word.Any(letter => letter == '_' || char.IsAsciiDigit(letter));

    /// <summary>A line, its place among the lines, and one way to split it into names.</summary>
    internal sealed record Reading(int Index, Row Row, string[] Names)
    {
        public int Width => Names.Length;

        public bool IsComment => Row.Line.IsComment;
    }
}
