using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace BlobNotebooks.Cli;

/// <summary>One cell. Its number counts from 1 and includes the prose cells.</summary>
internal sealed record Cell(int Number, string Kind, string Source, JsonObject Json)
{
    public bool IsCode => Kind == "code";

    public bool IsProse => Kind == "markdown";

    /// <summary>
    /// Whether the cell has the Jupyter tag "cover", so that its chart stands for the notebook.
    /// </summary>
    public bool IsCover =>
        (Json["metadata"] as JsonObject)?["tags"] is JsonArray tags
        && tags.Any(tag => Notebook.Joined(tag) == "cover");
}

/// <summary>A Jupyter notebook as it stands on disk.</summary>
/// <remarks>
/// .NET Interactive's own reader drops cell ids and attachments, which a refresh must keep.
/// </remarks>
internal sealed class Notebook
{
    // Its text must fit in one string.
    private const long MostBytes = 1_000_000_000;

    private readonly byte[] bytes;

    private Notebook(string path)
    {
        FullPath = Path.GetFullPath(path);

        // The notebooks that an installed tool carries lie deep in its store.
        Name = FullPath.StartsWith(AppContext.BaseDirectory, StringComparison.Ordinal)
            ? Path.GetRelativePath(AppContext.BaseDirectory, FullPath)
            : path;
        if (new FileInfo(path).Length > MostBytes)
            throw new JsonException($"it is larger than {Text.Bytes(MostBytes)}.");
        bytes = SharedFile.ReadBytes(path);
        Json = Parse(bytes);
        if (Json["nbformat"] is { } format && format.ToJsonString() != "4")
        {
            throw new JsonException(
                $"its nbformat is {format.ToJsonString()}, and only 4 is read."
            );
        }

        if (Json["cells"] is not JsonArray cells)
            throw new JsonException("it has no list of cells.");
        Cells = [.. cells.Select(ReadCell)];
    }

    /// <summary>The path as the user knows it, for messages.</summary>
    public string Name { get; }

    public string FullPath { get; }

    public string Folder => Path.GetDirectoryName(FullPath)!;

    public JsonObject Json { get; }

    public IReadOnlyList<Cell> Cells { get; }

    /// <exception cref="InvalidDataException">The file is no notebook.</exception>
    public static Notebook Read(string path)
    {
        try
        {
            return new(path);
        }
        catch (Exception error)
            when (error is JsonException or DecoderFallbackException or InvalidOperationException)
        {
            string cause = error switch
            {
                DecoderFallbackException => "its text is not UTF-8.",
                InvalidOperationException => @"a \u escape stands for no letter.",
                // The parser's own message counts lines from 0.
                JsonException { LineNumber: { } line } => $"its JSON is broken on line {line + 1}: "
                    + error.Message.Split(" LineNumber:")[0],
                _ => error.Message,
            };
            throw new InvalidDataException($"{path} is not a Jupyter notebook: {cause}", error);
        }
    }

    /// <summary>
    /// Text that the format allows as one string or as a list of lines; null if it is neither.
    /// </summary>
    public static string? Joined(JsonNode? node) =>
        node switch
        {
            JsonArray lines when lines.All(line => line?.GetValueKind() == JsonValueKind.String) =>
                string.Concat(lines.GetValues<string>()),
            JsonValue value when value.TryGetValue(out string? text) => text,
            _ => null,
        };

    /// <summary>Replaces the file, unless it was edited after it was read.</summary>
    public void Overwrite(string text)
    {
        if (!SharedFile.ReadBytes(FullPath).AsSpan().SequenceEqual(bytes))
        {
            throw new InvalidDataException(
                $"{Name} was edited while it ran, so it is left as it is."
            );
        }

        AtomicFile.Write(FullPath, text);
    }

    private static JsonObject Parse(byte[] bytes)
    {
        var strictUtf8 = new UTF8Encoding(false, throwOnInvalidBytes: true);
        using var reader = new StreamReader(new MemoryStream(bytes), strictUtf8);
        var options = new JsonDocumentOptions { AllowDuplicateProperties = false };
        JsonNode? json = JsonNode.Parse(reader.ReadToEnd(), documentOptions: options);

        // Texts are decoded only when they are used, and one with half a letter then fails.
        _ = json?.ToJsonString();
        return json as JsonObject ?? throw new JsonException("it holds no JSON object.");
    }

    private static Cell ReadCell(JsonNode? node, int index)
    {
        JsonObject cell = node as JsonObject ?? [];
        string? kind = Joined(cell["cell_type"]);
        bool isKnownKind = kind is "code" or "markdown" or "raw";
        if (!isKnownKind || Joined(cell["source"]) is not { } source)
        {
            throw new JsonException(
                $"cell {index + 1} needs a source, and a cell_type of code, markdown or raw."
            );
        }

        return new(index + 1, kind!, source.Replace("\r\n", "\n", StringComparison.Ordinal), cell);
    }
}
