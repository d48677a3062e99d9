using System.Buffers.Binary;
using System.Text;

namespace BlobNotebooks;

/// <summary>
/// One field of a record. A plain array has a single field, with no name and no shape.
/// </summary>
internal sealed record NpyField(string Name, NpyType Type, int[] Shape, int Offset)
{
    public int Count => Shape.Aggregate(1, (product, length) => product * length);
}

/// <summary>What the start of an .npy file says of the values that follow it.</summary>
internal sealed record NpyHeader(
    int[] Shape,
    bool IsColumnMajor,
    NpyField[] Fields,
    int RecordSize,
    int Length
)
{
    private const int MostBytes = 100_000;
    private const int MostIndices = 32;

    public static ReadOnlySpan<byte> Magic =>
        [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public int Count => Shape.Aggregate(1, (product, length) => product * length);

    public bool IsPickled => Fields.Any(part => part.Type.Kind == 'O');

    /// <summary>Reads a header, and checks it against the length of its file.</summary>
    /// <exception cref="FormatException">The file is damaged or too large.</exception>
    public static NpyHeader Read(Stream stream, long fileLength, string title)
    {
        var damaged = new FormatException($"{title} is truncated or damaged");
        byte[] Next(long count)
        {
            if (count > Math.Min(MostBytes, fileLength))
                throw damaged;
            var bytes = new byte[count];
            int found = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            return found == count ? bytes : throw damaged;
        }

        // Version 1 gives the header's length in two bytes, and later ones in four.
        // Version 3 is in UTF-8.
        byte[] start = Next(Magic.Length + 2);
        int version = start[Magic.Length];
        if (!start.AsSpan().StartsWith(Magic) || version is < 1 or > 3)
            throw damaged;
        byte[] size = Next(version == 1 ? 2 : 4);
        byte[] text = Next(BinaryPrimitives.ReadUInt32LittleEndian([.. size, 0, 0]));
        string literal = (version == 3 ? Encoding.UTF8 : Encoding.Latin1).GetString(text);
        NpyHeader header = Parse(literal, start.Length + size.Length + text.Length)
            ?? throw damaged;
        if (header.IsPickled)
            return header;

        double bytes = (double)header.Count * header.RecordSize;
        if (header.Length + bytes > fileLength)
            throw damaged;
        if (header.Length + bytes < fileLength)
        {
            throw new FormatException(
                $"{title} is followed by more data, so it is damaged or is the first of several"
            );
        }

        double asDoubles =
            sizeof(double) * (double)header.Count * header.Fields.Sum(field => (double)field.Count);
        if (bytes > Array.MaxLength || bytes + asDoubles > Require.MemoryBudget)
        {
            throw new FormatException(
                $"{title} has {Text.Bytes(bytes)}; the limits are 2 GB, "
                    + "and half of this machine's memory"
            );
        }

        return header;
    }

    private static NpyHeader? Parse(string literal, int length)
    {
        if (new PythonLiteral(literal).Read() is not List<object> { Count: 6 } entries)
            return null;
        object? Entry(string key) =>
            entries.Chunk(2).FirstOrDefault(pair => key.Equals(pair[0]))?[1];
        if (Entry("fortran_order") is not bool isColumnMajor)
            return null;
        if (ParseShape(Entry("shape")) is not { } shape)
            return null;

        object? description = Entry("descr");
        List<object> declarations =
            description as List<object> ?? [new List<object> { "", description ?? "" }];
        var fields = new List<NpyField>();
        long offset = 0;
        foreach (object declaration in declarations)
        {
            if (ParseField(declaration, (int)offset) is not { } field)
                return null;
            fields.Add(field);
            offset += (long)field.Count * field.Type.Size;
            if (offset > int.MaxValue)
                return null;
        }

        return offset == 0 ? null : new(shape, isColumnMajor, [.. fields], (int)offset, length);
    }

    // (name, type) or (name, type, shape). A field with a title has (title, name) as its name.
    private static NpyField? ParseField(object declaration, int offset)
    {
        if (declaration is not List<object> { Count: 2 or 3 } parts)
            return null;
        if ((parts[0] is List<object> and [_, var titled] ? titled : parts[0]) is not string name)
            return null;
        if (parts[1] is List<object>)
        {
            throw new FormatException(
                "it has records within records. Save their fields with numpy.savez"
            );
        }

        NpyType? type = parts[1] is string code ? NpyType.Parse(code) : null;
        int[]? shape = parts.Count == 3 ? ParseShape(parts[2]) : [];
        return type is null || shape is null ? null : new(name, type, shape, offset);
    }

    private static int[]? ParseShape(object? literal)
    {
        if (literal is not List<object> { Count: <= MostIndices } items)
            return null;
        if (!items.All(item => item is long))
            return null;

        long[] lengths = [.. items.Cast<long>()];
        double size = lengths.Aggregate(1.0, (product, length) => product * Math.Max(length, 1));
        return size <= Array.MaxLength ? [.. lengths.Select(length => (int)length)] : null;
    }
}
