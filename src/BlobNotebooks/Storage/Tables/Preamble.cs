namespace BlobNotebooks;

/// <summary>Sorts the first lines of a table into titles, a header and rows. It errs towards taking a line seriously.</summary>
internal sealed class Preamble
{
    private readonly string[] lines;

    public Preamble(string[] lines, string needed)
    {
        this.lines = lines;
        Delimiter = DelimitedRows.Detect(lines);

        // A title may hold numbers, so rows begin after the first header, unless a row of nothing but numbers comes before it.
        int header = Enumerable.Range(0, lines.Length).TakeWhile(k => !(Row(k) is { Length: >= 2 } row && row.All(NumberText.IsNumber)))
            .FirstOrDefault(k => Readings(k).Any(ColumnNames.AreHeader), -1);
        int firstGood = Enumerable.Range(header + 1, lines.Length - header - 1).FirstOrDefault(k => IsData(Row(k)), -1);
        if (firstGood < 0)
            return;
        FirstGoodRow = Row(firstGood);
        (Headings, HeaderLine) = FindHeader(firstGood, needed);
        FirstRow = Enumerable.Range(0, firstGood).FirstOrDefault(k => k > HeaderLine && IsDamagedRow(Row(k)), firstGood);
        HintLine = Headings is null ? Array.FindLastIndex(lines[..FirstRow], SpeaksOfColumns) : -1;
    }

    public char Delimiter { get; }

    /// <summary>The first row that is mostly numbers; null if there is none.</summary>
    public string[]? FirstGoodRow { get; }

    /// <summary>The line on which the rows begin, damaged ones included, counting from 0.</summary>
    public int FirstRow { get; }

    public string[]? Headings { get; }

    public int HeaderLine { get; }

    /// <summary>With no header, a line that may give the columns another order than the conventional one; or −1.</summary>
    public int HintLine { get; }

    private static bool IsData(string[] fields) => fields.Count(NumberText.IsNumber) is >= 2 and var numbers && 2 * numbers >= fields.Count(field => field != "");

    private static bool SpeaksOfColumns(string line) => line.Contains("column", StringComparison.OrdinalIgnoreCase)
        || line.Split(' ', ',', ';', '\t', '=', '#').Count(word => ColumnNames.Meaning(word) is "x" or "y" or ColumnNames.Mass or ColumnNames.Density) >= 2;

    private string[] Row(int k) => DelimitedRows.IsComment(lines[k]) ? [] : DelimitedRows.Split(lines[k], Delimiter);

    // The ways to split a line into headings. NumPy writes its header as a comment, with a delimiter of its own.
    private IEnumerable<string[]> Readings(int k) => (DelimitedRows.IsComment(lines[k]) ? $"{Delimiter},; " : $"{Delimiter}")
        .Select(mark => DelimitedRows.Split((mark == ' ' ? ColumnNames.WithoutUnits(lines[k]) : lines[k]).TrimStart(' ').TrimStart('#', '%', '!', '/'), mark))
        .Where(fields => fields.Length > 0);

    // Under a header, only a line of units has no number. With none, a title has no number where a row would, or states a count.
    private bool IsDamagedRow(string[] fields) => Headings is not null
        ? fields.Any(field => NumberText.IsNumber(field) || field is [>= '0' and <= '9', ..])
        : fields.Any(NumberText.IsNumber) && !fields.Contains("=") && (fields.Length == FirstGoodRow!.Length || fields.All(field => field == "" || NumberText.IsNumber(field)))
            && !(fields is [var count] && count.All(char.IsAsciiDigit) && !lines.Any(line => line.TrimEnd() == count + Delimiter));

    // The last line above the rows that fits the best description, from a full header down to as many words as there are columns.
    private (string[]? Headings, int Line) FindHeader(int firstGood, string needed)
    {
        int width = FirstGoodRow!.Length;
        (string[] Fields, int Line)[] above = [.. Enumerable.Range(0, firstGood).Reverse().SelectMany(k => Readings(k).Select(fields => (fields, k)))];
        Func<string[], int, bool>[] descriptions =
        [
            (fields, _) => ColumnNames.AreHeader(fields) && fields.Length == width,
            (fields, _) => ColumnNames.AreHeader(fields) && 2 * fields.Count(field => ColumnNames.Meaning(field) is not null) > fields.Length,
            (fields, line) => fields.Length == width && !fields.Any(NumberText.IsNumber) && (line == above[0].Line || fields.Any(field => ColumnNames.Meaning(field) == needed)),
        ];
        return descriptions.SelectMany(fits => above.Where(line => fits(line.Fields, line.Line))).FirstOrDefault((null!, -1));
    }
}
