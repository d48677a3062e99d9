using System.Text.Json.Nodes;

namespace BlobNotebooks;

/// <summary>
/// Settings as the JSON keys that run files and saved solutions share. Particles and tracers are
/// each file's own affair.
/// </summary>
internal static class SettingsJson
{
    public const string NoMollifier = "none";

    // They are applied in this order.
    private static readonly Field[] Fields =
    [
        new("dimension", s => s.Dimension, (s, _) => s),
        new("lengthScale", s => s.LengthScale, (s, value) => s.WithLengthScale(value.Number())),
        new(
            "domain",
            s => s.Domain?.Expression,
            (s, value) =>
                s.WithDomain(Expressions.Domain(value.Words(), value.Source.Fields.Parameters))
        ),
        .. TermKinds.All.SelectMany(kind => kind.Keys).Select(Field.Of),
        new("mollifier", s => s.Mollifier?.Expression ?? NoMollifier, ApplyMollifier),
        new(
            "density",
            s => s.Density?.Expression,
            (s, value) => s.WithInitialDensity(value.Source.DensityOf(value.Node))
        ),
        new(SpeciesJson.Key, SpeciesJson.Write, (s, value) =>
            SpeciesJson.Apply(s, value.Node, value.Source)
        ),
        new(SpeciesJson.TracerKey, s => s.Followed, (s, value) => s.Following(value.Words())),
        new(
            "spacing",
            s => s.HasGrid ? s.Spacing : null,
            (s, value) => s.WithSpacing(value.Number())
        ),
        new("offset", s => s.Offset == 0 || !s.HasGrid ? null : s.Offset, ApplyOffset),
        new(
            "deltaExponent",
            s => s.DeltaRule?.Exponent,
            (s, value) => s.WithDeltaExponent(value.Number())
        ),
        new(
            "deltaFactor",
            s => s.DeltaRule is { Factor: not 1 } rule ? rule.Factor : null,
            ApplyDeltaFactor
        ),
        new("delta", s => s.FixedDelta, ApplyDelta),
        new(
            "jitter",
            s => s.Jitter.Fraction == 0 ? null : s.Jitter.Fraction,
            (s, value) => s.WithJitter(value.Number(), 0)
        ),
        new(
            "seed",
            s => s.Jitter.Fraction == 0 ? null : s.Jitter.Seed,
            (s, value) => s.WithJitter(s.Settings.Jitter.Fraction, value.Whole())
        ),
        .. Remeshing.Keys.Select(Field.Of),
        new(
            "summation",
            s => s.Summation == SummationMethod.Auto ? null : $"{s.Summation}",
            (s, value) => s.WithSummation(Method(value.Words()))
        ),
        new(
            "summationTolerance",
            s => s.SummationTolerance,
            (s, value) => s.WithSummation(s.Settings.Summation, value.Number())
        ),
        new("tolerance", s => s.StepTolerance, (s, value) => s.WithTolerance(value.Number())),
        new(
            "stepper",
            s => s.Stepper.Kind == StepperKind.Auto ? null : s.Stepper.Expression,
            ApplyStepper
        ),
        .. SteadyGoal.Keys.Select(Field.Of),
        new("threads", s => s.Threads, (s, value) => s.WithThreads(value.Whole())),
    ];

    public static IEnumerable<string> Keys => Fields.Select(entry => entry.Key);

    /// <summary>
    /// The defaults that decide a result are written out, so that a file means the same in every
    /// release.
    /// </summary>
    public static JsonObject Write(Settings settings)
    {
        JsonObject json = [];
        foreach (Field field in Fields)
        {
            if (field.Write(settings) is { } value)
                json[field.Key] = ToJson(value);
        }

        UsersFunctionsJson.Write(settings, json);
        return json;
    }

    public static Simulation Read(Source source)
    {
        JsonFields given = source.Fields;
        Simulation simulation = given.Required("dimension", node =>
            Simulation.InDimension(given.Whole(node))
        );
        foreach (Field field in Fields)
        {
            simulation = given.Apply(simulation, field.Key, (s, node) =>
                field.Apply(s, new(node, source))
            );
        }
        return simulation;
    }

