using System.Buffers.Binary;
using System.Globalization;
using System.Text.RegularExpressions;

namespace BlobNotebooks;

/// <summary>A NumPy type such as "&lt;f8": a byte order, a kind and a size in bytes.</summary>
internal sealed partial record NpyType(bool IsBigEndian, char Kind, int Size)
{
    /// <summary>Strings, dates, durations and raw bytes.</summary>
    public bool IsText => Kind is 'U' or 'S' or 'M' or 'm' or 'V' or 'O';

    /// <summary>Why values of this type are not read; null if they are.</summary>
    public string? Complaint =>
        (Kind, Size) switch
        {
            ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8) or ('b', 1) => null,
            ('c', _) => "holds complex numbers. Save array.real",
            ('O', _) => "holds Python objects, which are never unpickled. Save array.astype(float)",
            ('f', _) =>
                "holds long doubles, which differ between machines. Save array.astype(float)",
            _ => "does not hold numbers. Save array.astype(float)",
        };

    /// <summary>Null if the text names no type.</summary>
    public static NpyType? Parse(string text)
    {
        if (Code().Match(text) is not { Success: true } code)
            return null;
        char kind = code.Groups[2].Value[0];
        int count =
            code.Groups[3].Length == 0
                ? 8
                : int.Parse(code.Groups[3].Value, CultureInfo.InvariantCulture);
        const int bytesInLetter = 4;
        return new(code.Groups[1].Value == ">", kind, kind == 'U' ? bytesInLetter * count : count);
    }

    public double Value(ReadOnlySpan<byte> stored)
    {
        Span<byte> bytes = stackalloc byte[sizeof(long)];
        bytes.Clear();
        stored[..Size].CopyTo(bytes);
        if (IsBigEndian)
            bytes[..Size].Reverse();
        int unusedBits = 8 * (sizeof(long) - Size);
        return (Kind, Size) switch
        {
            ('f', 8) => BinaryPrimitives.ReadDoubleLittleEndian(bytes),
            ('f', 4) => BinaryPrimitives.ReadSingleLittleEndian(bytes),
            ('f', 2) => (double)BinaryPrimitives.ReadHalfLittleEndian(bytes),

            // The shifts spread the sign over the unused bits.
            ('i', _) => (double)(
                BinaryPrimitives.ReadInt64LittleEndian(bytes) << unusedBits >> unusedBits
            ),
            _ => (double)BinaryPrimitives.ReadUInt64LittleEndian(bytes),
        };
    }

    [GeneratedRegex(@"^([<>|=]?)([fiubcUSMmVO])([0-9]{0,8})(\[\w+\])?\z")]
    private static partial Regex Code();
}
