using System.IO.Compression;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace BlobNotebooks;

/// <summary>Writes a solution in the format that docs/files.md describes.</summary>
internal static class SolutionWriter
{
    public const int Format = 3;
    public const string HeaderName = "header.json";
    public const string Kind = "BlobNotebooks solution";

    public static void Write(Solution solution, Stream stream)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        archive.WriteText(HeaderName, JsonFields.Print(Header(solution)));
        Simulation simulation = solution.Simulation;
        var snapshots = new SnapshotArrays(archive, "", solution.Snapshots);
        snapshots.WriteEach("time", snapshot => snapshot.Time);
        snapshots.WriteEach("energy", snapshot => snapshot.EnergyIfKnown);
        if (simulation.Settings.Remeshing is null)
            archive.WriteFlat("mass", simulation.InitialParticles.Masses);
        archive.WriteFlat("initial_density", SavedSpecies.Densities(simulation.InitialParticles));
        archive.WriteFlat("tracer_initial_density", simulation.TracerDensities);
        snapshots.Write();
        if (HasWholeLast(solution))
            new SnapshotArrays(archive, SnapshotArrays.LastPrefix, [solution.Last]).Write();
        archive.WriteFlat("resume_state", solution.Bookmark.State.Values);
        SavedGrid.Write(archive, solution);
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
            [SavedGrid.Key] = SavedGrid.Header(solution.Bookmark.Remeshed),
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
