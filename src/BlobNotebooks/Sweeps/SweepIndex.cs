using System.Text.Json.Nodes;

namespace BlobNotebooks;

/// <summary>A case's swept values and its id or, if its run cannot be made, the reason.</summary>
internal sealed record IndexEntry(object[] Values, string? Id, string? Fault)
{
    /// <summary>What became of the case; one that has no id has failed.</summary>
    public CaseOutcome Outcome(Func<string, CaseOutcome> outcomeOfId) =>
        Id is null ? new(CaseStatus.Failed, Fault!) : outcomeOfId(Id);
}

/// <summary>The list of cases in a sweep's folder.</summary>
internal sealed record SweepIndex(IReadOnlyList<string> Names, IReadOnlyList<IndexEntry> Entries)
{
    private const int Format = 1;
    private const string Kind = "BlobNotebooks sweep results";

    public static SweepIndex Load(string path) => RunFile.Reading(path, FromJson);

    /// <summary>Whether this is an index that this release must leave alone.</summary>
    public static bool IsNewer(JsonNode? json)
    {
        if (json is not JsonObject index || !IsOurs(index))
            return false;
        if (index["format"] is not JsonValue value)
            return false;
        return value.TryGetValue(out double format) && format > Format;
    }

    /// <summary>Whether a text that cannot be loaded is what is left of an index.</summary>
    public static bool IsRemnant(string text)
    {
        // A crash of the machine can leave zeros.
        string content = text.Replace('\0', ' ').Trim();
        bool isBlank = content is "" or "{}" or "[]";
        bool isCutShort = $"{{\n  \"kind\": \"{Kind}".StartsWith(content, StringComparison.Ordinal);
        return isBlank || isCutShort || content.Contains(Kind, StringComparison.Ordinal);
    }

    public string ToJson()
    {
        var head = new JsonObject { ["kind"] = Kind, ["format"] = Format };
        return SweepFileWriter.WithCases(head, Entries.Select(EntryToJson));
    }

    private JsonObject EntryToJson(IndexEntry entry)
    {
        var json = new JsonObject { ["values"] = SweptValues.ToJson(Names, entry.Values) };
        if (entry.Id is null)
            json["fault"] = entry.Fault;
        else
            json["id"] = entry.Id;
        return json;
    }

    private static bool IsOurs(JsonObject index) => index["kind"]?.ToString() == Kind;

    private static SweepIndex FromJson(JsonNode? json)
    {
        if (json is not JsonObject index || !IsOurs(index))
            throw new FormatException("it is no index of a sweep's results");
        string? found = index["format"]?.ToString();
        string ours = Text.Of($"{Format}");
        if (found != ours)
        {
            throw new FormatException(
                $"its format is {found}, and this release reads format {ours}; "
                    + "a newer folder needs a newer BlobNotebooks"
            );
        }

        JsonArray cases = index[SweepFileReader.Cases] as JsonArray ?? [];
        var first = cases.FirstOrDefault() as JsonObject;
        if (first?["values"] is not JsonObject named)
            throw new FormatException("it lists no cases");

        string[] names = [.. named.Select(value => value.Key)];
        return new(names, [.. cases.Select(entry => EntryFromJson(entry, names))]);
    }

    private static IndexEntry EntryFromJson(JsonNode? json, string[] names)
    {
        var fields = new JsonFields(json, "a case", ["values", "id", "fault"]);
        if (fields["values"] is not JsonObject given || !names.All(given.ContainsKey))
            throw new FormatException("a case lacks its values");
        object[] values = [.. names.Select(name => SweptValues.FromJson(given[name]))];
        if (fields["id"] is null)
            return new(values, null, fields.Required("fault", JsonFields.Words));

        string id = fields.Required("id", JsonFields.Words);
        bool isId = id.Length == CaseRun.IdLength && id.All(char.IsAsciiHexDigitLower);
        if (!isId)
            throw new FormatException($"{Text.Quoted(id)} is no id of a case");
        return new(values, id, null);
    }
}
