using System.IO.Compression;
using System.Text.Json.Nodes;
using BlobNotebooks.Views;
using static BlobNotebooks.Cli.Tests.Workspace;

namespace BlobNotebooks.Cli.Tests;

public sealed class RefreshTests : IDisposable
{
    private readonly Workspace files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public async Task ABareNotebookGainsOutputsAndMetadataAndThenStaysTheSame()
    {
        string path = files.Notebook(
            "a.ipynb",
            "md:# δ < h\nText",
            FirstCell,
            "Console.Write(6 * 7);",
            "Console.Write(6 * 7);"
        );

        Assert.Equal((0, ""), await BlobAsync("refresh", path));
        string once = files.Read("a.ipynb");
        await BlobAsync("refresh", path);

        Assert.Equal(once, files.Read("a.ipynb"));
        Assert.Contains("\"# δ < h\\n\"", once);
        var notebook = JsonNode.Parse(once)!;
        var cells = notebook["cells"]!.AsArray();
        Assert.Equal("blobnotebooks", (string?)notebook["metadata"]!["kernelspec"]!["name"]);
        Assert.Equal("csharp", (string?)cells[1]!["metadata"]!["polyglot_notebook"]!["kernelName"]);
        Assert.Empty(cells[1]!["outputs"]!.AsArray());
        Assert.Equal("42", Notebook.Joined(cells[2]!["outputs"]![0]!["text"]));
        Assert.Equal(4, cells.DistinctBy(cell => (string?)cell!["id"]).Count());
    }

    [Fact]
    public async Task TheAuthorsMetadataStaysAndTimingsGo()
    {
        await BlobAsync(
            "refresh",
            files.Write(
                "a.ipynb",
                """
                {"metadata": {"title": "Mine"}, "cells": [
                  {"cell_type": "code", "id": "own-id", "source": "", "metadata": {"tags": ["slow"], "execution": {"started": "noon"}}},
                  {"cell_type": "markdown", "source": "", "attachments": {"sketch.png": {"image/png": "AAAA"}}}]}
                """
            )
        );

        Assert.All(["Mine", "own-id", "slow", "sketch.png", "kernelspec"], part =>
            Assert.Contains(part, files.Read("a.ipynb"))
        );
        Assert.DoesNotContain("noon", files.Read("a.ipynb"));
    }

    [Theory]
    [InlineData("throw new Exception(\"boom\");", "boom")]
    [InlineData("Console.Write(new string('x', 1_000_000));", "the limit is 1 MB")]
    public async Task ANotebookThatFailsOrIsTooLargeIsLeftAlone(string code, string cause)
    {
        string before = File.ReadAllText(files.Notebook("a.ipynb", code));

        var (exitCode, errors) = await BlobAsync("refresh", files["a.ipynb"]);

        Assert.Equal(1, exitCode);
        Assert.Contains(cause, errors);
        Assert.Equal(before, files.Read("a.ipynb"));
    }

    [Fact]
    public async Task OnlyHeavyPicturesLoseSharpnessToFitTheLimit()
    {
        var notebook = Notebook.Read(files.Notebook("a.ipynb", ""));
        List<Output> charts =
        [
            new ValueOutput(new Dictionary<string, string>(), Figure: "heavy"),
            new ValueOutput(new Dictionary<string, string>(), Figure: "light"),
        ];
        Dictionary<string, double> scales = [];

        string text = await StoredNotebook.WriteAsync(
            new(
                notebook,
                new Dictionary<Cell, List<Output>> { [notebook.Cells[0]] = charts },
                [],
                null
            ),
            (figure, scale) =>
                Task.FromResult(
                    GreyNoise((int)((figure == "heavy" ? 800 : 50) * (scales[figure] = scale)))
                )
        );

        Assert.InRange(text.Length, 100_000, StoredNotebook.SizeLimit);
        Assert.True(scales["heavy"] < scales["light"]);
        Assert.Contains("\"width\": 800", text);
    }

    [Fact]
    public void APalettePictureIsTrueToItsTolerance()
    {
        var picture = GreyNoise(40);

        byte[] png = PalettePng.Encode(picture, tolerance: 6);

        int palette = png.AsSpan().IndexOf("PLTE"u8) + 4;
        using var rows = new BinaryReader(
            new ZLibStream(
                new MemoryStream(png[(png.AsSpan().IndexOf("IDAT"u8) + 4)..]),
                CompressionMode.Decompress
            )
        );
        byte[] indices = [.. rows.ReadBytes(40 * 41).Chunk(41).SelectMany(row => row.Skip(1))];
        Assert.Equal(1600, indices.Length);
        Assert.All(indices.Index(), pixel =>
            Assert.InRange(png[palette + 3 * pixel.Item] - picture.Rgba[4 * pixel.Index], -6, 6)
        );
    }

    [Fact]
    public void APaleAreaKeepsItsColourAtAnyTolerance()
    {
        byte[] png = PalettePng.Encode(
            new(3, [255, 255, 255, 255, 255, 255, 255, 255, 240, 245, 250, 255]),
            tolerance: 28
        );

        Assert.Equal(
            [255, 255, 255, 240, 245, 250],
            png.Skip(png.AsSpan().IndexOf("PLTE"u8) + 4).Take(6)
        );
    }

    private static Raster GreyNoise(int side)
    {
        var random = new Random(1);
        return new(
            side,
            [
                .. Enumerable
                    .Range(0, side * side)
                    .Select(_ => (byte)random.Next(256))
                    .SelectMany(grey => new byte[] { grey, grey, grey, 255 }),
            ]
        );
    }
}
