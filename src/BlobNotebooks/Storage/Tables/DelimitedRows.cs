using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace BlobNotebooks;

/// <summary>Splits lines into fields. A space as the delimiter stands for any run of spaces and tabs.</summary>
internal static class DelimitedRows
{
    private static readonly char[] Blanks = [' ', '\t', '\u00A0'];

    public static bool IsComment(string line) => line.AsSpan().TrimStart() is ['#' or '%' or '!', ..] or ['/', '/', ..] && !IsSpreadsheetError(line);

    /// <summary>The delimiter under which the lines hold the most numbers and the least else.</summary>
    public static char Detect(IReadOnlyList<string> lines) => "\t;,| ".MaxBy(delimiter => lines.Where(line => !IsComment(line)).Sum(line =>
    {
        string[] fields = Split(line, delimiter);
        int numbers = fields.Count(NumberText.IsNumber);
        return numbers < 2 ? 0 : Math.Max(0.01, numbers - 0.9 * fields.Where(field => !NumberText.IsNumber(field)).Sum(field => field.Count(char.IsAsciiDigit) > 1 ? 2 : 0.1));
    }));

    /// <summary>The fields of one line on its own; none if its quotes do not pair.</summary>
    public static string[] Split(string line, char delimiter) => Rows([line], delimiter, 1, _ => { }).FirstOrDefault().Fields ?? [];

    /// <summary>The rows that are not empty, with their line numbers. Empty fields at the end of a row are dropped.</summary>
    public static IEnumerable<(int Line, string[] Fields)> Rows(IEnumerable<string> lines, char delimiter, int firstLine, Action<int> onBadQuotes)
    {
        IEnumerable<string> prepared = lines.Select(line => IsComment(line) ? ""
            : delimiter == ' ' ? string.Join(' ', line.Split(Blanks, StringSplitOptions.RemoveEmptyEntries)) : line);
        int line = firstLine;
        using var parser = new CsvParser(new LineReader(prepared), new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{delimiter}",
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = delimiter == ' ' ? [] : [' '],
            BadDataFound = _ => onBadQuotes(line),
        });
        for (; parser.Read(); line = firstLine + parser.RawRow)
        {
            string[] fields = Array.ConvertAll(parser.Record!, field => field.Trim().TrimEnd('\u001A'));
            int count = Array.FindLastIndex(fields, field => field != "") + 1;
            if (count > 0)
                yield return (line, count == fields.Length ? fields : fields[..count]);
        }
    }

    // A row that begins with #VALUE! or the like is damaged data, and must not pass for a comment.
    private static bool IsSpreadsheetError(string line) =>
        line.TrimStart() is ['#', .. var rest] && rest.TakeWhile(letter => char.IsAsciiLetterUpper(letter) || letter is '/' or '0').Count() is >= 2 and var length
        && (rest.Length == length ? rest == "N/A" : rest[length] is '!' or '?' || rest[..length] is "N/A" or "NV");

    private sealed class LineReader(IEnumerable<string> lines) : TextReader
    {
        private readonly IEnumerator<string> source = lines.GetEnumerator();
        private ReadOnlyMemory<char> rest;

        public override int Read(char[] buffer, int index, int count)
        {
            int written = 0;
            while (written < count && (!rest.IsEmpty || source.MoveNext()))
            {
                rest = rest.IsEmpty ? (source.Current + "\n").AsMemory() : rest;
                int length = Math.Min(rest.Length, count - written);
                rest[..length].CopyTo(buffer.AsMemory(index + written));
                rest = rest[length..];
                written += length;
            }

            return written;
        }

        protected override void Dispose(bool disposing)
        {
            source.Dispose();
            base.Dispose(disposing);
        }
    }
}
