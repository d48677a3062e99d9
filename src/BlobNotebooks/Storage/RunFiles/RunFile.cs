using System.Text.Json;
using System.Text.Json.Nodes;

namespace BlobNotebooks;

/// <summary>
/// A simulation and its output times as a small JSON file, which <c>blob run</c> runs.
/// </summary>
public sealed class RunFile
{
    internal const int Format = 2;

    // Far more than any list of tracers or times; a larger file is a data file given by mistake.
    private const long MostBytes = 200_000_000;

    private RunFile(Simulation simulation, double[] times)
    {
        Simulation = simulation;
        Times = new Column(times);
    }

    /// <summary>What the file describes.</summary>
    public Simulation Simulation { get; }

    /// <summary>The output times.</summary>
    public IReadOnlyList<double> Times { get; }

    internal static IReadOnlyList<string> Keys { get; } =
    ["format", "parameters", .. SettingsJson.Keys, "particles", "tracers", "times"];

    /// <summary>Reads a run file. Paths in it are relative to its folder.</summary>
    /// <exception cref="InvalidDataException">
    /// The file is faulty; the message names the key and the cause.
    /// </exception>
    public static RunFile Load(string path) =>
        Reading(path, json => Parse(json, Path.GetDirectoryName(Path.GetFullPath(path))!));

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Simulation}; {Text.Count(Times.Count)} output times, to t = {Text.Short(Times[^1])}";

    /// <summary>
    /// Hands a JSON file's content to a reader, and reports its faults under the file's name.
    /// </summary>
    internal static T Reading<T>(string path, Func<JsonNode?, T> read)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        try
        {
            long size = new FileInfo(path).Length;
            if (size > MostBytes)
            {
                throw new FormatException(
                    $"it has {Text.Bytes(size)}, and the limit is {Text.Bytes(MostBytes)}"
                );
            }

            return read(JsonFields.Parse(string.Join('\n', TextLines.Of(path))));
        }
        catch (FormatException error)
        {
            throw new InvalidDataException($"{path}: {error.Message}.", error);
        }
    }

    /// <summary>
    /// The format that a file states, if this release does not read it. Each format only adds keys
    /// to the one before.
    /// </summary>
    internal static JsonNode? UnknownFormat(JsonNode? json)
    {
        JsonNode? format = JsonFields.Find(json, "format");
        bool isKnown = format is null || NumberText.Parse($"{format}") is 1 or Format;
        return isKnown ? null : format;
    }

    /// <exception cref="FormatException">The content is faulty.</exception>
    internal static RunFile Parse(JsonNode? json, string folder)
    {
        // A newer file may have keys that are unknown here, so its format is looked at first.
        if (UnknownFormat(json) is { } format)
        {
            throw new FormatException(
                $"its format is {format.ToJsonString()}, "
                    + Text.Of($"and this release reads formats 1 to {Format}; ")
                    + "a newer file needs a newer BlobNotebooks"
            );
        }

        var fields = new JsonFields(json, "a run file", Keys, ReadParameters(json));
        Normalise(fields);
        Simulation simulation = SettingsJson.Read(new(fields, folder));
        simulation = fields.Apply(simulation, "particles", (s, node) =>
            WithParticles(s, node, fields, folder)
        );
        simulation = fields.Apply(simulation, "tracers", (s, node) => WithTracers(s, node, fields));
        double[] times = fields.Required("times", node =>
            BlobNotebooks.Times.Checked(ReadTimes(node, fields), 0)
        );
        if (MissingKey(simulation.Settings) is { } missing)
            throw new FormatException($"the key {missing} is missing");
        if (simulation.Settings.Fault is { } fault)
            throw new FormatException(fault.TrimEnd('.'));
        return new(simulation, times);
    }

    /// <summary>
    /// The content of a run file in a folder. Given particles and samples go to CSV files there,
    /// named after their content.
    /// </summary>
    internal static JsonObject ToJson(
        Simulation simulation,
        IEnumerable<double> times,
        string folder
    )
    {
        Settings settings = simulation.Settings;
        double[] outputs = BlobNotebooks.Times.Checked(times, 0);
        RequireWritable(settings);
        JsonObject json = SettingsJson.Write(settings);
        json.Insert(0, "format", Format);

        SaveData(json, settings.Density, settings.Particles, folder);
        foreach (Species species in settings.Species)
        {
            SaveData(
                json[SpeciesJson.Key]![species.Name]!,
                species.Density,
                species.Particles,
                folder
            );
        }

        if (settings.Tracers.Length > 0)
        {
            var axes = Column.Axes(settings.Tracers, settings.Dimension);
            json["tracers"] = new JsonArray([.. axes.Select(JsonFields.ArrayOf)]);
        }

        json["times"] = TimesToJson(outputs);
        return json;
    }

    private static void SaveData(
        JsonNode json,
        InitialDensity? density,
        Particles? particles,
        string folder
    )
    {
        foreach (SampledDensity samples in density?.Parts.OfType<SampledDensity>() ?? [])
        {
            string name = $"density-{samples.Name}.csv";
            CsvText.Save(Path.Combine(folder, name), [.. samples.NamedColumns()]);
            string call = samples.MayBeNegative
                ? $"Read({Text.Quoted(name)}, signed: true)"
                : $"ReadCsv({Text.Quoted(name)})";
            json["density"] = JsonFields
                .Words(json["density"])
                .Replace(samples.Expression, call, StringComparison.Ordinal);
        }

        if (particles is null)
            return;
        string file = $"particles-{particles.Fingerprint}.csv";
        particles.SaveCsv(Path.Combine(folder, file));
        json["particles"] = particles.IsSigned
            ? new JsonObject { ["file"] = file, ["signed"] = true }
            : file;
    }

    private static void RequireWritable(Settings settings)
    {
        if (MissingKey(settings) is { } missing)
        {
            throw new InvalidOperationException(
                $"The simulation is incomplete: a run file needs {missing}."
            );
        }

        if (SpeciesFaults.First(settings) is { } fault)
            throw new InvalidOperationException(fault);

        string? observer = settings.Observers.IsEmpty ? null : "The observer of WithObserver";
        if ((settings.CustomFunctions.FirstOrDefault() ?? observer) is { } custom)
        {
            throw new InvalidOperationException(
                $"{custom} is a C# function, which a run file cannot hold. "
                    + "Run it from a script; for a density, give its InitialParticles instead."
            );
        }

        RequireReadableKernels(settings);
    }

    private static void RequireReadableKernels(Settings settings)
    {
        IEnumerable<InteractionKernel> potentials = settings
            .InnerTerms.OfType<RadialPotential>()
            .Select(potential => potential.Kernel);
        try
        {
            foreach (InteractionKernel kernel in settings.AllKernels.Concat(potentials))
                Expressions.Kernel(kernel.Expression);
        }
        catch (FormatException error)
        {
            throw new InvalidOperationException(
                $"A kernel is too long for a run file: {error.Message}. Run it from a script.",
                error
            );
        }
    }

    private static JsonNode TimesToJson(double[] times)
    {
        const int LongestList = 5;
        int intervals = times.Length - 1;
        bool isEven =
            times.Length > LongestList
            && times.SequenceEqual(BlobNotebooks.Times.UpTo(times[^1], intervals));
        return isEven ? Text.Call("UpTo", times[^1], intervals) : JsonFields.ArrayOf(times);
    }

    private static Dictionary<string, double> ReadParameters(JsonNode? json)
    {
        var plain = new JsonFields(json, "a run file", Keys);
        return plain.Apply(new Dictionary<string, double>(), "parameters", (_, node) =>
        {
            JsonObject named =
                node as JsonObject
                ?? throw new FormatException("expected names and numbers in braces");
            return named.ToDictionary(field => field.Key, field => plain.Number(field.Value));
        });
    }

    private static double[] ReadTimes(JsonNode node, JsonFields fields) =>
        node.GetValueKind() switch
        {
            JsonValueKind.Array => fields.Numbers(node),
            JsonValueKind.Number => [fields.Number(node)],
            _ => Expressions.OutputTimes(JsonFields.Words(node), fields.Parameters),
        };

    private static Simulation WithParticles(
        Simulation simulation,
        JsonNode node,
        JsonFields fields,
        string folder
    )
    {
        if (simulation.Settings.Density is not null)
            throw new FormatException("give particles or a density, not both");
        ReadRequest request = DataKeys.FromJson(node, isDensity: false, folder, fields.Parameters);
        return simulation.WithParticles(Particles.Read(request));
    }

    private static Simulation WithTracers(Simulation simulation, JsonNode node, JsonFields fields)
    {
        if (node is not JsonArray { Count: >= 1 and <= 3 } lists)
            throw new FormatException("expected one list of coordinates for each axis");
        double[][] axes = [.. lists.Select(fields.Numbers)];
        return simulation.WithTracers(
            axes[0],
            axes.ElementAtOrDefault(1),
            axes.ElementAtOrDefault(2)
        );
    }

    // Rewrites what only people write into the form that saved settings have.
    private static void Normalise(JsonFields fields)
    {
        string mollifier = $"{fields["mollifier"]}";
        if (mollifier.Equals(SettingsJson.NoMollifier, StringComparison.OrdinalIgnoreCase))
            fields["mollifier"] = SettingsJson.NoMollifier;
    }

    private static string? MissingKey(Settings settings) =>
        settings switch
        {
            { Terms.IsEmpty: true } => "\"kernel\"",
            { Density: null, Particles: null, Species.IsEmpty: true } =>
                "\"density\" or \"particles\"",
            { HasGrid: true, Spacing: null } => "\"spacing\"",
            { Mollifier: not null, Delta: null } => "\"delta\"",
            _ => null,
        };
}
