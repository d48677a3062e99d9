using System.Text.Json.Nodes;

namespace BlobNotebooks;

/// <summary>
/// Settings as the JSON keys that run files and saved solutions share. Particles and tracers are
/// each file's own affair.
/// </summary>
internal static class SettingsJson
{
    private const string NoMollifier = "none";

    // Each key: its value, or null if it is at its default; and how to apply it. They are applied
    // in this order.
    private static readonly (
        string Key,
        Func<Settings, JsonNode?> Write,
        Func<Simulation, JsonNode, Source, Simulation> Apply
    )[] Fields =
    [
        ("dimension", s => s.Dimension, (s, _, _) => s),
        (
            "lengthScale",
            s => s.LengthScale,
            (s, node, from) => s.WithLengthScale(from.Fields.Number(node))
        ),
        (
            "kernel",
            s => s.Kernel?.Expression,
            (s, node, from) => s.WithKernel(from.Kernel(JsonFields.Words(node)))
        ),
        (
            "rotation",
            s => s.Rotation == 0 ? null : s.Rotation,
            (s, node, from) =>
                s.Dimension == 2
                    ? s.WithRotation(from.Fields.Number(node))
                    : throw new FormatException("a rotation needs two dimensions")
        ),
        (
            "potential",
            s => s.Potential?.Expression,
            (s, node, from) => s.WithExternalPotential(from.Kernel(JsonFields.Words(node)))
        ),
        (
            "potentialCentre",
            s =>
                s.Potential is RadialPotential radial && radial.Centre.Any(x => x != 0)
                    ? JsonFields.ArrayOf(radial.Centre)
                    : null,
            (s, node, from) =>
                s.WithExternalPotential(
                    (
                        s.Settings.Potential as RadialPotential
                        ?? throw new FormatException("a centre needs a potential")
                    ).Kernel,
                    from.Fields.Numbers(node)
                )
        ),
        (
            "diffusion",
            s => s.Diffusion?.Exponent,
            (s, node, from) => s.WithDiffusion(from.Fields.Number(node))
        ),
        (
            "diffusionCoefficient",
            s => s.Diffusion?.Coefficient,
            (s, node, from) =>
                s.WithDiffusion(
                    s.Settings.Diffusion?.Exponent
                        ?? throw new FormatException("a coefficient needs the key \"diffusion\""),
                    from.Fields.Number(node)
                )
        ),
        (
            "mollifier",
            s => s.Mollifier?.Expression ?? NoMollifier,
            (s, node, from) =>
                JsonFields.Words(node) is var text and not NoMollifier
                    ? s.WithMollifier(from.Mollifier(text))
                    : s.WithoutMollifier()
        ),
        (
            "density",
            s => s.Density?.Expression,
            (s, node, from) => s.WithInitialDensity(from.Density(JsonFields.Words(node)))
        ),
        (
            "spacing",
            s => s.Particles is null ? s.Spacing : null,
            (s, node, from) => s.WithSpacing(from.Fields.Number(node))
        ),
        (
            "offset",
            s => s.Offset == 0 || s.Particles is not null ? null : s.Offset,
            (s, node, from) =>
                s.WithSpacing(
                    s.Spacing ?? throw new FormatException("an offset needs a spacing"),
                    from.Fields.Number(node)
                )
        ),
        (
            "deltaExponent",
            s => s.DeltaRule?.Exponent,
            (s, node, from) => s.WithDeltaExponent(from.Fields.Number(node))
        ),
        (
            "deltaFactor",
            s => s.DeltaRule is { Factor: not 1 } rule ? rule.Factor : null,
            ApplyDeltaFactor
        ),
        (
            "delta",
            s => s.FixedDelta,
            (s, node, from) =>
                from.Fields["deltaExponent"] is null
                    ? s.WithDelta(from.Fields.Number(node))
                    : throw new FormatException("give delta or deltaExponent, not both")
        ),
        (
            "jitter",
            s => s.Jitter.Fraction == 0 ? null : s.Jitter.Fraction,
            (s, node, from) => s.WithJitter(from.Fields.Number(node), 0)
        ),
        (
            "seed",
            s => s.Jitter.Fraction == 0 ? null : s.Jitter.Seed,
            (s, node, from) => s.WithJitter(s.Settings.Jitter.Fraction, from.Fields.Whole(node))
        ),
        (
            "summation",
            s => s.Summation == SummationMethod.Auto ? null : $"{s.Summation}",
            (s, node, _) => s.WithSummation(Method(JsonFields.Words(node)))
        ),
        (
            "summationTolerance",
            s => s.SummationTolerance,
            (s, node, from) => s.WithSummation(s.Settings.Summation, from.Fields.Number(node))
        ),
        (
            "tolerance",
            s => s.StepTolerance,
            (s, node, from) => s.WithTolerance(from.Fields.Number(node))
        ),
        (
            "stepper",
            s => s.Stepper.Kind == StepperKind.Auto ? null : s.Stepper.Expression,
            (s, node, from) =>
                s.WithStepper(Expressions.Stepper(JsonFields.Words(node), from.Fields.Parameters))
        ),
        ("threads", s => s.Threads, (s, node, from) => s.WithThreads(from.Fields.Whole(node))),
    ];

    public static IEnumerable<string> Keys => Fields.Select(entry => entry.Key);

    /// <summary>
    /// The defaults that decide a result are written out, so that a file means the same in every
    /// release.
    /// </summary>
    public static JsonObject Write(Settings settings) =>
        new(
            Fields
                .Select(entry => KeyValuePair.Create(entry.Key, entry.Write(settings)))
                .Where(entry => entry.Value is not null)
        );

    public static Simulation Read(Source source) =>
        Fields.Aggregate(
            source.Fields.Required("dimension", node =>
                Simulation.InDimension(source.Fields.Whole(node))
            ),
            (simulation, entry) =>
                source.Fields.Apply(simulation, entry.Key, (s, node) =>
                    entry.Apply(s, node, source)
                )
        );

    private static Simulation ApplyDeltaFactor(
        Simulation simulation,
        JsonNode node,
        Source source
    ) =>
        simulation.Settings.DeltaExponent is null
            ? throw new FormatException("a factor needs the key \"deltaExponent\"")
            : simulation.WithDeltaFactor(source.Fields.Number(node));

    private static SummationMethod Method(string name) =>
        Enum.GetNames<SummationMethod>().Contains(name, StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<SummationMethod>(name, ignoreCase: true)
            : throw new FormatException(
                Spelling.Unknown("method", name, Enum.GetNames<SummationMethod>())
            );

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
    }
}
