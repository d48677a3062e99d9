using System.Text.Json;

namespace BlobNotebooks.Cli;

/// <summary>
/// Cases that are yet to be submitted. The job that follows one part reads them from a file.
/// </summary>
/// <param name="Ids">The cases, in order.</param>
/// <param name="Resources">Options for sbatch.</param>
/// <param name="Interval">The time between checkpoints.</param>
internal sealed record Backlog(string[] Ids, string[] Resources, TimeSpan? Interval)
{
    private static readonly JsonSerializerOptions Strict = new()
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static Backlog Load(string path)
    {
        try
        {
            // The ids go into a shell script as they are.
            Backlog? backlog = JsonSerializer.Deserialize<Backlog>(
                SharedFile.ReadText(path),
                Strict
            );
            if (backlog is { Ids.Length: > 0 } && backlog.Ids.All(IsId))
                return backlog;
            throw new JsonException("It does not list cases.");
        }
        catch (JsonException error)
        {
            throw new InvalidDataException($"{path} is damaged. Submit the sweep again.", error);
        }
    }

    public void Save(string path) => AtomicFile.Write(path, JsonSerializer.Serialize(this));

    private static bool IsId(string? id) =>
        id?.Length == CaseRun.IdLength && id.All(char.IsAsciiHexDigitLower);
}
