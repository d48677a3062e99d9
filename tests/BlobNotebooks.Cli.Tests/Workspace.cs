using System.Text.Json;

// A running notebook owns the current folder and the formatters.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace BlobNotebooks.Cli.Tests;

/// <summary>
/// A scratch folder, with a space in its name and outside the checkout, in which to run the tool.
/// </summary>
internal sealed class Workspace : IDisposable
{
    public const string FirstCell =
        "#load \"../../environment/setup.csx\"\nusing BlobNotebooks;\nusing BlobNotebooks.Views;";

    public string Root { get; } = Directory.CreateTempSubdirectory("blob test ").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public static async Task<(int ExitCode, string Errors)> BlobAsync(params string[] arguments)
    {
        using var errors = new StringWriter();
        return (
            await BlobCommand.RunAsync(arguments, new(TextWriter.Null, errors, isLive: false)),
            errors.ToString()
        );
    }

    /// <summary>
    /// Writes a notebook with no metadata. A cell that begins with "md:" is prose.
    /// </summary>
    public string Notebook(string name, params string[] cells) =>
        Write(
            name,
            JsonSerializer.Serialize(
                new
                {
                    cells = cells.Select(cell =>
                        cell.Split("md:", 2) is ["", var prose]
                            ? new { cell_type = "markdown", source = prose }
                            : new { cell_type = "code", source = cell }
                    ),
                }
            )
        );

    public string Write(string name, string text)
    {
        AtomicFile.Write(this[name], text);
        return this[name];
    }

    public string Read(string name) => File.ReadAllText(this[name]);

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
