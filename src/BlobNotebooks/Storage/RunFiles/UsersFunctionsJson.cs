using System.Text.Json.Nodes;

namespace BlobNotebooks;

/// <summary>
/// A user's terms and conditions in saved settings. Only their names can be kept, so a run file has
/// neither key.
/// </summary>
internal static class UsersFunctionsJson
{
    public const string Terms = "terms";
    public const string Conditions = "conditions";

    public static void Write(Settings settings, JsonObject json)
    {
        if (settings.UsersTerms.Any())
            json[Terms] = new JsonArray([.. settings.UsersTerms.Select(Describe)]);
        if (!settings.Conditions.IsEmpty)
        {
            json[Conditions] = new JsonArray([
                .. settings.Conditions.Select(condition => JsonValue.Create(condition.Name)),
            ]);
        }
    }

    public static IEnumerable<(string Name, bool HasDivergence, bool HasEnergy)> ReadTerms(
        JsonFields fields
    ) => ReadList(fields, Terms, node =>
        {
            var term = new JsonFields(node, "a term", ["name", "hasDivergence", "hasEnergy"]);
            return (
                term.Required("name", JsonFields.Words),
                term.Required("hasDivergence", SettingsJson.ReadFlag),
                term.Required("hasEnergy", SettingsJson.ReadFlag)
            );
        });

    public static IEnumerable<string> ReadConditions(JsonFields fields) =>
        ReadList(fields, Conditions, JsonFields.Words);

    private static JsonObject Describe(VelocityTerm term) =>
        new()
        {
            ["name"] = term.Name,
            ["hasDivergence"] = term.HasDivergence,
            ["hasEnergy"] = term.HasEnergy,
        };

    private static T[] ReadList<T>(JsonFields fields, string key, Func<JsonNode?, T> read) =>
        fields.Apply<T[]>([], key, (_, node) =>
        {
            JsonArray list =
                node as JsonArray ?? throw new FormatException("expected a list in brackets");
            return [.. list.Select(read)];
        });
}
