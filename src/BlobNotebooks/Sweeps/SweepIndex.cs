using System.Text.Json.Nodes;

namespace BlobNotebooks;

/// <summary>A case's swept values and its id or, if its run cannot be made, the reason.</summary>
internal sealed record IndexEntry(object[] Values, string? Id, string? Fault);

/// <summary>The list of cases in a sweep's folder.</summary>
internal sealed record SweepIndex(IReadOnlyList<string> Names, IReadOnlyList<IndexEntry> Entries)
{
    private const int Format = 1;
    private const string Kind = "BlobNotebooks sweep results";

    public static SweepIndex Load(string path) => RunFile.Reading(path, json =>
        {
            if (json is not JsonObject index || index["kind"]?.ToString() != Kind)
                throw new FormatException("it is no index of a sweep's results");
            if (index["format"]?.ToString() != Text.Of($"{Format}"))
            {
                throw new FormatException(
                    Text.Of(
                        $"its format is {index["format"]}, and this release reads format {Format}; a newer folder needs a newer BlobNotebooks"
                    )
                );
            }

            if (
                index[SweepFileReader.Cases] is not JsonArray { Count: > 0 } cases
                || cases[0] is not JsonObject first
                || first["values"] is not JsonObject named
            )
            {
                throw new FormatException("it lists no cases");
            }

            string[] names = [.. named.Select(value => value.Key)];
            return new SweepIndex(
                names,
                [
                    .. cases.Select(entry =>
                        Entry(new(entry, "a case", ["values", "id", "fault"]), names)
                    ),
                ]
            );
        });

    /// <summary>Whether this is an index that this release must leave alone.</summary>
    public static bool IsNewer(JsonNode? json) =>
        json is JsonObject index
        && index["kind"]?.ToString() == Kind
        && index["format"] is JsonValue value
        && value.TryGetValue(out double format)
        && format > Format;

    /// <summary>Whether a text that cannot be loaded is what is left of an index.</summary>
    public static bool IsRemnant(string text)
    {
        // A crash of the machine can leave zeros.
        string content = text.Replace('\0', ' ').Trim();
        bool isBlank = content is "" or "{}" or "[]";
        bool isCutShort = $"{{\n  \"kind\": \"{Kind}".StartsWith(content, StringComparison.Ordinal);
        return isBlank || isCutShort || content.Contains(Kind, StringComparison.Ordinal);
    }

    public string ToJson() =>
        SweepFileWriter.WithCases(
            new() { ["kind"] = Kind, ["format"] = Format },
            Entries.Select(entry => new JsonObject
            {
                ["values"] = SweptValues.ToJson(Names, entry.Values),
                [entry.Id is null ? "fault" : "id"] = entry.Id ?? entry.Fault,
            })
        );

    private static IndexEntry Entry(JsonFields fields, string[] names)
    {
        object[] values =
            fields["values"] is JsonObject given && names.All(given.ContainsKey)
                ? [.. names.Select(name => SweptValues.FromJson(given[name]))]
                : throw new FormatException("a case lacks its values");
        if (fields["id"] is null)
            return new(values, null, fields.Required("fault", JsonFields.Words));
        string id = fields.Required("id", JsonFields.Words);
        return id.Length == CaseRun.IdLength && id.All(char.IsAsciiHexDigitLower)
            ? new(values, id, null)
            : throw new FormatException($"{Text.Quoted(id)} is no id of a case");
    }
}
