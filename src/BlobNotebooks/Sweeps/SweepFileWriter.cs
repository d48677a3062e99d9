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
        var common = new JsonObject(
            runs[0]
                .Where(field =>
                    runs.All(run => run[field.Key]?.ToJsonString() == field.Value!.ToJsonString())
                )
                .Select(field => KeyValuePair.Create(field.Key, field.Value?.DeepClone()))
        );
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
        IEnumerable<string> lines = cases.Select(entry =>
            string.Join(
                ' ',
                JsonFields
                    .Print(entry)
                    .Split(
                        '\n',
                        StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
                    )
            )
        );
        return $"{JsonFields.Print(head)[..^"\n}\n".Length]},\n  \"{SweepFileReader.Cases}\": [\n    {string.Join(",\n    ", lines)}\n  ]\n}}\n";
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
            throw new InvalidOperationException(
                $"The case {SweptValues.Label(sweep.Names, recipe.Values)} cannot be written: {error.Message}",
                error
            );
        }
    }
}
