using Plotly.NET;

namespace BlobNotebooks.Views;

/// <summary>Saves any Plotly.NET chart as a file.</summary>
public static partial class ChartFiles
{
    /// <summary>
    /// Saves a chart in the format that the path ends with. An .html page works offline and needs
    /// no browser to write. An .svg, .pdf or .png picture has the chart's own size, and is drawn by
    /// an installed Chromium, Chrome or Edge, or by the one that BLOB_BROWSER names. A .gif or an
    /// .mp4 is a movie of an animation, as from <see cref="SaveMovie"/>. The file is replaced whole
    /// or not at all.
    /// </summary>
    /// <param name="chart">The chart. A picture of an animation shows its first frame.</param>
    /// <param name="path">The file. Its folder is made if need be.</param>
    /// <param name="scale">
    /// For a PNG, its pixels for each pixel of the chart. Other formats ignore it.
    /// </param>
    /// <exception cref="IOException">
    /// The browser is missing or fails, or the file cannot be written.
    /// </exception>
    public static void Save(this GenericChart chart, string path, double scale = 3)
    {
        ArgumentNullException.ThrowIfNull(chart);
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        Require.Positive(scale);
        string format = FormatOf(path);
        if (format == "html")
        {
            AtomicFile.Write(path, ChartPage.Of(chart, Path.GetFileNameWithoutExtension(path)));
        }
        else if (format is "svg" or "pdf" or "png")
        {
            AtomicFile.Write(path, Draw(StillFigure.Of(chart), format, scale));
        }
        else if (format is "gif" or "mp4")
        {
            chart.SaveMovie(path);
        }
        else
        {
            throw new ArgumentException(
                $"\"{path}\" must end in .html, .svg, .pdf or .png, "
                    + "or for an animation in .gif or .mp4.",
                nameof(path)
            );
        }
    }

    private static string FormatOf(string path) =>
        Path.GetExtension(path).TrimStart('.').ToLowerInvariant();

    // On the thread pool, because waiting on a caller's synchronization context could deadlock.
    private static byte[] Draw(string figure, string format, double scale) =>
        Task.Run(() => DrawAsync(figure, format, scale)).GetAwaiter().GetResult();

    private static async Task<byte[]> DrawAsync(string figure, string format, double scale)
    {
        await using var renderer = await PictureRenderer.StartAsync();
        if (format == "pdf")
            return await renderer.PrintAsync(figure);
        return await renderer.RenderAsync(figure, format, format == "png" ? scale : 1);
    }
}
