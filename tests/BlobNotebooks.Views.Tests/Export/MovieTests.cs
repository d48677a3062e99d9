using System.Text.Json.Nodes;
using Plotly.NET.CSharp;
using GenericChart = Plotly.NET.GenericChart;

namespace BlobNotebooks.Views.Tests;

/// <summary>
/// What needs no browser and no ffmpeg. The movies themselves are read back in tests/jupyter.
/// </summary>
public sealed class MovieTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("blob movies ");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void FramesShowTheirTimesOnFixedAxesAndOneScale()
    {
        var frames = MovieFrames.Of(Charts.DensityAnimation(Samples.Disc).WithSize(700, 700));

        JsonNode[] stills =
        [
            .. frames.Select(frame => JsonNode.Parse(StillFigure.Of(frame.Chart))!),
        ];
        double[] peaks =
        [
            .. stills.Select(still =>
                still["data"]![0]!["z"]!.AsArray().Max(row => row.Numbers().Max())
            ),
        ];
        Assert.Equal(
            ["<i>t</i> = 0.0", "<i>t</i> = 0.5", "<i>t</i> = 1.0"],
            stills.Select(still => (string?)still["layout"]!["annotations"]!.AsArray()[^1]!["text"])
        );
        Assert.True(peaks[0] < peaks[1] && peaks[1] < peaks[2]);
        Assert.All(stills, still =>
        {
            Assert.Equal(peaks[2], (double)still["data"]![0]!["zmax"]!, 1e-3 * peaks[2]);
            Assert.Equal(
                stills[0]["layout"]!["xaxis"]!["range"].Numbers(),
                still["layout"]!["xaxis"]!["range"].Numbers()
            );
            Assert.Equal(700, (int)still["layout"]!["width"]!);
        });
    }

    [Fact]
    public void ALogarithmicAnimationKeepsItsFrames()
    {
        var frames = MovieFrames.Of(
            Charts.DensityAnimation(Samples.Line.Run(0.1, 0.2), logarithmic: true)
        );
        Assert.Equal(3, frames.Length);
        Assert.All(frames, frame =>
            Assert.DoesNotContain(frame.Chart.Json()["data"]![0]!["y"].Numbers(), y => y <= 0)
        );
    }

    [Fact]
    public void ARefusedOrCancelledMovieLeavesTheOldFile()
    {
        string path = Path.Combine(folder.FullName, "a.gif");
        File.WriteAllText(path, "before");
        GenericChart animation = Charts.Animation(Samples.Disc);

        var still = Assert.Throws<ArgumentException>(() =>
            Charts.Positions(Samples.Disc.Final).Save(path)
        );
        Assert.ThrowsAny<ArgumentException>(() => animation.SaveMovie(path, framesPerSecond: 0));
        Assert.ThrowsAny<ArgumentException>(() => animation.SaveMovie(path + ".avi"));
        Assert.ThrowsAny<OperationCanceledException>(() =>
            animation.SaveMovie(path, cancellationToken: new(canceled: true))
        );

        Assert.Contains("Animation", still.Message, StringComparison.Ordinal);
        Assert.Equal("before", File.ReadAllText(Assert.Single(folder.GetFiles()).FullName));
    }

    [Fact]
    public void AMissingFfmpegIsNamedWithWhatHelps()
    {
        var error = Assert.Throws<FileNotFoundException>(() => Ffmpeg.Find(null, folder.FullName));
        Assert.Matches("needs ffmpeg.*save a .gif", error.Message);
    }

    [Theory]
    [InlineData("no program", "did not start")]
    [InlineData("#!/bin/sh\necho 'Unknown encoder' >&2; exit 1", "Unknown encoder")]
    [InlineData("#!/bin/sh\nexit 0", "could not make")]
    public async Task ABrokenFfmpegIsNamed(string program, string cause)
    {
        if (OperatingSystem.IsWindows())
            return;
        string path = Path.Combine(folder.FullName, "ffmpeg");
        await File.WriteAllTextAsync(path, program);
        File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute);

        var error = await Assert.ThrowsAsync<IOException>(() =>
            Ffmpeg.Find(path, "").EncodeAsync([], 12, default)
        );

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }
}
