using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Memory;
using SixLabors.ImageSharp.PixelFormats;
using SixLabors.ImageSharp.Processing.Processors.Quantization;

namespace BlobNotebooks.Views;

/// <summary>
/// At most 256 colours for the pictures of a chart, in the form that ImageSharp's encoders take.
/// </summary>
/// <remarks>
/// ImageSharp's own choices suit photographs. On our charts its octree turns white paper grey, and
/// Wu's method gives files 10 to 40% larger, with colours up to four times as far off.
/// </remarks>
internal sealed class ChartPalette : IQuantizer
{
    private const int MostColours = 256;

    private readonly List<Rgb24> entries;
    private readonly Dictionary<Rgb24, byte> indexOf;

    /// <param name="image">The picture, or all the frames of a movie.</param>
    /// <param name="tolerance">
    /// Colours this close in every channel become one. It grows until 256 are enough.
    /// </param>
    public ChartPalette(Image<Rgb24> image, int tolerance)
    {
        KeyValuePair<Rgb24, long>[] census =
        [
            .. Census(image).OrderByDescending(pair => pair.Value),
        ];
        Rgb24[] colours = [.. census.Select(pair => pair.Key)];

        // Colours that cover an area stay exact however alike they are, as a pale plot on white
        // paper is.
        long area = census.Sum(pair => pair.Value) / 100;
        int exact = census.Count(pair => pair.Value > area);
        List<Rgb24>? chosen = Choose(colours, exact, tolerance);
        while (chosen is null)
        {
            tolerance += 2;
            chosen = Choose(colours, exact, tolerance);
        }

        entries = chosen;
        indexOf = colours.ToDictionary(colour => colour, Nearest);
    }

    /// <inheritdoc/>
    public QuantizerOptions Options { get; } = new() { Dither = null };

    /// <inheritdoc/>
    public IQuantizer<TPixel> CreatePixelSpecificQuantizer<TPixel>(Configuration configuration)
        where TPixel : unmanaged, IPixel<TPixel> =>
        (IQuantizer<TPixel>)(object)new Lookup(this, configuration);

    /// <inheritdoc/>
    public IQuantizer<TPixel> CreatePixelSpecificQuantizer<TPixel>(
        Configuration configuration,
        QuantizerOptions options
    )
        where TPixel : unmanaged, IPixel<TPixel> =>
        CreatePixelSpecificQuantizer<TPixel>(configuration);

    private static Dictionary<Rgb24, long> Census(Image<Rgb24> image)
    {
        var counts = new Dictionary<Rgb24, long>();
        var pixels = new Rgb24[image.Width * image.Height];
        foreach (ImageFrame<Rgb24> frame in image.Frames)
        {
            frame.CopyPixelDataTo(pixels);

            // Most of a chart is long runs of one colour.
            int start = 0;
            for (int end = 1; end <= pixels.Length; end++)
            {
                if (end < pixels.Length && pixels[end] == pixels[start])
                    continue;
                counts[pixels[start]] = counts.GetValueOrDefault(pixels[start]) + end - start;
                start = end;
            }
        }

        return counts;
    }

    // The commonest colours first, and then each that is not near one already taken. Null if they
    // are too many.
    private static List<Rgb24>? Choose(Rgb24[] colours, int exact, int tolerance)
    {
        List<Rgb24> chosen = [.. colours[..exact]];
        foreach (Rgb24 colour in colours)
        {
            if (chosen.Exists(entry => Distance(entry, colour) <= tolerance))
                continue;
            if (chosen.Count == MostColours)
                return null;
            chosen.Add(colour);
        }

        return chosen;
    }

    private static int Distance(Rgb24 a, Rgb24 b) =>
        Math.Max(Math.Abs(a.R - b.R), Math.Max(Math.Abs(a.G - b.G), Math.Abs(a.B - b.B)));

    private byte Nearest(Rgb24 colour) =>
        (byte)entries.IndexOf(entries.MinBy(entry => Distance(entry, colour)));

    private readonly struct Lookup(ChartPalette palette, Configuration configuration)
        : IQuantizer<Rgb24>
    {
        public Configuration Configuration => configuration;

        public QuantizerOptions Options => palette.Options;

        public ReadOnlyMemory<Rgb24> Palette => palette.entries.ToArray();

        public byte GetQuantizedColor(Rgb24 color, out Rgb24 match)
        {
            byte index = palette.indexOf[color];
            match = palette.entries[index];
            return index;
        }

        public IndexedImageFrame<Rgb24> QuantizeFrame(ImageFrame<Rgb24> source, Rectangle bounds)
        {
            Lookup lookup = this;
            return QuantizerUtilities.QuantizeFrame(ref lookup, source, bounds);
        }

        public void AddPaletteColors(Buffer2DRegion<Rgb24> pixelRegion)
        {
            // The palette is complete already.
        }

        public void Dispose() { }
    }
}
