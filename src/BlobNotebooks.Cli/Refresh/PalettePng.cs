using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using BlobNotebooks.Views;

namespace BlobNotebooks.Cli;

/// <summary>Writes a picture as a PNG of at most 256 colours, which for a chart is far smaller than a browser's PNG.</summary>
/// <remarks>Browsers and SkiaSharp write no palettes, and the current ImageSharp has a paid licence.</remarks>
internal static class PalettePng
{
    /// <param name="picture">The picture.</param>
    /// <param name="tolerance">Colours this close in every channel become one. It grows until 256 colours are enough.</param>
    public static byte[] Encode(Raster picture, int tolerance)
    {
        uint[] pixels = MemoryMarshal.Cast<byte, uint>(picture.Rgba).ToArray();
        var census = pixels.CountBy(pixel => pixel).OrderByDescending(pair => pair.Value).ToList();
        uint[] colours = [.. census.Select(pair => pair.Key)];
        // Colours that cover an area stay exact however alike they are, as a pale plot on white paper is.
        int exact = census.Count(pair => pair.Value > pixels.Length / 100);
        List<uint>? palette;
        while ((palette = Palette(colours, exact, tolerance)) is null)
            tolerance += 2;
        var indexOf = colours.ToDictionary(colour => colour, colour => (byte)palette.IndexOf(palette.MinBy(entry => Distance(entry, colour))));

        using var rows = new MemoryStream();
        using (var zlib = new ZLibStream(rows, CompressionLevel.SmallestSize))
        {
            foreach (uint[] row in pixels.Chunk(picture.Width))
                zlib.Write([0, .. row.Select(pixel => indexOf[pixel])]);
        }

        return
        [
            0x89, .. "PNG\r\n\u001a\n"u8,
            .. Chunk([.. "IHDR"u8, .. BigEndian((uint)picture.Width), .. BigEndian((uint)picture.Height), 8, 3, 0, 0, 0]),
            .. Chunk([.. "PLTE"u8, .. palette.SelectMany(colour => BitConverter.GetBytes(colour).Take(3))]),
            .. Chunk([.. "IDAT"u8, .. rows.ToArray()]),
            .. Chunk([.. "IEND"u8]),
        ];
    }

    private static List<uint>? Palette(uint[] colours, int exact, int tolerance)
    {
        List<uint> palette = [.. colours[..exact]];
        foreach (uint colour in colours.Where(colour => palette.TrueForAll(entry => Distance(entry, colour) > tolerance)))
        {
            if (palette.Count == 256)
                return null;
            palette.Add(colour);
        }

        return palette;
    }

    private static int Distance(uint a, uint b)
    {
        int Gap(int shift) => Math.Abs((byte)(a >> shift) - (byte)(b >> shift));
        return Math.Max(Gap(0), Math.Max(Gap(8), Gap(16)));
    }

    private static byte[] Chunk(byte[] typeAndData) =>
        [.. BigEndian((uint)typeAndData.Length - 4), .. typeAndData, .. BigEndian(Crc32.HashToUInt32(typeAndData))];

    private static byte[] BigEndian(uint value)
    {
        byte[] bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
