using System.IO.Compression;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace BlobNotebooks;

/// <summary>Writes a solution in the format that docs/files.md describes.</summary>
internal static class SolutionWriter
{
    public const int Format = 2;
    public const string HeaderName = "header.json";
    public const string Kind = "BlobNotebooks solution";
    public const string TracerPrefix = "tracer_";
    public const string LastPrefix = "last_";

    public static void Write(Solution solution, Stream stream)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        archive.WriteText(HeaderName, JsonFields.Print(Header(solution)));
        IReadOnlyList<Snapshot> snapshots = solution.Snapshots;
        void Flat(string name, double[]? values)
        {
            if (values is not null)
                archive.WriteArray(name, [values.Length], [values]);
        }

        Flat("time", [.. snapshots.Select(snapshot => snapshot.Time)]);
        Flat("energy", [.. snapshots.Select(snapshot => snapshot.EnergyIfKnown ?? double.NaN)]);
        Flat("mass", solution.Simulation.InitialParticles.Masses);
        Flat("initial_density", solution.Simulation.InitialParticles.Densities);
        Flat(TracerPrefix + "initial_density", solution.Simulation.TracerDensities);
        WriteSnapshots(archive, "", snapshots);
        if (HasWholeLast(solution))
            WriteSnapshots(archive, LastPrefix, [solution.Last]);
        Flat("resume_state", solution.Bookmark.State.Values);
    }

    private static JsonObject Header(Solution solution) =>
        new()
        {
            ["kind"] = Kind,
            ["format"] = Format,
            ["version"] = typeof(Solution)
                .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
                .InformationalVersion,
            ["settings"] = SettingsJson.Write(solution.Simulation.Settings),
            ["mollifierOrder"] = solution.Simulation.Settings.Mollifier?.Order,
            ["snapshots"] = solution.Snapshots.Count,
            ["particles"] = solution.Snapshots[0].Count,
            ["massesAssumed"] = solution.Simulation.InitialParticles.HasAssumedMasses,
            ["tracers"] = solution.Snapshots[0].Tracers.Count,
            ["undefined"] = solution.Snapshots[0].Values.WhyUndefined,
            ["tracerUndefined"] = solution.Snapshots[0].Tracers.Values.WhyUndefined,
            ["stopReason"] = $"{solution.Status.Reason}",
            ["stopTime"] = solution.Status.Time,
            ["stopDetail"] = solution.Status.Detail,
            ["directEvaluations"] = solution.Statistics.DirectEvaluations,
            ["meshEvaluations"] = solution.Statistics.MeshEvaluations,
            ["treeEvaluations"] = solution.Statistics.TreeEvaluations,
            ["seconds"] = solution.Statistics.Elapsed.TotalSeconds,
            ["resumeTime"] = solution.Bookmark.Time,
            ["pendingTimes"] = JsonFields.ArrayOf(solution.Bookmark.PendingTimes),
            ["steadyResidual"] = solution.Bookmark.SteadyResidual,
            ["stepControl"] = JsonSerializer.SerializeToNode(
                solution.Bookmark.Control,
                HeaderJson.Default.StepControl
            ),
            ["warnings"] = new JsonArray([.. solution.Warnings.Select(ToJson)]),
            ["errorLedger"] = JsonSerializer.SerializeToNode(
                solution.Verdict.Ledger,
                HeaderJson.Default.ErrorLedger
            ),
            ["resumeLedger"] = JsonSerializer.SerializeToNode(
                solution.Bookmark.Ledger,
                HeaderJson.Default.ErrorLedger
            ),
        };

    private static JsonObject ToJson(RunWarning warning) =>
        new()
        {
            ["time"] = warning.Time,
            ["headline"] = warning.Headline,
            ["explanation"] = warning.Explanation,
        };

    // A run of format 1 that was opened without its functions has only the last positions, which
    // resume_state keeps.
    private static bool HasWholeLast(Solution solution) =>
        solution.EndedBetweenOutputs && solution.Last.Values.Velocity is not null;

    private static void WriteSnapshots(
        ZipArchive archive,
        string prefix,
        IReadOnlyList<Snapshot> snapshots
    )
    {
        void Estimates(string name, Func<Resolution, double?> of) =>
            archive.WriteArray(
                prefix + name,
                [snapshots.Count],
                [
                    [.. snapshots.Select(snapshot => of(snapshot.Resolution) ?? double.NaN)],
                ]
            );

        WriteStates(archive, prefix, snapshots);
        WriteStates(
            archive,
            prefix + TracerPrefix,
            [.. snapshots.Select(snapshot => snapshot.Tracers)]
        );
        Estimates("velocity_error", resolution => resolution.Velocity);
        Estimates("position_error", resolution => resolution.Position);
        Estimates("density_error", resolution => resolution.Density);
    }

    private static void WriteStates(
        ZipArchive archive,
        string prefix,
        IReadOnlyList<FlowState> states
    )
    {
        (int count, int d) = (states[0].Count, states[0].Dimension);
        void Vectors(string name, Func<Quantities, IReadOnlyList<IReadOnlyList<double>>> of) =>
            archive.WriteArray(
                prefix + name,
                [states.Count, count, d],
                states
                    .Select(state => of(state.Values))
                    .Select(axes =>
                        Enumerable.Range(0, count * d).Select(k => axes[k % d][k / d]).ToArray()
                    )
            );
        void Scalars(string name, Func<Quantities, IReadOnlyList<double>?> of)
        {
            if (of(states[0].Values) is not null)
            {
                archive.WriteArray(
                    prefix + name,
                    [states.Count, count],
                    states.Select(state => of(state.Values)!.ToArray())
                );
            }
        }

        Vectors("position", values => values.Position);
        Vectors("velocity", values => values.Velocity!);
        Scalars("divergence", values => values.Divergence);
        Scalars("density", values => values.Density);
        Scalars("log_compression", values => values.LogCompression);
    }
}

/// <summary>
/// The JSON of the header's records, generated at compile time because scripts run with reflection
/// switched off.
/// </summary>
[JsonSourceGenerationOptions(
    JsonSerializerDefaults.Web,
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals
)]
[JsonSerializable(typeof(StepControl))]
[JsonSerializable(typeof(ErrorLedger))]
internal sealed partial class HeaderJson : JsonSerializerContext;
