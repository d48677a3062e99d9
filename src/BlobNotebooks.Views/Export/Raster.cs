namespace BlobNotebooks.Views;

/// <summary>An opaque picture: rows from the top, with red, green, blue and alpha bytes for each pixel.</summary>
internal sealed record Raster(int Width, byte[] Rgba)
{
    /// <summary>The number of rows.</summary>
    public int Height => Rgba.Length / (4 * Width);
}
