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
            var name = new byte[LengthAt(header, PlaceOfNameLength)];
            stream.ReadExactly(name);
            long endOfName = stream.Position;
            ZipArchiveEntry? entry = archive.GetEntry(Encoding.UTF8.GetString(name));
            if (entry is null || entry.CompressedLength < 0)
                return false;
            bool isNew = seen.Add(entry);
            if (!isNew)
                return false;

            int extra = LengthAt(header, PlaceOfExtraLength);
            position = endOfName + extra + Math.Min(entry.CompressedLength, stream.Length);
        }

        return seen.Count == archive.Entries.Count;
    }

    private static int LengthAt(byte[] header, int place) =>
        BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(place));

    private static byte[]? NextHeader(Stream stream, long position)
    {
        var header = new byte[FixedLength];
        foreach (int trailer in TrailerLengths)
        {
            if (position + trailer + FixedLength > stream.Length)
                continue;
            stream.Position = position + trailer;
            stream.ReadExactly(header);
            if (header is [(byte)'P', (byte)'K', 3, 4, ..])
                return header;
        }

        return null;
    }
}
