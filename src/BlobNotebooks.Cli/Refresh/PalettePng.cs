using BlobNotebooks.Views;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;

namespace BlobNotebooks.Cli;

/// <summary>
/// Writes a picture as a PNG of at most 256 colours, which for a chart is far smaller than a
/// browser's PNG.
/// </summary>
internal static class PalettePng
{
    /// <param name="picture">The picture.</param>
    /// <param name="tolerance">
    /// Colours this close in every channel become one. It grows until 256 colours are enough.
    /// </param>
    public static byte[] Encode(Raster picture, int tolerance)
    {
        using Image<Rgb24> image = picture.ToImage();
        using var png = new MemoryStream();
        image.Save(
            png,
            new PngEncoder
            {
                ColorType = PngColorType.Palette,
                BitDepth = PngBitDepth.Bit8,
                Quantizer = new ChartPalette(image, tolerance),
                FilterMethod = PngFilterMethod.None,
                CompressionLevel = PngCompressionLevel.BestCompression,
                ChunkFilter = PngChunkFilter.ExcludeAll,
            }
        );
        return png.ToArray();
    }
}
