using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace BlobNotebooks;

/// <summary>A JSON object whose keys are checked, and whose faults name the key.</summary>
internal sealed class JsonFields
{
    private static readonly JsonSerializerOptions Compact = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly JsonObject json;

    public JsonFields(JsonNode? node, string what, IReadOnlyCollection<string> keys, IReadOnlyDictionary<string, double>? parameters = null)
    {
        json = node as JsonObject ?? throw new FormatException($"{what} must be an object in braces");
        Parameters = parameters;
        if (json.Select(field => field.Key).FirstOrDefault(key => !keys.Contains(key)) is { } unknown)
            throw new FormatException(Spelling.Unknown("key", unknown, keys));
    }

    /// <summary>The named numbers that expressions may use.</summary>
    public IReadOnlyDictionary<string, double>? Parameters { get; }

    public JsonNode? this[string key] => json[key];

    /// <summary>Reads JSON as people write it, with comments and trailing commas, but each key once.</summary>
    public static JsonNode? Parse(string text)
    {
        try
        {
            return JsonNode.Parse(text, documentOptions: new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true, AllowDuplicateProperties = false });
        }
        catch (JsonException error)
        {
            throw new FormatException(Text.Of($"it is not JSON{(error.LineNumber is null ? "" : " at line ")}{error.LineNumber + 1}: {error.Message.Split(" LineNumber:")[0].TrimEnd('.')}"), error);
        }
    }

    /// <summary>An object with one key on each line.</summary>
    public static string Print(JsonObject json) =>
        $"{{\n{string.Join(",\n", json.Select(field => $"  {JsonValue.Create(field.Key).ToJsonString(Compact)}: {field.Value?.ToJsonString(Compact) ?? "null"}"))}\n}}\n";

    public static JsonArray ArrayOf(IEnumerable<double> values) => [.. values.Select(value => JsonValue.Create(value))];

    /// <summary>Applies the value of a key, if it is there. A fault in it is reported under the key.</summary>
    public T Apply<T>(T target, string key, Func<T, JsonNode, T> apply)
    {
        try
        {
            return json[key] is { } node ? apply(target, node) : target;
        }
        catch (Exception error) when (error is FormatException or ArgumentException)
        {
            string message = error is ArgumentException { ParamName: { } name } ? error.Message.Replace($" (Parameter '{name}')", "", StringComparison.Ordinal) : error.Message;
            throw new FormatException($"in {Text.Quoted(key)}: {message.TrimEnd('.')}", error);
        }
    }

    public T Required<T>(string key, Func<JsonNode, T> read) =>
        json[key] is null ? throw new FormatException($"the key {Text.Quoted(key)} is missing") : Apply(default(T)!, key, (_, node) => read(node));

    /// <summary>A number, or an expression for one in quotes, such as "2/19".</summary>
    public double Number(JsonNode? node) => node?.GetValueKind() switch
    {
        JsonValueKind.Number => double.Parse(node.ToJsonString(), CultureInfo.InvariantCulture),
        JsonValueKind.String => Expressions.Number(node.GetValue<string>(), Parameters),
        _ => throw Mismatch(node, "a number"),
    };

    public int Whole(JsonNode? node) => Number(node) is var value && value == (int)value ? (int)value : throw Mismatch(node, "a whole number");

    public double[] Numbers(JsonNode? node) => node is JsonArray array ? [.. array.Select(Number)] : throw Mismatch(node, "a list of numbers in brackets");

    public static string Words(JsonNode? node) => node?.GetValueKind() == JsonValueKind.String ? node.GetValue<string>() : throw Mismatch(node, "text in quotes");

    private static FormatException Mismatch(JsonNode? node, string expected) =>
        new($"expected {expected}, but found {string.Concat((node?.ToJsonString(Compact) ?? "null").Take(60))}");
}
