using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace BlobNotebooks;

/// <summary>
/// Reads a sweep file: a run file with "sweep", whose lists are combined in every way, or with
/// "cases", given one by one.
/// </summary>
internal static partial class SweepFileReader
{
    public const string Lists = "sweep";
    public const string Cases = "cases";
    public const string Labels = "labels";
    private const string Parameters = "parameters";

    private static string[] Settable => [.. RunFile.Keys.Except(["format", Parameters])];

    /// <exception cref="FormatException">The content is faulty.</exception>
    public static Sweep Read(JsonNode? json, string folder)
    {
        // A newer file may have keys that are unknown here, and the run file's reader says so
        // first.
        if (RunFile.UnknownFormat(json) is not null)
            RunFile.Parse(json, folder);

        var fields = new JsonFields(json, "a sweep file", [.. RunFile.Keys, Lists, Cases]);
        if (fields[Lists] is null == fields[Cases] is null)
        {
            throw new FormatException(
                fields[Lists] is null
                    ? $"the key \"{Lists}\" is missing; a single run is for blob run"
                    : $"give \"{Lists}\" or \"{Cases}\", not both"
            );
        }

        JsonObject common = fields.CopyWithout(Lists, Cases);
        Sweep sweep = fields[Lists] is null
            ? fields.Required(Cases, node => OneByOne(node, common, folder))
            : fields.Required(Lists, node => Combined(node, common, folder));
        RequireOneValid(sweep);
        return sweep;
    }

    private static Sweep Combined(JsonNode node, JsonObject common, string folder)
    {
        JsonObject lists = node is JsonObject { Count: > 0 } given
            ? given
            : throw new FormatException(
                "expected names and lists in braces, such as {\"spacing\": [0.1, 0.05]}"
            );
        string[] names = [.. lists.Select(list => list.Key)];
        JsonNode[][] choices =
        [
            .. lists.Select(list =>
                list.Value is JsonArray { Count: > 0 } values
                && values.All(value => value is not null)
                    ? values.OfType<JsonNode>().ToArray()
                    : throw new FormatException(
                        $"{Text.Quoted(list.Key)} needs a list in brackets, with one value or more and no null"
                    )
            ),
        ];
        double count = choices.Aggregate(1.0, (product, list) => product * list.Length);
        Sweep.RequireCount(count);
        string?[] keys = KeysOf(lists, common);
        object[][] shown = [.. choices.Select(list => list.Select(Shown).ToArray())];
        return new(
            names,
            [
                .. Enumerable
                    .Range(0, (int)count)
                    .Select(place => Indices(place, choices))
                    .Select(picks =>
                        Recipe(
                            [.. picks.Select((pick, k) => shown[k][pick])],
                            common,
                            folder,
                            run =>
                            {
                                for (int k = 0; k < names.Length; k++)
                                {
                                    // Faulty parameters are left for the run file's reader to name.
                                    if (
                                        (
                                            keys[k] is null
                                                ? run[Parameters] ??= new JsonObject()
                                                : run
                                        )
                                        is JsonObject target
                                    )
                                    {
                                        target[keys[k] ?? names[k]] = choices[k]
                                            [picks[k]]
                                            .DeepClone();
                                    }
                                }
                            }
                        )
                    ),
            ]
        );
    }

    private static Sweep OneByOne(JsonNode node, JsonObject common, string folder)
    {
        JsonArray cases =
            node as JsonArray ?? throw new FormatException("expected a list of cases in brackets");
        Sweep.RequireCount(cases.Count);
        string[] keys = [Labels, Parameters, .. Settable];
        JsonFields[] entries = [.. cases.Select(entry => new JsonFields(entry, "a case", keys))];
        JsonObject[] labels =
        [
            .. entries.Select(entry =>
                entry[Labels] is JsonObject { Count: > 0 } given
                    ? given
                    : throw new FormatException(
                        $"each case needs \"{Labels}\" for the summary, such as {{\"h\": 0.1}}"
                    )
            ),
        ];
        string[] names = [.. labels[0].Select(label => label.Key)];
        if (
            Array.FindIndex(labels, given =>
                given.Count != names.Length || !names.All(given.ContainsKey)
            )
            is var odd
                and >= 0
        )
        {
            throw new FormatException(
                Text.Of(
                    $"case {odd + 1} must have the labels of the first: {string.Join(", ", names)}"
                )
            );
        }

        return new(
            names,
            [
                .. entries.Select(
                    (entry, k) =>
                        Recipe(
                            [.. names.Select(name => SweptValues.FromJson(labels[k][name]))],
                            common,
                            folder,
                            run =>
                            {
                                foreach ((string key, JsonNode? value) in entry.CopyWithout(Labels))
                                    run[key] = value?.DeepClone();
                            }
                        )
                ),
            ]
        );
    }

