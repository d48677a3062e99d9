using System.Text;
using System.Text.Unicode;

namespace BlobNotebooks;

/// <summary>The lines of a text file in UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.</summary>
internal static class TextLines
{
    /// <summary>Some forty million particles in full precision.</summary>
    public const long MostBytes = 4_000_000_000;

    public static IEnumerable<string> Of(string path)
    {
        using FileStream stream = File.OpenRead(path);
        if (stream.Length > MostBytes)
            throw new InvalidDataException($"{path} has {Text.Bytes(stream.Length)}, and the limit is {Text.Bytes(MostBytes)}.");
        var start = new byte[Math.Min(stream.Length, 1 << 20)];
        stream.ReadExactly(start);
        stream.Position = 0;
        using var reader = new StreamReader(stream, Detect(start, path));
        while (reader.ReadLine() is { } line)
            yield return line;
    }

    // Numbers are ASCII in all of these, so a wrong guess can spoil a name but never a value.
    private static Encoding Detect(ReadOnlySpan<byte> start, string path)
    {
        if (start is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..])
            return Encoding.Unicode;
        if (start is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x93, (byte)'N', ..] || start.IndexOf([(byte)0, (byte)0, (byte)0]) >= 0)
            throw new InvalidDataException($"{path} is not a text file. Save a workbook or an array as CSV first.");
        if (start is [_, 0, ..] or [0, _, ..])
            return start[0] == 0 ? Encoding.BigEndianUnicode : Encoding.Unicode;
        if (start.Length == 1 << 20 && !start.ContainsAny((byte)'\n', (byte)'\r'))
            throw new InvalidDataException($"{path} has no line break in its first megabyte, but needs a row for each point.");
        return Utf8.IsValid(start[..(start.LastIndexOfAny((byte)'\n', (byte)'\r') + 1)]) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }
}
