using Plotly.NET;

namespace BlobNotebooks.Views;

public static partial class ChartFiles
{
    /// <summary>
    /// Saves an animation as a .gif, or as an .mp4 if ffmpeg is installed. Each snapshot is one
    /// frame, with its time. The frames are drawn by the browser that <see cref="Save"/> uses, and
    /// the file is replaced whole or not at all. A notebook shows a progress bar, and its stop
    /// button cancels.
    /// </summary>
    /// <param name="chart">
    /// From <see cref="Charts.Animation"/> or <see cref="Charts.DensityAnimation"/>.
    /// </param>
    /// <param name="path">The file. Its folder is made if need be.</param>
    /// <param name="framesPerSecond">The speed, from 0.1 to 50.</param>
    /// <param name="scale">The movie's pixels for each pixel of the chart.</param>
    /// <param name="progress">Hears of each frame.</param>
    /// <param name="cancellationToken">Stops the work, and leaves the file as it was.</param>
    /// <exception cref="IOException">
    /// The browser or ffmpeg is missing or fails, or the file cannot be written.
    /// </exception>
    /// <exception cref="OperationCanceledException">The work was stopped.</exception>
    public static void SaveMovie(
        this GenericChart chart,
        string path,
        double framesPerSecond = 12,
        double scale = 1.5,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(chart);
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        Require.Between(framesPerSecond, 0.1, 50);
        Require.Positive(scale);
        string format = FormatOf(path);
        if (format is not ("gif" or "mp4"))
            throw new ArgumentException($"\"{path}\" must end in .gif or .mp4.", nameof(path));
        (string Time, GenericChart Chart)[] frames = MovieFrames.Of(chart);
        if (frames.Length == 0)
        {
            throw new ArgumentException(
                "Only a chart from Charts.Animation or Charts.DensityAnimation "
                    + "can be saved as a movie.",
                nameof(chart)
            );
        }

        // What can be refused is refused before the slow part.
        AtomicFile.RequireReplaceable(path);
        Ffmpeg? ffmpeg = format == "mp4" ? Ffmpeg.Find() : null;
        using var supervision = new Supervision(progress, cancellationToken);
        CancellationToken token = supervision.Token;

        // On the thread pool, because waiting on a caller's synchronization context could deadlock.
        byte[] movie = Task.Run(FilmAsync, token).GetAwaiter().GetResult();
        AtomicFile.Write(
            path,
            stream => stream.Write(movie),
            lastCheck: token.ThrowIfCancellationRequested
        );
        supervision.Report?.Invoke(new(1, "saved"));

        async Task<byte[]> FilmAsync()
        {
            List<byte[]> pictures = await DrawFramesAsync(frames, scale, supervision);
            return ffmpeg is null
                ? await GifMovie.EncodeAsync(pictures, framesPerSecond, token)
                : await ffmpeg.EncodeAsync(pictures, framesPerSecond, token);
        }
    }

    private static async Task<List<byte[]>> DrawFramesAsync(
        (string Time, GenericChart Chart)[] frames,
        double scale,
        Supervision supervision
    )
    {
        // The rest of the bar is for joining the frames.
        const double ShareOfWork = 0.9;

        var pictures = new List<byte[]>();
        await using PictureRenderer renderer = await PictureRenderer.StartAsync();
        foreach ((int k, (string time, GenericChart chart)) in frames.Index())
        {
            string description = Text.Of($"frame {k + 1} of {frames.Length}, t = {time}");
            supervision.Report?.Invoke(new(ShareOfWork * k / frames.Length, description));
            supervision.Token.ThrowIfCancellationRequested();
            Task<byte[]> drawing = renderer.RenderAsync(StillFigure.Of(chart), "png", scale);
            pictures.Add(await drawing.WaitAsync(supervision.Token));
        }

        supervision.Report?.Invoke(new(ShareOfWork, "joining the frames"));
        return pictures;
    }
}
