using System.Text.Json.Nodes;

namespace BlobNotebooks;

/// <summary>
/// The key "species": for each name its data, its own terms, and under "kernels" the kernel by
/// which it feels each source.
/// </summary>
internal static class SpeciesJson
{
    public const string Key = "species";
    public const string TracerKey = "tracerSpecies";
    public const string Density = "density";
    public const string Particles = "particles";
    private const string Kernels = "kernels";

    private static readonly SettingKey[] TermKeys =
    [
        .. ExternalPotential.Kind.Keys,
        .. Diffusion.Kind.Keys,
    ];

    private static readonly string[] Keys =
    [
        Density,
        Particles,
        Kernels,
        .. TermKeys.Select(key => key.Name),
    ];

    /// <summary>Null if there are none. Given particles are each file's own affair.</summary>
    public static JsonObject? Write(Settings settings)
    {
        ILookup<string, PairKernel> felt = settings.Pairs.ToLookup(pair => pair.Moved);
        JsonObject all = [];
        foreach (Species species in settings.Species)
            all[species.Name] = Write(species, felt[species.Name], settings);
        return all.Count == 0 ? null : all;
    }

    public static Simulation Apply(Simulation simulation, JsonNode node, SettingsJson.Source source)
    {
        JsonObject all = Named(node, "each species");
        var entries = new JsonFields(all, "the species", [.. all.Select(entry => entry.Key)]);
        foreach ((string name, _) in all)
        {
            simulation = entries.Required(name, entry =>
                ApplyOne(
                    simulation,
                    name,
                    new(entry, "a species", Keys, source.Fields.Parameters),
                    source
                )
            );
        }

        return simulation;
    }

    /// <summary>The values in the key that may be expressions.</summary>
    public static IEnumerable<JsonNode?> ValuesIn(JsonObject all)
    {
        IEnumerable<JsonNode?> ValuesOf(JsonNode? entry) =>
            [
                JsonFields.Find(entry, Density),
                .. TermKeys.Select(key => JsonFields.Find(entry, key.Name)),
                .. (JsonFields.Find(entry, Kernels) as JsonObject)?.Select(pair => pair.Value)
                    ?? [],
            ];
        return all.SelectMany(entry => ValuesOf(entry.Value));
    }

    private static JsonObject Write(
        Species species,
        IEnumerable<PairKernel> felt,
        Settings settings
    )
    {
        JsonObject json = [];
        if (species.Density is { } density)
            json[Density] = density.Expression;

        JsonObject kernels = [];
        foreach (PairKernel pair in felt)
            kernels[pair.Source] = pair.Kernel.Expression;

        if (kernels.Count > 0)
            json[Kernels] = kernels;

        IEnumerable<SpeciesTerm> own = settings
            .Terms.OfType<SpeciesTerm>()
            .Where(term => term.Species == species.Name);
        var alone = new Settings(settings.Dimension)
        {
            Terms = [.. own.Select(term => term.Inner)],
        };
        foreach (SettingKey key in TermKeys)
        {
            if (key.Value(alone) is { } value)
                json[key.Name] = SettingsJson.ToJson(value);
        }

        return json;
    }

    private static Simulation ApplyOne(
        Simulation simulation,
        string name,
        JsonFields fields,
        SettingsJson.Source source
    )
    {
        if (fields[Density] is not null && fields[Particles] is not null)
            throw new FormatException("give particles or a density, not both");
        simulation = fields[Density] is null
            ? simulation.WithSpecies(name, source.Particles(fields[Particles]))
            : fields.Required(Density, node =>
                simulation.WithSpecies(name, source.DensityOf(node))
            );

        Simulation WithKernel(Simulation before, KeyValuePair<string, JsonNode?> pair) =>
            before.WithKernel(name, pair.Key, source.Kernel(JsonFields.Words(pair.Value)));
        simulation = fields.Apply(simulation, Kernels, (before, node) =>
            Named(node, "the kernel of each source").Aggregate(before, WithKernel)
        );

        Simulation alone = simulation.Bare;
        foreach (SettingKey key in TermKeys)
        {
            alone = fields.Apply(alone, key.Name, (before, node) =>
                SettingsJson.Apply(key, before, node, source)
            );
        }

        return simulation.For(name, alone);
    }

    private static JsonObject Named(JsonNode node, string what) =>
        node as JsonObject
        ?? throw new FormatException($"expected {what} after its name, in braces");
}
