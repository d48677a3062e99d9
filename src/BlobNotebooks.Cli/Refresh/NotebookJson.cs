using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace BlobNotebooks.Cli;

/// <summary>
/// Writes a run as nbformat 4.5, laid out as Jupyter does, with our metadata and nothing that
/// varies between runs.
/// </summary>
internal static partial class NotebookJson
{
    private static readonly JsonSerializerOptions Layout = new()
    {
        WriteIndented = true,
        IndentSize = 1,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <param name="run">A run that did not fail.</param>
    /// <param name="pictures">The picture of each figure in it.</param>
    public static string Write(NotebookRun run, IReadOnlyDictionary<string, Picture> pictures)
    {
        var cells = new JsonArray();
        HashSet<string> ids = [];
        int executed = 0;
        foreach (var cell in run.Notebook.Cells)
        {
            var json = cell.Json.DeepClone().AsObject();
            var metadata = MetadataOf(cell.Json, "execution", "ExecuteTime", "vscode");
            json["id"] = UniqueId(cell, ids);
            json["source"] = Lines(cell.Source);
            json["metadata"] = metadata;
            if (cell.IsCode)
            {
                metadata["dotnet_interactive"] = new JsonObject { ["language"] = "csharp" };
                metadata["polyglot_notebook"] = new JsonObject { ["kernelName"] = "csharp" };
                executed++;
                json["execution_count"] = executed;
                json["outputs"] = new JsonArray([
                    .. run.Outputs[cell].Select(output => ToJson(output, pictures)),
                ]);
            }

            cells.Add(json);
        }

        var notebook = new JsonObject
        {
            ["cells"] = cells,
            ["metadata"] = NotebookMetadata(run.Notebook),
            ["nbformat"] = 4,
            ["nbformat_minor"] = 5,
        };
        return Sorted(notebook)!.ToJsonString(Layout) + "\n";
    }

    private static JsonObject NotebookMetadata(Notebook notebook)
    {
        var metadata = MetadataOf(notebook.Json, "vscode", "widgets");
        metadata["kernelspec"] = new JsonObject
        {
            ["display_name"] = KernelSpec.DisplayName,
            ["language"] = "C#",
            ["name"] = KernelSpec.Name,
        };
        metadata["language_info"] = new JsonObject
        {
            ["file_extension"] = ".cs",
            ["mimetype"] = "text/x-csharp",
            ["name"] = "C#",
            ["pygments_lexer"] = "csharp",
        };
        var csharp = new JsonObject { ["aliases"] = new JsonArray(), ["name"] = "csharp" };
        var kernels = new JsonObject
        {
            ["defaultKernelName"] = "csharp",
            ["items"] = new JsonArray(csharp),
        };
        metadata["polyglot_notebook"] = new JsonObject { ["kernelInfo"] = kernels };
        return metadata;
    }

    private static JsonObject MetadataOf(JsonObject owner, params string[] dropped)
    {
        var metadata = owner["metadata"]?.DeepClone() as JsonObject ?? [];
        foreach (string key in dropped)
            metadata.Remove(key);
        return metadata;
    }

    private static string UniqueId(Cell cell, HashSet<string> taken)
    {
        string id = Notebook.Joined(cell.Json["id"]) ?? "";
        while (!ValidId().IsMatch(id) || !taken.Add(id))
        {
            byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(id + cell.Source));
            id = Convert.ToHexStringLower(hash)[..8];
        }

        return id;
    }

    private static JsonObject ToJson(
        Output output,
        IReadOnlyDictionary<string, Picture> pictures
    ) =>
        output switch
        {
            StreamOutput stream => new()
            {
                ["output_type"] = "stream",
                ["name"] = stream.Stream,
                ["text"] = Lines(stream.Text.ReplaceLineEndings("\n")),
            },
            ValueOutput { Figure: { } figure } => PictureDisplay(pictures[figure]),
            ValueOutput value => ValueDisplay(value),
            _ => throw new ArgumentOutOfRangeException(nameof(output)),
        };

    private static JsonObject PictureDisplay(Picture picture)
    {
        var data = new JsonObject
        {
            ["image/png"] = Convert.ToBase64String(picture.Png),
            ["text/plain"] = Lines("Chart"),
        };
        var size = new JsonObject { ["width"] = picture.Width, ["height"] = picture.Height };
        return Display(data, metadata: new() { ["image/png"] = size });
    }

    private static JsonObject ValueDisplay(ValueOutput value)
    {
        var data = new JsonObject();
        foreach ((string mimeType, string content) in value.Forms)
            data[mimeType] = Form(mimeType, content);
        return Display(data, metadata: []);
    }

    private static JsonNode? Form(string mimeType, string content)
    {
        if (!mimeType.EndsWith("json", StringComparison.Ordinal))
            return Lines(content);
        try
        {
            return JsonNode.Parse(
                content,
                documentOptions: new() { AllowDuplicateProperties = false }
            );
        }
        catch (JsonException)
        {
            // A cell may show any text under this type. It is then kept as a JSON string.
            return content;
        }
    }

    private static JsonObject Display(JsonObject data, JsonObject metadata) =>
        new()
        {
            ["output_type"] = "display_data",
            ["data"] = data,
            ["metadata"] = metadata,
        };

    private static JsonArray Lines(string text) =>
        [.. Line().Matches(text).Select(line => JsonValue.Create(line.Value))];

    private static JsonNode? Sorted(JsonNode? node) =>
        node switch
        {
            JsonObject members => new JsonObject(
                members
                    .OrderBy(member => member.Key, StringComparer.Ordinal)
                    .Select(member => KeyValuePair.Create(member.Key, Sorted(member.Value)))
            ),
            JsonArray items => new JsonArray([.. items.Select(Sorted)]),
            _ => node?.DeepClone(),
        };

    [GeneratedRegex(".*\n|.+")]
    private static partial Regex Line();

    [GeneratedRegex(@"\A[a-zA-Z0-9_-]{1,64}\z")]
    private static partial Regex ValidId();
}
