using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace BlobNotebooks;

/// <summary>
/// Compares the two copies of each name in a zip archive: one before its entry, and one in the
/// directory.
/// </summary>
/// <remarks>
/// Names have no checksum, and the framework reads only the directory. A damaged name would hide an
/// array.
/// </remarks>
internal static class ZipNames
{
    // An entry begins with a signature, and its name follows the fixed part of its header.
    private const int FixedLength = 30;
    private const int PlaceOfNameLength = 26;
    private const int PlaceOfExtraLength = 28;

    // A writer that cannot seek puts the sizes after the entry, in one of these many bytes.
    private static readonly int[] TrailerLengths = [0, 12, 16, 20, 24];

    public static bool Agree(ZipArchive archive, Stream stream)
    {
        var seen = new HashSet<ZipArchiveEntry>();
        long position = 0;
        while (NextHeader(stream, position) is { } header)
        {
            var name = new byte[
                BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(PlaceOfNameLength))
            ];
            stream.ReadExactly(name);
            long endOfName = stream.Position;
            if (
                archive.GetEntry(Encoding.UTF8.GetString(name))
                    is not { CompressedLength: >= 0 } entry
                || !seen.Add(entry)
            )
            {
                return false;
            }

            int extra = BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(PlaceOfExtraLength));
            position = endOfName + extra + Math.Min(entry.CompressedLength, stream.Length);
        }

        return seen.Count == archive.Entries.Count;
    }

    private static byte[]? NextHeader(Stream stream, long position)
    {
        var header = new byte[FixedLength];
        foreach (
            int trailer in TrailerLengths.Where(length =>
                position + length + FixedLength <= stream.Length
            )
        )
        {
            stream.Position = position + trailer;
            stream.ReadExactly(header);
            if (header is [(byte)'P', (byte)'K', 3, 4, ..])
                return header;
        }

        return null;
    }
}
