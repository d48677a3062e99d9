using System.Text;
using System.Text.Unicode;

namespace BlobNotebooks;

/// <summary>
/// The lines of a text file in UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.
/// </summary>
internal static class TextLines
{
    /// <summary>Some forty million particles in full precision.</summary>
    public const long MostBytes = 4_000_000_000;

    // A line is held whole, so a file that seems to be a single line has a lower limit.
    private const long MostBytesInOneLine = 200_000_000;
    private const int SampleBytes = 1 << 20;

    public static IEnumerable<string> Of(string path)
    {
        using FileStream stream = SharedFile.Open(path);
        if (stream.Length > MostBytes)
        {
            throw new InvalidDataException(
                $"{path} has {Text.Bytes(stream.Length)}, and the limit is {Text.Bytes(MostBytes)}."
            );
        }

        var start = new byte[Math.Min(stream.Length, SampleBytes)];
        stream.ReadExactly(start);
        stream.Position = 0;
        bool hasLineBreak = start.AsSpan().ContainsAny((byte)'\n', (byte)'\r');
        if (stream.Length > MostBytesInOneLine && !hasLineBreak)
        {
            throw new InvalidDataException(
                $"{path} has no line break in its first megabyte, but needs a row for each point."
            );
        }

        using var reader = new StreamReader(stream, Detect(start, path));
        while (reader.ReadLine() is { } line)
            yield return line;
    }

    // Numbers are ASCII in all of these, so a wrong guess can spoil a name but never a value.
    private static Encoding Detect(ReadOnlySpan<byte> start, string path)
    {
        if (start is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..])
            return Encoding.Unicode;
        bool isArchive = start is [(byte)'P', (byte)'K', 3, 4, ..];
        if (isArchive || start.IndexOf([(byte)0, (byte)0, (byte)0]) >= 0)
            throw new InvalidDataException($"{path} is not a text file, or is a damaged one.");
        if (start is [_, 0, ..] or [0, _, ..])
            return start[0] == 0 ? Encoding.BigEndianUnicode : Encoding.Unicode;

        // A sample may end in the middle of a letter.
        int lastBreak = start.LastIndexOfAny((byte)'\n', (byte)'\r');
        return Utf8.IsValid(start[..(lastBreak + 1)])
            ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }
}
