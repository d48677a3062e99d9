using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;
using SixLabors.ImageSharp.Processing;

namespace BlobNotebooks.Views;

/// <summary>
/// An opaque picture: rows from the top, with red, green, blue and alpha bytes for each pixel.
/// </summary>
internal sealed record Raster(int Width, byte[] Rgba)
{
    /// <summary>The number of rows.</summary>
    public int Height => Rgba.Length / (4 * Width);

    /// <summary>The pixels of a PNG that the browser has made, laid on white.</summary>
    public static Raster FromPng(byte[] png)
    {
        using var image = Image.Load<Rgba32>(png);
        image.Mutate(picture => picture.BackgroundColor(Color.White));
        var bytes = new byte[4 * image.Width * image.Height];
        image.CopyPixelDataTo(bytes);
        return new(image.Width, bytes);
    }

    public Image<Rgb24> ToImage()
    {
        using var image = Image.LoadPixelData<Rgba32>(Rgba, Width, Height);
        return image.CloneAs<Rgb24>();
    }
}
