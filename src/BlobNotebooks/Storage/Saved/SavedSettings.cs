using System.Text.Json.Nodes;

namespace BlobNotebooks;

/// <summary>
/// Refuses saved settings that no run could have written. A default would stand in for the lost
/// value, and the run would go on as another.
/// </summary>
internal static class SavedSettings
{
    /// <summary>A setting that is not in use is left out, and never written as null.</summary>
    public static void RequireNoNull(JsonNode? node, string path)
    {
        if (node is null)
            throw new FormatException($"its {Spelling.Excerpt(path)} is null");
        foreach ((string key, JsonNode? value) in node as JsonObject ?? [])
            RequireNoNull(value, $"{path}.{key}");
    }

    public static void RequireWhole(Settings settings, JsonFields fields)
    {
        if (MissingKey(settings, fields) is { } key)
            throw new FormatException($"its settings lack the key {Text.Quoted(key)}");
        if (SpeciesFaults.First(settings) is { } fault)
            throw new FormatException(fault.TrimEnd('.'));
    }

    private static string? MissingKey(Settings settings, JsonFields fields)
    {
        string[] alwaysWritten = ["mollifier", "tolerance"];
        bool hasDensity = settings.AllDensities.Any();
        bool needsGrid = settings.Spacing is not null || settings.Remeshing is not null;
        return alwaysWritten.FirstOrDefault(key => fields[key] is null)
            ?? settings switch
            {
                { Terms.IsEmpty: true } => "kernel",
                _ when needsGrid && !hasDensity => "density",
                { Spacing: null } when hasDensity => "spacing",
                { Delta: null } and ({ Mollifier: not null } or { Remeshing: not null }) => "delta",
                _ => null,
            };
    }
}
