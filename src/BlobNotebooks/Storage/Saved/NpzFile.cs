using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;

namespace BlobNotebooks;

/// <summary>NumPy's .npz format for arrays of doubles: a zip archive of .npy files, each a line of header and the raw numbers.</summary>
/// <remarks>The libraries that read it bring a whole array runtime, for what takes these few lines.</remarks>
internal static class NpzFile
{
    public static void WriteText(this ZipArchive archive, string name, string text)
    {
        using Stream entry = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
        entry.Write(Encoding.UTF8.GetBytes(text));
    }

    /// <summary>Writes an array, last index fastest, from pieces that follow one another.</summary>
    public static void WriteArray(this ZipArchive archive, string name, int[] shape, IEnumerable<double[]> pieces)
    {
        using Stream entry = archive.CreateEntry(name + ".npy", CompressionLevel.NoCompression).Open();
        entry.Write(Header(shape));
        foreach (double[] piece in pieces)
            entry.Write(MemoryMarshal.AsBytes<double>(piece));
    }

    public static string ReadText(this ZipArchiveEntry entry) => entry.Length > 100_000_000
        ? throw new FormatException($"its {entry.FullName} is too large")
        : Encoding.UTF8.GetString(Read<byte>(entry, [], 1, (int)entry.Length)[0]);

    /// <summary>The slices of an array along its first index, or the whole of a flat one; null if it is not there.</summary>
    public static double[][]? ReadArray(this ZipArchive archive, string name, params int[] shape)
    {
        if (archive.GetEntry(name + ".npy") is not { } entry)
            return null;
        double length = shape.Skip(shape.Length > 1 ? 1 : 0).Aggregate(1.0, (product, n) => product * n), slices = shape.Length > 1 ? shape[0] : 1;
        byte[] header = Header(shape);
        return entry.Length == header.Length + 8 * slices * length
            ? Read<double>(entry, header, (int)slices, (int)length)
            : throw new FormatException($"its array {name} does not have the shape {Text.Call("", shape.Select(n => (double)n))}");
    }

    // The framework does not check an entry's CRC, so it is checked here.
    private static T[][] Read<T>(ZipArchiveEntry entry, byte[] header, int slices, int length)
        where T : struct
    {
        using Stream stream = entry.Open();
        var crc = new Crc32();
        T[] Next(T[] into)
        {
            stream.ReadExactly(MemoryMarshal.AsBytes(into.AsSpan()));
            crc.Append(MemoryMarshal.AsBytes(into.AsSpan()));
            return into;
        }

        var found = new byte[header.Length];
        stream.ReadExactly(found);
        crc.Append(found);
        T[][] all = [.. Enumerable.Range(0, slices).Select(_ => Next(new T[length]))];
        return crc.GetCurrentHashAsUInt32() == entry.Crc32 && found.SequenceEqual(header) ? all : throw new FormatException($"its entry {entry.FullName} is damaged");
    }

    // Version 1.0: a magic string, the header's length, and a Python dictionary padded to a multiple of 64 bytes.
    private static byte[] Header(int[] shape)
    {
        string sizes = string.Concat(shape.Select(n => Text.Of($"{n}, "))).TrimEnd();
        string dictionary = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({sizes}), }}";
        string padded = dictionary.PadRight((dictionary.Length + 11 + 63) / 64 * 64 - 11) + "\n";
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)padded.Length, (byte)(padded.Length >> 8), .. Encoding.ASCII.GetBytes(padded)];
    }
}
