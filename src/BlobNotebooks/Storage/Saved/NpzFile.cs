using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;

namespace BlobNotebooks;

/// <summary>NumPy's .npz format: a zip archive of .npy files.</summary>
/// <remarks>
/// The framework does not check an entry's CRC, so whatever is read is checked here.
/// </remarks>
internal static class NpzFile
{
    private const string Extension = ".npy";

    // A string holds a billion letters. The header lists the output times that are left.
    private const long MostBytesOfText = 1_000_000_000;

    // Deflate cannot shrink data further, so an entry that claims more is damaged.
    private const double GreatestCompression = 1040;

    public static void WriteText(this ZipArchive archive, string name, string text)
    {
        using Stream entry = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
        entry.Write(Encoding.UTF8.GetBytes(text));
    }

    /// <summary>Writes an array, last index fastest, from pieces that follow one another.</summary>
    public static void WriteArray(
        this ZipArchive archive,
        string name,
        int[] shape,
        IEnumerable<double[]> pieces
    )
    {
        using Stream entry = archive
            .CreateEntry(name + Extension, CompressionLevel.NoCompression)
            .Open();
        entry.Write(Header(shape));
        foreach (double[] piece in pieces)
            entry.Write(MemoryMarshal.AsBytes<double>(piece));
    }

    /// <summary>Writes an array with one index, unless it is null.</summary>
    public static void WriteFlat(this ZipArchive archive, string name, double[]? values)
    {
        if (values is not null)
            archive.WriteArray(name, [values.Length], [values]);
    }

    public static double[][] RequiredArray(
        this ZipArchive archive,
        string name,
        params int[] shape
    ) =>
        archive.ReadArray(name, shape) ?? throw new FormatException($"its array {name} is missing");

    /// <summary>An array with one index, in which only damage leaves NaN or infinity.</summary>
    public static double[] FiniteArray(this ZipArchive archive, string name, int length) =>
        Finite(archive.RequiredArray(name, length)[0], name);

    public static T Finite<T>(T values, string name)
        where T : IEnumerable<double>
    {
        foreach (double value in values.Where(value => !double.IsFinite(value)))
            throw new FormatException($"its array {name} holds {Text.Exact(value)}");
        return values;
    }

    /// <summary>A count that an array holds as a double.</summary>
    public static int Whole(double value, int least, string name) =>
        value >= least && value == (int)value
            ? (int)value
            : throw new FormatException($"its array {name} holds the count {Text.Exact(value)}");

    public static string ReadText(this ZipArchiveEntry entry) =>
        entry.Length is < 0 or > MostBytesOfText
            ? throw new FormatException($"its {entry.FullName} is too large")
            : Encoding.UTF8.GetString(Read<byte>(entry, 0, 1, (int)entry.Length).Slices[0]);

    /// <summary>
    /// The slices of an array of ours along its first index, or the whole of a flat one; null if it
    /// is not there.
    /// </summary>
    public static double[][]? ReadArray(this ZipArchive archive, string name, params int[] shape)
    {
        if (archive.GetEntry(name + Extension) is not { } entry)
            return null;
        bool isFlat = shape.Length == 1;
        int slices = isFlat ? 1 : shape[0];
        double length = shape.Skip(isFlat ? 0 : 1).Aggregate(1.0, (product, n) => product * n);
        byte[] header = Header(shape);
        bool isPossible = shape.All(n => n >= 0) && length <= Array.MaxLength;
        double bytes = header.Length + sizeof(double) * length * slices;
        if (!isPossible || entry.Length != bytes)
        {
            string expected = Text.Call("", shape.Select(n => (double)n));
            throw new FormatException($"its array {name} does not have the shape {expected}");
        }

        (byte[] found, double[][] values) = Read<double>(entry, header.Length, slices, (int)length);
        return found.SequenceEqual(header) ? values : throw Damaged(entry);
    }

    /// <summary>Opens an archive, checks its names, and leaves the stream open.</summary>
    public static ZipArchive Open(Stream stream)
    {
        try
        {
            var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            return ZipNames.Agree(archive, stream)
                ? archive
                : throw new InvalidDataException("Its names disagree.");
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw new FormatException(
                "it is truncated or damaged, or is no zip archive at all",
                error
            );
        }
    }

