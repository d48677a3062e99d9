using System.Text.Json.Nodes;

namespace BlobNotebooks;

/// <summary>
/// Writes a sweep file with the settings that all cases share, and then a line for each case with
/// the rest.
/// </summary>
internal static class SweepFileWriter
{
    public static string Write(Sweep sweep, string folder)
    {
        JsonObject[] runs = [.. sweep.Cases.Select(recipe => RunOf(sweep, recipe, folder))];
        var common = new JsonObject();
        foreach ((string key, JsonNode? value) in runs[0])
        {
            string written = value!.ToJsonString();
            if (runs.All(run => run[key]?.ToJsonString() == written))
                common[key] = value.DeepClone();
        }

        foreach ((JsonObject run, CaseRecipe recipe) in runs.Zip(sweep.Cases))
        {
            foreach ((string key, _) in common)
                run.Remove(key);
            run.Insert(0, SweepFileReader.Labels, SweptValues.ToJson(sweep.Names, recipe.Values));
        }

        return WithCases(common, runs);
    }

    /// <summary>An object that ends in the list "cases", one on each line.</summary>
    public static string WithCases(JsonObject head, IEnumerable<JsonObject> cases)
    {
        string opening = JsonFields.Print(head)[..^"\n}\n".Length];
        string list = string.Join(",\n    ", cases.Select(OnOneLine));
        return $"{opening},\n  \"{SweepFileReader.Cases}\": [\n    {list}\n  ]\n}}\n";
    }

    private static string OnOneLine(JsonObject entry)
    {
        const StringSplitOptions trimmed =
            StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        return string.Join(' ', JsonFields.Print(entry).Split('\n', trimmed));
    }

    private static JsonObject RunOf(Sweep sweep, CaseRecipe recipe, string folder)
    {
        try
        {
            CaseRun run = recipe.Make();
            return RunFile.ToJson(run.Simulation, run.Times, folder);
        }
        catch (Exception error) when (error is not (IOException or UnauthorizedAccessException))
        {
            string label = SweptValues.Label(sweep.Names, recipe.Values);
            throw new InvalidOperationException(
                $"The case {label} cannot be written: {error.Message}",
                error
            );
        }
    }
}
