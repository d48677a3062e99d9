namespace BlobNotebooks;

/// <summary>One of the first lines of a table, split into fields. A comment has none.</summary>
internal sealed class Row
{
    public Row(TextLine line, char delimiter)
    {
        Line = line;
        string[]? fields = line.IsComment ? [] : Cells.Split(line.Text, delimiter);

        // A line with a stray quotation mark must still be seen to be a row, so that it is refused.
        Fields = fields
            ?? Cells.Split(line.Text.Replace('"', ' ').Replace('\n', delimiter), delimiter)!;
        Pattern = string.Concat(Fields.Select(LetterOf));
    }

    public TextLine Line { get; }

    public string[] Fields { get; }

    /// <summary>A letter for each field: n for a number, w for a word, and _ for a blank.</summary>
    public string Pattern { get; }

    public int Width => Fields.Length;

    public int Numbers => Pattern.AsSpan().Count('n');

    public int Words => Pattern.AsSpan().Count('w');

    /// <summary>Such as "N = 100" or "time: 0.5".</summary>
    public bool IsSetting =>
        Numbers == 1 && (Fields.Contains("=") || Fields[0] is [.., ':' or '=']);

    public bool IsAllCounts => Width > 0 && Fields.All(NumberText.IsCount);

    public string this[int column] => column < Width ? Fields[column] : "";

    private static char LetterOf(string field)
    {
        if (field == "")
            return '_';
        return NumberText.StandsForNumber(field) ? 'n' : 'w';
    }
}
