using System.Text.Json;
using System.Text.Json.Nodes;

namespace BlobNotebooks;

/// <summary>
/// Reads a sweep file: a run file with "sweep", whose lists are combined in every way, or with
/// "cases", given one by one.
/// </summary>
internal static class SweepFileReader
{
    public const string Lists = "sweep";
    public const string Cases = "cases";
    public const string Labels = "labels";
    public const string Parameters = "parameters";

    /// <summary>The keys of a run file that may differ between cases.</summary>
    public static string[] Settable => [.. RunFile.Keys.Except(["format", Parameters])];

    /// <exception cref="FormatException">The content is faulty.</exception>
    public static Sweep Read(JsonNode? json, string folder)
    {
        // A newer file may have keys that are unknown here, and the run file's reader says so
        // first.
        if (RunFile.UnknownFormat(json) is not null)
            RunFile.Parse(json, folder);

        var fields = new JsonFields(json, "a sweep file", [.. RunFile.Keys, Lists, Cases]);
        bool hasLists = fields[Lists] is not null;
        bool hasCases = fields[Cases] is not null;
        if (hasLists && hasCases)
            throw new FormatException($"give \"{Lists}\" or \"{Cases}\", not both");
        if (!hasLists && !hasCases)
        {
            throw new FormatException(
                $"the key \"{Lists}\" is missing; a single run is for blob run"
            );
        }

        JsonObject common = fields.CopyWithout(Lists, Cases);
        Sweep sweep = hasLists
            ? fields.Required(Lists, node => Combined(node, common, folder))
            : fields.Required(Cases, node => OneByOne(node, common, folder));
        RequireOneValid(sweep);
        return sweep;
    }

    private static Sweep Combined(JsonNode node, JsonObject common, string folder)
    {
        if (node is not JsonObject { Count: > 0 } lists)
        {
            throw new FormatException(
                "expected names and lists in braces, such as {\"spacing\": [0.1, 0.05]}"
            );
        }

        string[] names = [.. lists.Select(list => list.Key)];
        JsonNode[][] choices = [.. lists.Select(list => ChoicesOf(list.Key, list.Value))];
        double count = choices.Aggregate(1.0, (product, list) => product * list.Length);
        Sweep.RequireCount(count);
        string?[] keys = SweptNames.KeysOf(lists, common);
        object[][] shown = [.. choices.Select(list => list.Select(Shown).ToArray())];

        var recipes = new List<CaseRecipe>();
        for (int place = 0; place < count; place++)
        {
            int[] picks = Indices(place, choices);
            object[] values = [.. picks.Select((pick, k) => shown[k][pick])];
            recipes.Add(Recipe(values, common, folder, run => SetPicks(run, picks)));
        }

        return new(names, recipes);

        void SetPicks(JsonObject run, int[] picks)
        {
            for (int k = 0; k < names.Length; k++)
            {
                JsonNode value = choices[k][picks[k]].DeepClone();
                if (keys[k] is { } key)
                    run[key] = value;
                else
                    SetParameter(run, names[k], value);
            }
        }
    }

    private static JsonNode[] ChoicesOf(string name, JsonNode? list)
    {
        if (list is JsonArray { Count: > 0 } values && values.All(value => value is not null))
            return [.. values.OfType<JsonNode>()];
        throw new FormatException(
            $"{Text.Quoted(name)} needs a list in brackets, with one value or more and no null"
        );
    }

    private static void SetParameter(JsonObject run, string name, JsonNode value)
    {
        run[Parameters] ??= new JsonObject();

        // Faulty parameters are left for the run file's reader to name.
        if (run[Parameters] is JsonObject parameters)
            parameters[name] = value;
    }

    private static Sweep OneByOne(JsonNode node, JsonObject common, string folder)
    {
        if (node is not JsonArray cases)
            throw new FormatException("expected a list of cases in brackets");
        Sweep.RequireCount(cases.Count);
        string[] keys = [Labels, Parameters, .. Settable];
        JsonFields[] entries = [.. cases.Select(entry => new JsonFields(entry, "a case", keys))];
        JsonObject[] labels = [.. entries.Select(LabelsOf)];
        string[] names = [.. labels[0].Select(label => label.Key)];
        RequireSameLabels(labels, names);

        var recipes = new List<CaseRecipe>();
        foreach ((JsonFields entry, JsonObject given) in entries.Zip(labels))
        {
            object[] values = [.. names.Select(name => SweptValues.FromJson(given[name]))];
            recipes.Add(Recipe(values, common, folder, run => SetKeys(run, entry)));
        }

        return new(names, recipes);
    }

    private static JsonObject LabelsOf(JsonFields entry)
    {
        if (entry[Labels] is JsonObject { Count: > 0 } labels)
            return labels;
        throw new FormatException(
            $"each case needs \"{Labels}\" for the summary, such as {{\"h\": 0.1}}"
        );
    }

    private static void RequireSameLabels(JsonObject[] labels, string[] names)
    {
        foreach ((int k, JsonObject given) in labels.Index())
        {
            bool areSame = given.Count == names.Length && names.All(given.ContainsKey);
            if (areSame)
                continue;
            string list = string.Join(", ", names);
            throw new FormatException(
                Text.Of($"case {k + 1} must have the labels of the first: {list}")
            );
        }
    }

    private static void SetKeys(JsonObject run, JsonFields entry)
    {
        foreach ((string key, JsonNode? value) in entry.CopyWithout(Labels))
            run[key] = value?.DeepClone();
    }

    // A case is a copy of the common keys, with a change of its own.
    private static CaseRecipe Recipe(
        object[] values,
        JsonObject common,
        string folder,
        Action<JsonObject> change
    )
    {
        return new(values, Make);

        CaseRun Make()
        {
            JsonObject run;

            // JSON nodes are built as they are first read, which is not safe across threads.
            lock (common)
            {
                run = common.DeepClone().AsObject();
                change(run);
            }

            return CaseRun.Of(RunFile.Parse(run, folder));
        }
    }

    // The last list changes fastest.
    private static int[] Indices(int place, JsonNode[][] choices)
    {
        var indices = new int[choices.Length];
        for (int k = choices.Length - 1; k >= 0; k--)
        {
            indices[k] = place % choices[k].Length;
            place /= choices[k].Length;
        }

        return indices;
    }

    // "1/20" is a number in the summary, and "OfOrder(4)" stays text.
    private static object Shown(JsonNode node)
    {
        try
        {
            return node.GetValueKind() == JsonValueKind.String
                ? SweptValues.Of(Expressions.Number(node.GetValue<string>()))
                : SweptValues.FromJson(node);
        }
        catch (FormatException)
        {
            return SweptValues.FromJson(node);
        }
    }

    // A fault that every case has is a fault of the file.
    private static void RequireOneValid(Sweep sweep)
    {
        Exception? first = null;
        foreach (CaseRecipe recipe in sweep.Cases)
        {
            try
            {
                recipe.Make();
                return;
            }
            catch (Exception error)
                when (error is FormatException or IOException or InvalidDataException)
            {
                first ??= error;
            }
        }

        string label = SweptValues.Label(sweep.Names, sweep.Cases[0].Values);
        string cause = first!.Message.TrimEnd('.');
        throw new FormatException($"no case is valid. With {label}: {cause}", first);
    }
}