    private static CaseRecipe Recipe(
        object[] values,
        JsonObject common,
        string folder,
        Action<JsonObject> change
    ) => new(values, () =>
        {
            JsonObject run;

            // JSON nodes are built as they are first read, which is not safe across threads.
            lock (common)
                change(run = common.DeepClone().AsObject());
            return CaseRun.Of(RunFile.Parse(run, folder));
        });

    // The last list changes fastest.
    private static int[] Indices(int place, JsonNode[][] choices)
    {
        var indices = new int[choices.Length];
        for (int k = choices.Length - 1; k >= 0; k--)
            (place, indices[k]) = Math.DivRem(place, choices[k].Length);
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

    // The key that each list sets, or null if it sets a parameter.
    private static string?[] KeysOf(JsonObject lists, JsonObject common)
    {
        string[] declared =
        [
            .. (common[Parameters] as JsonObject)?.Select(field => field.Key) ?? [],
        ];
        string[] used = VariablesIn(lists, common);
        var keys = new List<string?>();
        foreach (string name in lists.Select(list => list.Key))
        {
            // A parameter may be called Delta, though delta is a key.
            string? key = Spelling.Match(name, Settable);
            if (key != name && used.Contains(name))
                key = null;
            if (key is not null && declared.Contains(name))
            {
                throw new FormatException(
                    $"{Text.Quoted(name)} is both a key and a parameter; give the parameter another name"
                );
            }

            if (key is not null && keys.Contains(key))
            {
                throw new FormatException(
                    $"the key {Text.Quoted(key)} is given twice, in different letter case"
                );
            }

            // A name that nothing reads would give one run under many labels.
            if (key is null && !used.Contains(name))
            {
                throw new FormatException(
                    Spelling.Unknown(
                        "key, and no expression uses it as a parameter",
                        name,
                        [.. Settable.Union(used)]
                    )
                );
            }

            keys.Add(key);
        }

        return [.. keys];
    }

    private static string[] VariablesIn(JsonObject lists, JsonObject common)
    {
        IEnumerable<string> texts = Settable
            .Where(key => key is not ("particles" or "summation"))
            .SelectMany(key =>
                Expressions(JsonFields.Find(lists, key) ?? common[key]).Concat(Shadowed(key))
            );
        return
        [
            .. texts
                .SelectMany(text => Variable().Matches(text))
                .Select(match => match.Groups["name"].Value)
                .Where(name => name is not ("" or "none"))
                .Distinct(),
        ];

        // A list called Spacing may be a parameter, as in "spacing": "Spacing / 2".
        IEnumerable<string> Shadowed(string key) =>
            lists.ContainsKey(key)
                ? []
                : Expressions(common[key])
                    .Where(text =>
                        Variable()
                            .Matches(text)
                            .Any(match =>
                                key.Equals(match.Value, StringComparison.OrdinalIgnoreCase)
                            )
                    );

        static IEnumerable<string> Expressions(JsonNode? node) =>
            node switch
            {
                JsonArray list => list.SelectMany(Expressions),
                JsonObject file => Expressions(JsonFields.Find(file, "extents")),
                _ => node?.GetValueKind() == JsonValueKind.String ? [node.GetValue<string>()] : [],
            };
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

        throw new FormatException(
            $"no case is valid. With {SweptValues.Label(sweep.Names, sweep.Cases[0].Values)}: {first!.Message.TrimEnd('.')}",
            first
        );
    }

    // Skips quoted text, and takes the names that are not called.
    [GeneratedRegex(
        """
            "(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\b(?<name>[A-Za-z]\w*)\b(?!\s*[(.:])
            """
    )]
    private static partial Regex Variable();
}