    /// <summary>
    /// The arrays of anybody's archive. A structured array gives one for each field.
    /// </summary>
    /// <param name="archive">The archive.</param>
    /// <param name="part">If this names a structured array, only its fields are given.</param>
    public static NumberArray[] ReadAll(ZipArchive archive, string? part)
    {
        var all = new List<NumberArray>();
        foreach (ZipArchiveEntry entry in archive.Entries)
        {
            if (!entry.FullName.EndsWith(Extension, StringComparison.Ordinal))
                continue;
            string name = entry.FullName[..^Extension.Length];
            NpyHeader header = Reading(entry, stream =>
                NpyHeader.Read(stream, entry.Length, NumberArray.TitleOf(name))
            );
            NumberArray[] arrays = NpyFile.Arrays(header, name, () => ReadData(entry, header));
            if (arrays.Any(array => array.Owner is not null))
            {
                // The header names the fields, so it is checked before they are relied on.
                RequireIntact(entry);
                if (name.Equals(part, StringComparison.OrdinalIgnoreCase))
                    return arrays;
            }

            all.AddRange(arrays);
        }

        return [.. all];
    }

    /// <summary>
    /// Checks every entry, before the archive is handed to a library that would not.
    /// </summary>
    public static void RequireIntact(ZipArchive archive)
    {
        double bytes = archive.Entries.Sum(entry => (double)entry.Length);
        if (bytes > Require.MemoryBudget)
        {
            throw new FormatException(
                $"it unpacks to {Text.Bytes(bytes)}, "
                    + "which is more than half of this machine's memory"
            );
        }

        foreach (ZipArchiveEntry entry in archive.Entries)
            RequireIntact(entry);
    }

    private static void RequireIntact(ZipArchiveEntry entry)
    {
        if (Reading(entry, CrcOf) != entry.Crc32)
            throw Damaged(entry);
    }

    private static uint CrcOf(Stream stream)
    {
        var crc = new Crc32();
        crc.Append(stream);
        return crc.GetCurrentHashAsUInt32();
    }

    private static byte[] ReadData(ZipArchiveEntry entry, NpyHeader header) =>
        Read<byte>(entry, header.Length, 1, (int)(entry.Length - header.Length)).Slices[0];

    private static (byte[] Header, T[][] Slices) Read<T>(
        ZipArchiveEntry entry,
        int headerLength,
        int slices,
        int length
    )
        where T : struct
    {
        return Reading(entry, ReadChecked);

        (byte[], T[][]) ReadChecked(Stream stream)
        {
            var crc = new Crc32();
            void Fill(Span<byte> bytes)
            {
                stream.ReadExactly(bytes);
                crc.Append(bytes);
            }

            var header = new byte[headerLength];
            Fill(header);
            var all = new T[slices][];
            for (int k = 0; k < slices; k++)
            {
                all[k] = new T[length];
                Fill(MemoryMarshal.AsBytes(all[k].AsSpan()));
            }

            if (crc.GetCurrentHashAsUInt32() != entry.Crc32)
                throw Damaged(entry);
            return (header, all);
        }
    }

    // Opening an entry checks its packed length against the file, so no memory is taken on
    // its word alone.
    private static T Reading<T>(ZipArchiveEntry entry, Func<Stream, T> read)
    {
        try
        {
            bool isPossible =
                entry.Length >= 0 && entry.Length <= GreatestCompression * entry.CompressedLength;
            using Stream stream = entry.Open();
            return isPossible ? read(stream) : throw Damaged(entry);
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Damaged(entry, error);
        }
    }

    // A wild offset in an archive shows as a failure to seek.
    private static bool IsDamage(Exception error) =>
        error
            is InvalidDataException
                or IOException
                or NotSupportedException
                or ArgumentOutOfRangeException;

    private static FormatException Damaged(ZipArchiveEntry entry, Exception? cause = null) =>
        new($"its entry {Spelling.Excerpt(entry.FullName)} is damaged", cause);

    // Version 1.0: a magic string, the header's length, and a Python dictionary padded to a
    // multiple of 64 bytes.
    private static byte[] Header(int[] shape)
    {
        const int alignment = 64;
        string sizes = string.Concat(shape.Select(n => Text.Of($"{n}, "))).TrimEnd();
        string dictionary = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({sizes}), }}";

        byte[] start = [.. NpyHeader.Magic, 1, 0];
        int unpadded = start.Length + sizeof(ushort) + dictionary.Length + "\n".Length;
        int padding = (alignment - unpadded % alignment) % alignment;
        string padded = dictionary + new string(' ', padding) + "\n";
        byte[] littleEndianLength = [(byte)padded.Length, (byte)(padded.Length >> 8)];
        return [.. start, .. littleEndianLength, .. Encoding.ASCII.GetBytes(padded)];
    }
}
