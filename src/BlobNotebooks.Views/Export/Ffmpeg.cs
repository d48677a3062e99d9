using System.ComponentModel;
using System.Diagnostics;

namespace BlobNotebooks.Views;

/// <summary>Joins pictures into an MP4 with an installed ffmpeg. None is ever downloaded.</summary>
/// <remarks>
/// It works in a folder of its own, on names of ours, so no name of a user's reaches its command
/// line.
/// </remarks>
internal sealed class Ffmpeg(string program)
{
    private const string Setting = "BLOB_FFMPEG";
    private const string Output = "movie.mp4";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    /// <summary>The program that BLOB_FFMPEG names, or else the first on PATH.</summary>
    /// <exception cref="FileNotFoundException">There is none.</exception>
    public static Ffmpeg Find() =>
        Find(
            Environment.GetEnvironmentVariable(Setting),
            Environment.GetEnvironmentVariable("PATH") ?? ""
        );

    internal static Ffmpeg Find(string? chosen, string searchPath)
    {
        if (!string.IsNullOrEmpty(chosen))
        {
            if (File.Exists(chosen))
                return new(Path.GetFullPath(chosen));
            throw new FileNotFoundException(
                $"{Setting} is \"{chosen}\", but there is no such file."
            );
        }

        string name = OperatingSystem.IsWindows() ? "ffmpeg.exe" : "ffmpeg";
        string[] folders = searchPath.Split(
            Path.PathSeparator,
            StringSplitOptions.RemoveEmptyEntries
        );
        IEnumerable<string> candidates = folders.Select(folder => Path.Combine(folder, name));
        if (candidates.FirstOrDefault(File.Exists) is { } found)
            return new(Path.GetFullPath(found));
        throw new FileNotFoundException(
            "An .mp4 needs ffmpeg, and none was found. "
                + $"Install it, set {Setting} to its path, or save a .gif."
        );
    }

    /// <param name="pictures">PNG pictures of one size.</param>
    /// <param name="framesPerSecond">The speed.</param>
    /// <param name="token">Stops ffmpeg.</param>
    public async Task<byte[]> EncodeAsync(
        IReadOnlyList<byte[]> pictures,
        double framesPerSecond,
        CancellationToken token
    )
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("blob-movie-");
        try
        {
            foreach ((int k, byte[] picture) in pictures.Index())
            {
                await File.WriteAllBytesAsync(
                    Path.Combine(scratch.FullName, Text.Of($"{k}.png")),
                    picture,
                    token
                );
            }

            await RunAsync(scratch.FullName, Arguments(framesPerSecond), token);
            return await File.ReadAllBytesAsync(Path.Combine(scratch.FullName, Output), token);
        }
        finally
        {
            WriteErrors.Attempt(() => scratch.Delete(recursive: true));
        }
    }

    // H.264 in yuv420p is what browsers and slide programs play. It needs an even width and height.
    private static string[] Arguments(double framesPerSecond) =>
        [
            "-nostdin",
            "-loglevel",
            "error",
            "-framerate",
            Text.Exact(framesPerSecond),
            "-i",
            "%d.png",
            "-vf",
            "pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white,scale=out_color_matrix=bt709",
            "-c:v",
            "libx264",
            "-crf",
            "18",
            "-pix_fmt",
            "yuv420p",
            "-colorspace",
            "bt709",
            "-movflags",
            "+faststart",
            Output,
        ];

    private async Task RunAsync(string folder, string[] arguments, CancellationToken token)
    {
        using var process = new Process
        {
            StartInfo = new(program, arguments)
            {
                WorkingDirectory = folder,
                RedirectStandardError = true,
            },
        };
        try
        {
            process.Start();
        }
        catch (Win32Exception error)
        {
            throw new IOException(
                $"\"{program}\" did not start. Set {Setting} to an ffmpeg that does.",
                error
            );
        }

        try
        {
            string complaints = await process
                .StandardError.ReadToEndAsync(token)
                .WaitAsync(Patience, token);
            await process.WaitForExitAsync(token).WaitAsync(Patience, token);
            if (process.ExitCode != 0 || !File.Exists(Path.Combine(folder, Output)))
            {
                throw new IOException(
                    $"\"{program}\" could not make the movie. {complaints}".Trim()
                );
            }
        }
        catch (TimeoutException error)
        {
            throw new IOException($"\"{program}\" did not finish the movie in ten minutes.", error);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }
}