    /// <summary>Applies one key of a term, wherever in a file it stands.</summary>
    public static Simulation Apply(
        SettingKey key,
        Simulation simulation,
        JsonNode node,
        Source source
    ) => key.Apply(simulation, new Value(node, source));

    public static JsonNode ToJson(object value) =>
        value switch
        {
            JsonNode node => node,
            double number => number,
            int whole => whole,
            bool flag => flag,
            double[] numbers => JsonFields.ArrayOf(numbers),
            _ => (string)value,
        };

    private static Simulation ApplyMollifier(Simulation simulation, Value value) =>
        value.Words() == NoMollifier
            ? simulation.WithoutMollifier()
            : simulation.WithMollifier(value.Source.Mollifier(value.Words()));

    private static Simulation ApplyOffset(Simulation simulation, Value value)
    {
        double spacing = simulation.Settings.Spacing
            ?? throw new FormatException("an offset needs a spacing");
        return simulation.WithSpacing(spacing, value.Number());
    }

    private static Simulation ApplyDelta(Simulation simulation, Value value)
    {
        if (value.Source.Fields["deltaExponent"] is not null)
            throw new FormatException("give delta or deltaExponent, not both");
        return simulation.WithDelta(value.Number());
    }

    private static Simulation ApplyDeltaFactor(Simulation simulation, Value value)
    {
        if (simulation.Settings.DeltaExponent is null)
            throw new FormatException("a factor needs the key \"deltaExponent\"");
        return simulation.WithDeltaFactor(value.Number());
    }

    private static Simulation ApplyStepper(Simulation simulation, Value value) =>
        simulation.WithStepper(Expressions.Stepper(value.Words(), value.Source.Fields.Parameters));

    private static SummationMethod Method(string name)
    {
        string[] names = Enum.GetNames<SummationMethod>();
        if (!names.Contains(name, StringComparer.OrdinalIgnoreCase))
            throw new FormatException(Spelling.Unknown("method", name, names));
        return Enum.Parse<SummationMethod>(name, ignoreCase: true);
    }

    /// <summary>
    /// Where settings are read from. A saved solution overrides it, to stand in for the user's
    /// functions.
    /// </summary>
    public class Source(JsonFields fields, string? folder = null)
    {
        public JsonFields Fields => fields;

        public virtual InteractionKernel Kernel(string text) =>
            Expressions.Kernel(text, fields.Parameters);

        public virtual Mollifier Mollifier(string text) =>
            Expressions.Mollifier(text, fields.Parameters);

        public virtual InitialDensity Density(string text) =>
            Expressions.Density(text, fields.Parameters, folder);

        /// <summary>The particles of a species, from the value of its key.</summary>
        public virtual Particles Particles(JsonNode? node) =>
            node is null
                ? throw new FormatException("the key \"density\" or \"particles\" is missing")
                : BlobNotebooks.Particles.Read(
                    DataKeys.FromJson(node, isDensity: false, folder!, fields.Parameters)
                );

        /// <summary>A density, from an expression or from an object that names a file.</summary>
        public InitialDensity DensityOf(JsonNode node) =>
            Density(
                node is JsonObject && folder is not null
                    ? DataKeys.AsDensityExpression(node, folder, fields.Parameters)
                    : JsonFields.Words(node)
            );
    }

    // Like a SettingKey, but it may read all that a file can hold.
    private sealed record Field(
        string Key,
        Func<Settings, object?> Write,
        Func<Simulation, Value, Simulation> Apply
    )
    {
        public static Field Of(SettingKey key) => new(key.Name, key.Value, key.Apply);
    }

    private sealed record Value(JsonNode Node, Source Source) : ISettingValue
    {
        public double Number() => Source.Fields.Number(Node);

        public int Whole() => Source.Fields.Whole(Node);

        public double[] Numbers() => Source.Fields.Numbers(Node);

        public string Words() => JsonFields.Words(Node);

        public InteractionKernel Kernel() => Source.Kernel(Words());

        public bool Flag() => ReadFlag(Node);
    }

    public static bool ReadFlag(JsonNode? node) =>
        node is JsonValue value && value.TryGetValue(out bool flag)
            ? flag
            : throw new FormatException("expected true or false, without quotes");
}
