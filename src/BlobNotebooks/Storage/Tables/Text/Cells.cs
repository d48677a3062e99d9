using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace BlobNotebooks;

/// <summary>
/// Splits a line into fields. A space as the delimiter stands for any run of spaces and tabs.
/// </summary>
internal static class Cells
{
    private static readonly char[] Blanks = [' ', '\t', '\u00A0'];

    /// <summary>
    /// The fields, without the empty ones at the end; null if the quotation marks do not pair up.
    /// </summary>
    public static string[]? Split(string line, char delimiter)
    {
        string[]? fields =
            delimiter == ' '
                ? line.Split(Blanks, StringSplitOptions.RemoveEmptyEntries)
                : line.Split(delimiter, StringSplitOptions.TrimEntries);
        if (Array.TrueForAll(fields, IsWholeField))
            fields = Array.ConvertAll(fields, Unquoted);
        else
            fields = SplitQuoted(delimiter == ' ' ? string.Join(' ', fields) : line, delimiter);
        if (fields is null)
            return null;
        int count = Array.FindLastIndex(fields, field => field != "") + 1;
        return count == fields.Length ? fields : fields[..count];
    }

    private static bool IsWholeField(string field) =>
        field.AsSpan().Count('"') switch
        {
            0 => !field.Contains('\n', StringComparison.Ordinal),
            2 => field is ['"', .., '"'],
            _ => false,
        };

    private static string Unquoted(string field) =>
        field is ['"', .., '"'] or ['\'', .., '\''] ? field[1..^1].Trim() : field;

    // Some field has a delimiter or a quotation mark inside its quotes.
    private static string[]? SplitQuoted(string line, char delimiter)
    {
        bool isBad = line.AsSpan().Count('"') % 2 == 1;
        if (isBad)
            return null;
        using var parser = new CsvParser(
            new StringReader(line),
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = $"{delimiter}",
                TrimOptions = TrimOptions.Trim,
                WhiteSpaceChars = delimiter == ' ' ? [] : [' '],
                BadDataFound = _ => isBad = true,
                BufferSize = line.Length + 16,
                ProcessFieldBufferSize = 64,
            }
        );
        string[] fields = parser.Read()
            ? Array.ConvertAll(parser.Record!, field => field.Trim())
            : [];
        return isBad || parser.Read() ? null : fields;
    }
}
