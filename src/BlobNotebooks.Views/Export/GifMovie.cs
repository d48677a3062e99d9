using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Gif;
using SixLabors.ImageSharp.PixelFormats;

namespace BlobNotebooks.Views;

/// <summary>
/// Joins pictures into a GIF that plays for ever. All share one palette, so that no colour
/// flickers.
/// </summary>
internal static class GifMovie
{
    private const int ColourTolerance = 3;

    /// <param name="pictures">PNG pictures of one size.</param>
    /// <param name="framesPerSecond">The speed. A GIF counts in hundredths of a second.</param>
    /// <param name="token">Stops the work.</param>
    public static async Task<byte[]> EncodeAsync(
        IReadOnlyList<byte[]> pictures,
        double framesPerSecond,
        CancellationToken token
    )
    {
        using Image<Rgb24> movie = Raster.FromPng(pictures[0]).ToImage();
        double bytes = 3.0 * movie.Width * movie.Height * pictures.Count;
        if (bytes > Require.MemoryBudget)
        {
            throw new IOException(
                "The frames of this GIF do not fit in memory. Use a smaller scale, or save an .mp4."
            );
        }

        foreach (byte[] picture in pictures.Skip(1))
        {
            token.ThrowIfCancellationRequested();
            using Image<Rgb24> next = Raster.FromPng(picture).ToImage();
            movie.Frames.AddFrame(next.Frames.RootFrame);
        }

        // Each frame ends at the nearest hundredth, so that the rounding does not add up.
        int End(int frames) => (int)Math.Round(100 * frames / framesPerSecond);
        for (int k = 0; k < pictures.Count; k++)
            movie.Frames[k].Metadata.GetGifMetadata().FrameDelay = End(k + 1) - End(k);
        movie.Metadata.GetGifMetadata().RepeatCount = 0;

        // With a global table, ImageSharp would match the later frames' colours only roughly.
        var encoder = new GifEncoder
        {
            Quantizer = new ChartPalette(movie, ColourTolerance),
            ColorTableMode = GifColorTableMode.Local,
        };
        using var gif = new MemoryStream();
        await movie.SaveAsync(gif, encoder, token);
        return gif.ToArray();
    }
}
