using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace BlobNotebooks;

/// <summary>
/// A JSON object whose keys are checked, in any letter case, and whose faults name the key.
/// </summary>
internal sealed class JsonFields
{
    private const int MostLettersShown = 60;

    private static readonly JsonSerializerOptions Compact = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private static readonly JsonDocumentOptions AsPeopleWrite = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        AllowDuplicateProperties = false,
    };

    private readonly OrderedDictionary<string, JsonNode?> values = [];

    public JsonFields(
        JsonNode? node,
        string what,
        IReadOnlyCollection<string> keys,
        IReadOnlyDictionary<string, double>? parameters = null
    )
    {
        JsonObject json =
            node as JsonObject ?? throw new FormatException($"{what} must be an object in braces");
        Parameters = parameters;
        foreach ((string written, JsonNode? value) in json)
        {
            string key = Spelling.Match(written, keys)
                ?? throw new FormatException(Spelling.Unknown("key", written, keys));
            if (!values.TryAdd(key, value))
            {
                throw new FormatException(
                    $"the key {Text.Quoted(key)} is given twice, in different letter case"
                );
            }
        }
    }

    /// <summary>The named numbers that expressions may use.</summary>
    public IReadOnlyDictionary<string, double>? Parameters { get; }

    public JsonNode? this[string key]
    {
        get => values.GetValueOrDefault(key);
        set => values[key] = value;
    }

    /// <summary>
    /// The value of a key in any letter case, in an object whose keys are not yet checked.
    /// </summary>
    public static JsonNode? Find(JsonNode? node, string key)
    {
        if (node is not JsonObject json)
            return null;
        string? written = Spelling.Match(key, json.Select(field => field.Key));
        return written is null ? null : json[written];
    }

    /// <summary>A copy with the keys in their usual spelling, and without some of them.</summary>
    public JsonObject CopyWithout(params string[] keys) =>
        new(
            values
                .Where(field => !keys.Contains(field.Key))
                .Select(field => KeyValuePair.Create(field.Key, field.Value?.DeepClone()))
        );

    /// <summary>
    /// Reads JSON as people write it, with comments and trailing commas, but each key once.
    /// </summary>
    public static JsonNode? Parse(string text)
    {
        try
        {
            JsonNode? json = JsonNode.Parse(text, documentOptions: AsPeopleWrite);

            // Strings are decoded only when they are used, so a bad escape would fail later.
            _ = json?.ToJsonString();
            return json;
        }
        catch (InvalidOperationException error)
        {
            throw new FormatException("it is not JSON: a \\u escape stands for no letter", error);
        }
        catch (JsonException error)
        {
            string place = error.LineNumber is { } line ? Text.Of($" at line {line + 1}") : "";
            string cause = error.Message.Split(" LineNumber:")[0].TrimEnd('.');
            throw new FormatException($"it is not JSON{place}: {cause}", error);
        }
    }

    /// <summary>An object with one key on each line.</summary>
    public static string Print(JsonObject json)
    {
        IEnumerable<string> lines = json.Select(field =>
            $"  {OnOneLine(JsonValue.Create(field.Key))}: {OnOneLine(field.Value)}"
        );
        return "{\n" + string.Join(",\n", lines) + "\n}\n";
    }

    public static JsonArray ArrayOf(IEnumerable<double> values) =>
        [.. values.Select(value => JsonValue.Create(value))];

    /// <summary>
    /// Applies the value of a key, if it is there. A fault in it is reported under the key.
    /// </summary>
    public T Apply<T>(T target, string key, Func<T, JsonNode, T> apply)
    {
        try
        {
            return this[key] is { } node ? apply(target, node) : target;
        }
        catch (Exception error)
            when (error is FormatException or ArgumentException or JsonException)
        {
            throw new FormatException($"in {Text.Quoted(key)}: {Cause(error)}", error);
        }
    }

    /// <summary>An error's message, without what speaks of C#.</summary>
    public static string Cause(Exception error) =>
        error switch
        {
            JsonException { Path: { Length: > 2 } path } =>
                $"{Text.Quoted(Spelling.Excerpt(path[2..]))} has a value that it cannot take",
            JsonException => "expected an object in braces, with all its keys",
            ArgumentException { ParamName: { } name } => error
                .Message.Replace($" (Parameter '{name}')", "", StringComparison.Ordinal)
                .TrimEnd('.'),
            _ => error.Message.TrimEnd('.'),
        };

    public T Required<T>(string key, Func<JsonNode, T> read) =>
        this[key] is null
            ? throw new FormatException($"the key {Text.Quoted(key)} is missing")
            : Apply(default(T)!, key, (_, node) => read(node));

    /// <summary>A number, or an expression for one in quotes, such as "2/19".</summary>
    public double Number(JsonNode? node) =>
        node?.GetValueKind() switch
        {
            JsonValueKind.Number => double.Parse(node.ToJsonString(), CultureInfo.InvariantCulture),
            JsonValueKind.String => Expressions.Number(node.GetValue<string>(), Parameters),
            _ => throw Mismatch(node, "a number"),
        };

    public int Whole(JsonNode? node)
    {
        double value = Number(node);
        if (value != (int)value)
            throw Mismatch(node, "a whole number");
        return (int)value;
    }

    public double[] Numbers(JsonNode? node) =>
        node is JsonArray array
            ? [.. array.Select(Number)]
            : throw Mismatch(node, "a list of numbers in brackets");

    public static string Words(JsonNode? node) =>
        node?.GetValueKind() == JsonValueKind.String
            ? node.GetValue<string>()
            : throw Mismatch(node, "text in quotes");

    private static string OnOneLine(JsonNode? node) => node?.ToJsonString(Compact) ?? "null";

    private static FormatException Mismatch(JsonNode? node, string expected)
    {
        string found = string.Concat(OnOneLine(node).Take(MostLettersShown));
        return new($"expected {expected}, but found {found}");
    }
}
