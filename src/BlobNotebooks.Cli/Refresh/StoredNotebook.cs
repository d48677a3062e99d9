using System.Text;
using BlobNotebooks.Views;

namespace BlobNotebooks.Cli;

/// <summary>A chart as it is stored: a PNG, and the size at which to show it.</summary>
internal sealed record Picture(byte[] Png, int Width, int Height);

/// <summary>
/// Fits a notebook and the pictures of its charts into a size that suits a repository.
/// </summary>
internal static class StoredNotebook
{
    public const int SizeLimit = 1_000_000;

    // From the sharpest to the smallest.
    private static readonly (double Scale, int Tolerance)[] Qualities =
    [
        (2, 6),
        (1.5, 10),
        (1, 12),
        (1, 28),
        (0.75, 28),
        (0.5, 28),
    ];

    /// <summary>
    /// The text of the notebook. While it is too long, the heaviest picture is drawn more coarsely.
    /// </summary>
    /// <param name="run">A run that did not fail.</param>
    /// <param name="draw">Draws a figure at a scale.</param>
    /// <exception cref="InvalidDataException">
    /// It does not fit even with the coarsest pictures.
    /// </exception>
    public static async Task<string> WriteAsync(
        NotebookRun run,
        Func<string, double, Task<Raster>> draw
    )
    {
        Dictionary<string, Picture> pictures = [];
        Dictionary<string, int> steps = [];
        var values = run.Outputs.Values.SelectMany(outputs => outputs).OfType<ValueOutput>();
        foreach (string figure in values.Select(value => value.Figure).OfType<string>().Distinct())
            await DrawAsync(figure, 0);

        while (true)
        {
            string text = NotebookJson.Write(run, pictures);
            int size = Encoding.UTF8.GetByteCount(text);
            if (size < SizeLimit)
                return text;
            var reducible = pictures.Keys.Where(figure => steps[figure] + 1 < Qualities.Length);
            string? heaviest = reducible.MaxBy(figure => pictures[figure].Png.Length);
            if (heaviest is null)
            {
                throw new InvalidDataException(
                    $"{run.Notebook.Name} would take {Text.Bytes(size)}, "
                        + $"and the limit is {Text.Bytes(SizeLimit)}. "
                        + "It is left as it is: show less, or split it."
                );
            }

            await DrawAsync(heaviest, steps[heaviest] + 1);
        }

        async Task DrawAsync(string figure, int step)
        {
            steps[figure] = step;
            var (scale, tolerance) = Qualities[step];
            var raster = await draw(figure, scale);
            pictures[figure] = new(
                PalettePng.Encode(raster, tolerance),
                (int)Math.Round(raster.Width / scale),
                (int)Math.Round(raster.Height / scale)
            );
        }
    }
}
