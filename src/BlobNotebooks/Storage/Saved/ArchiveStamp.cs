using System.IO.Hashing;

namespace BlobNotebooks;

/// <summary>
/// Tells one saved run from another, whatever the files' dates, without reading them whole.
/// </summary>
/// <remarks>
/// A zip archive ends with the checksums of all its entries, so its end stands for all of it.
/// </remarks>
internal sealed record ArchiveStamp(long Length, ulong DigestOfEnd)
{
    private const int BytesOfEnd = 16_384;

    /// <summary>Null if there is no such file.</summary>
    public static ArchiveStamp? Of(string path)
    {
        if (!File.Exists(path))
            return null;
        try
        {
            using FileStream file = SharedFile.Open(path);
            return Of(file);
        }
        catch (FileNotFoundException)
        {
            // It has just been deleted, or it is a link to nothing.
            return null;
        }
    }

    public static ArchiveStamp Of(Stream archive)
    {
        var end = new byte[Math.Min(archive.Length, BytesOfEnd)];
        archive.Seek(-end.Length, SeekOrigin.End);
        archive.ReadExactly(end);
        return new(archive.Length, XxHash64.HashToUInt64(end));
    }
}
