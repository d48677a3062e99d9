using System.Text.Json.Nodes;

namespace BlobNotebooks;

/// <summary>
/// A simulation and its output times as a small JSON file, which <c>blob run</c> runs.
/// </summary>
public sealed class RunFile
{
    internal const int Format = 2;
    private const long MostBytes = 200_000_000;

    private RunFile(Simulation simulation, double[] times) =>
        (Simulation, Times) = (simulation, new Column(times));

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
            return read(
                size <= MostBytes
                    ? JsonFields.Parse(string.Join('\n', TextLines.Of(path)))
                    : throw new FormatException(
                        $"it has {Text.Bytes(size)}, and the limit is {Text.Bytes(MostBytes)}"
                    )
            );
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
    internal static JsonNode? UnknownFormat(JsonNode? json) =>
        JsonFields.Find(json, "format") is { } format
        && NumberText.Parse($"{format}") is not (1 or Format)
            ? format
            : null;

    /// <exception cref="FormatException">The content is faulty.</exception>
    internal static RunFile Parse(JsonNode? json, string folder)
    {
        // A newer file may have keys that are unknown here, so its format is looked at first.
        if (UnknownFormat(json) is { } format)
        {
            throw new FormatException(
                Text.Of(
                    $"its format is {format.ToJsonString()}, and this release reads formats 1 to {Format}; a newer file needs a newer BlobNotebooks"
                )
            );
        }

        var plain = new JsonFields(json, "a run file", Keys);
        var fields = new JsonFields(
            json,
            "a run file",
            Keys,
            plain.Apply(new Dictionary<string, double>(), "parameters", (_, node) =>
                (
                    node as JsonObject
                    ?? throw new FormatException("expected names and numbers in braces")
                ).ToDictionary(field => field.Key, field => plain.Number(field.Value))
            )
        );

        Normalise(fields, folder);
        Simulation simulation = SettingsJson.Read(new(fields, folder));
        simulation = fields.Apply(simulation, "particles", (s, node) =>
            s.Settings.Density is null
                ? s.WithParticles(
                    Particles.Read(
                        DataKeys.FromJson(node, isDensity: false, folder, fields.Parameters)
                    )
                )
                : throw new FormatException("give particles or a density, not both")
        );
        simulation = fields.Apply(simulation, "tracers", (s, node) =>
            node is JsonArray { Count: >= 1 and <= 3 } lists
            && lists.Select(fields.Numbers).ToArray() is var axes
                ? s.WithTracers(axes[0], axes.ElementAtOrDefault(1), axes.ElementAtOrDefault(2))
                : throw new FormatException("expected one list of coordinates for each axis")
        );
        double[] times = fields.Required("times", node => BlobNotebooks.Times.Checked(
                node is JsonArray ? fields.Numbers(node)
                    : node.GetValueKind() == System.Text.Json.JsonValueKind.Number
                        ? [fields.Number(node)]
                    : Expressions.OutputTimes(JsonFields.Words(node), fields.Parameters),
                0
            ));
        return MissingKey(simulation.Settings) is { } missing
                ? throw new FormatException($"the key {missing} is missing")
            : simulation.Settings.Fault is { } fault ? throw new FormatException(fault.TrimEnd('.'))
            : new(simulation, times);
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
        JsonObject json = SettingsJson.Write(settings);
        json.Insert(0, "format", Format);
        if (MissingKey(settings) is { } missing)
        {
            throw new InvalidOperationException(
                $"The simulation is incomplete: a run file needs {missing}."
            );
        }

        if (settings.CustomFunctions.FirstOrDefault() is { } custom)
        {
            throw new InvalidOperationException(
                $"{custom} is a C# function, which a run file cannot hold. Run it from a script; for a density, give its InitialParticles instead."
            );
        }

        foreach (SampledDensity samples in settings.Density?.Parts.OfType<SampledDensity>() ?? [])
        {
            string file = $"density-{samples.Name}.csv";
            CsvText.Save(Path.Combine(folder, file), [.. samples.NamedColumns()]);
            json["density"] = JsonFields
                .Words(json["density"])
                .Replace(
                    samples.Expression,
                    $"ReadCsv({Text.Quoted(file)})",
                    StringComparison.Ordinal
                );
        }

        if (settings.Particles is { } particles)
        {
            particles.SaveCsv(
                Path.Combine(
                    folder,
                    JsonFields.Words(json["particles"] = $"particles-{particles.Fingerprint}.csv")
                )
            );
        }

        if (settings.Tracers.Length > 0)
        {
            json["tracers"] = new JsonArray([
                .. Column.Axes(settings.Tracers, settings.Dimension).Select(JsonFields.ArrayOf),
            ]);
        }

        bool isEven =
            outputs.Length > 5
            && outputs.SequenceEqual(BlobNotebooks.Times.UpTo(outputs[^1], outputs.Length - 1));
        json["times"] = isEven
            ? Text.Call("UpTo", outputs[^1], outputs.Length - 1)
            : JsonFields.ArrayOf(outputs);
        return json;
    }

    // Rewrites what only people write into the form that saved settings have.
    private static void Normalise(JsonFields fields, string folder)
    {
        if (fields["density"] is JsonObject)
        {
            ReadRequest request = fields.Required("density", node =>
            {
                ReadRequest given = DataKeys.FromJson(
                    node,
                    isDensity: true,
                    folder,
                    fields.Parameters
                );
                given.Check();
                return given;
            });
            fields["density"] = ReadSyntax.AsExpression(request);
        }

        if ("none".Equals($"{fields["mollifier"]}", StringComparison.OrdinalIgnoreCase))
            fields["mollifier"] = "none";
    }

    private static string? MissingKey(Settings settings) =>
        settings switch
        {
            { Kernel: null, Potential: null, Diffusion: null } => "\"kernel\"",
            { Density: null, Particles: null } => "\"density\" or \"particles\"",
            { Particles: null, Spacing: null } => "\"spacing\"",
            { Mollifier: not null, Delta: null } => "\"delta\"",
            _ => null,
        };
}
