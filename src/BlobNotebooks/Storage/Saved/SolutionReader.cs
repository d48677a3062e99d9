using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using static BlobNotebooks.SolutionWriter;

namespace BlobNotebooks;

/// <summary>
/// Reads what <see cref="SolutionWriter"/> wrote. It evaluates nothing, so it needs none of the
/// user's functions.
/// </summary>
internal sealed class SolutionReader
{
    private readonly ZipArchive archive;
    private readonly JsonFields header;
    private readonly int format;

    private SolutionReader(ZipArchive archive)
    {
        this.archive = archive;
        ZipArchiveEntry? entry = archive.GetEntry(HeaderName);
        var json = entry is null ? null : JsonFields.Parse(entry.ReadText()) as JsonObject;
        if (json is null || json["kind"]?.ToString() != Kind)
            throw new FormatException("it is an archive, but no BlobNotebooks solution");

        header = new(json, "the header", [.. json.Select(field => field.Key)]);
        format = Whole("format");
        if (format is < 1 or > Format)
        {
            throw new FormatException(
                Text.Of($"BlobNotebooks {json["version"]} wrote it in format {format}, ")
                    + Text.Of($"and this release reads formats 1 to {Format}; it needs a newer one")
            );
        }

        double bytes = archive.Entries.Sum(part => (double)part.Length);
        if (bytes > Require.MemoryBudget)
        {
            throw new FormatException(
                $"it holds {Text.Bytes(bytes)}, "
                    + $"and the limit is {Text.Bytes(Require.MemoryBudget)}, "
                    + "half of this machine's memory"
            );
        }
    }

    /// <summary>The keys that saved settings may have.</summary>
    public static string[] SettingKeys { get; } =
    [.. SettingsJson.Keys, UsersFunctionsJson.Terms, UsersFunctionsJson.Conditions];

    private int ParticleCount => Count("particles", least: 1);

    private int TracerCount => Count("tracers", least: 0);

    public static Solution Read(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        using FileStream file = SharedFile.Open(path);
        try
        {
            using var archive = NpzFile.Open(file);
            return new SolutionReader(archive).Read();
        }
        catch (Exception error) when (IsFaultOfFile(error))
        {
            string cause = error is FormatException or ArgumentOutOfRangeException
                ? JsonFields.Cause(error)
                : "it is truncated or damaged, or is no .npz file at all";
            throw new InvalidDataException($"{path} cannot be loaded: {cause}.", error);
        }
    }

    private static bool IsFaultOfFile(Exception error) =>
        error is FormatException or InvalidDataException or EndOfStreamException
        || error is JsonException or ArgumentException;

    private Solution Read()
    {
        int count = Count("snapshots", least: 1);
        double[] times = archive.FiniteArray("time", count);
        if (times[0] != 0 || !times.SequenceEqual(times.Order()))
            throw new FormatException("its array time does not rise from 0");
        RunStatus status = ReadStatus();
        Settings settings = ReadSettings(status);
        Verdict verdict = ReadVerdict(status, settings);
        var layout = new SavedLayout(settings.Dimension, ParticleCount, TracerCount)
        {
            SpeciesCount = settings.Species.Length,
            IsRemeshed = settings.Remeshing is not null,
            HasEstimates = format > 1,
            HasSpeciesEstimates = format > 2 && !settings.Species.IsEmpty,
            WhyUndefined = header["undefined"]?.ToString(),
            WhyUndefinedForTracers = header["tracerUndefined"]?.ToString(),
        };

        // NaN from a user's term stands for a failure, which reading the energy should name.
        bool hasUsersTerms = settings.UsersTerms.Any();
        double? Known(double energy) => hasUsersTerms && double.IsNaN(energy) ? null : energy;
        double?[] energies = [.. archive.RequiredArray("energy", count)[0].Select(Known)];
        var saved = new SavedSnapshots(archive, "", count, layout);
        Simulation simulation = ReadSimulation(settings, saved);
        Snapshot[] snapshots = saved.ToSnapshots(simulation, times, energies, verdict.Ledger);

        Bookmark bookmark = ReadBookmark(simulation, verdict.Status);
        Snapshot last = bookmark.IsPast(snapshots[^1])
            ? ReadLast(simulation, bookmark, layout, verdict.Ledger)
            : snapshots[^1];
        return new(simulation, snapshots, last, verdict, ReadStatistics(bookmark), bookmark);
    }

    private Settings ReadSettings(RunStatus status)
    {
        var fields = new JsonFields(header["settings"], "the settings", SettingKeys);
        int mollifierOrder = header["mollifierOrder"] is null ? 0 : Whole("mollifierOrder");
        SavedSettings.RequireNoNull(header["settings"], "settings");
        Settings settings = SettingsJson.Read(new StandIns(fields, mollifierOrder)).Settings;
        settings = AbsentFunctions.AddTo(settings, fields, status);
        SavedSettings.RequireWhole(settings, fields);
        return settings;
    }

    private RunStatistics ReadStatistics(Bookmark bookmark)
    {
        var elapsed = TimeSpan.FromTicks(
            (long)Math.Round(Number("seconds") * TimeSpan.TicksPerSecond)
        );
        var evaluations = new EvaluationCounts(
            Count("directEvaluations", least: 0),
            Count("meshEvaluations", least: 0),
            header["treeEvaluations"] is null ? 0 : Count("treeEvaluations", least: 0)
        );
        return new(bookmark.Control, evaluations, elapsed)
        {
            Remeshings = bookmark.Remeshed?.Generation?.Number ?? 0,
        };
    }

    private Snapshot ReadLast(
        Simulation simulation,
        Bookmark bookmark,
        SavedLayout layout,
        ErrorLedger ledger
    )
    {
        if (ledger == FormatOne.Unchecked)
            return FormatOne.PositionsOnly(simulation, bookmark);
        var saved = new SavedSnapshots(archive, SnapshotArrays.LastPrefix, rows: 1, layout);
        return saved.ToSnapshots(simulation, [bookmark.Time], [null], ledger)[0];
    }

    private ErrorLedger ReadLedger(string key, Settings settings) =>
        format == 1
            ? FormatOne.Unchecked
            : header.Required(key, node =>
                SavedLedger.Read(node, format, settings.Species.Length, settings.Dimension)
            );

    private Simulation ReadSimulation(Settings settings, SavedSnapshots saved)
    {
        int count = ParticleCount;
        if (saved.Particles[0].Position[0].Count != count)
            throw new FormatException("its array count disagrees with its key \"particles\"");
        var initial = new Particles(
            Points.Flatten(saved.Particles[0].Position),
            saved.Masses?[0] ?? archive.FiniteArray("mass", count),
            archive.ReadArray("initial_density", count)?[0],
            settings.Remeshing is null
                ? null
                : SavedGrid.ReadIndices(archive, "initial_index", count, settings.Dimension)
        )
        {
            HasAssumedMasses = header["massesAssumed"]?.GetValueKind() == JsonValueKind.True,
        };
        initial = SavedSpecies.Divided(initial, saved.SpeciesCounts?[0], prefix: "");
        RequireDensities(initial, settings);
        Species WithData(Species species, int k) =>
            species.Density is null ? species with { Particles = initial.Parts![k] } : species;
        Settings whole = settings with
        {
            Tracers = Points.Flatten(saved.Tracers[0].Position),
            Particles = settings.Density is null && settings.Species.IsEmpty ? initial : null,
            Species = [.. settings.Species.Select(WithData)],
        };
        return new(whole, initial, archive.ReadArray("tracer_initial_density", TracerCount)?[0]);
    }

    // Particles that were given may have no densities, or infinite ones. Those of a grid may not.
    private static void RequireDensities(Particles initial, Settings settings)
    {
        foreach ((int k, Particles part) in (initial.Parts ?? [initial]).Index())
        {
            bool isSampled =
                (settings.Species.ElementAtOrDefault(k)?.Density ?? settings.Density) is not null;
            if (part.Densities?.Any(double.IsNaN) ?? isSampled)
                throw new FormatException("its array initial_density is missing, or holds NaN");
        }
    }

    private Bookmark ReadBookmark(Simulation simulation, RunStatus status)
    {
        Simulation? remeshed = header.Apply<Simulation?>(null, SavedGrid.Key, (_, node) =>
            SavedGrid.Read(archive, node, simulation)
        );
        Particles particles = (remeshed ?? simulation).InitialParticles;
        var layout = new ParticleState(
            particles.Dimension,
            particles.Masses,
            particles.Count + TracerCount,
            []
        );
        ParticleState state = layout.With(archive.RequiredArray("resume_state", layout.Size)[0]);

        // A run that failed may have kept such a state, and its earlier snapshots are still good.
        if (status.Reason is not (StopReason.StepTooSmall or StopReason.FunctionFailed))
            NpzFile.Finite(state.Values, "resume_state");
        return new(
            Number("resumeTime"),
            state,
            header.Required("stepControl", node =>
                node.Deserialize(HeaderJson.Default.StepControl)!
            ),
            header.Required("pendingTimes", node =>
                Require.AllNonNegative(header.Numbers(node), "times")
            ),
            header["steadyResidual"] is null ? null : Number("steadyResidual"),
            ReadLedger("resumeLedger", simulation.Settings)
        )
        {
            Remeshed = remeshed,
        };
    }

    private RunStatus ReadStatus()
    {
        StopReason reason = header.Required("stopReason", node =>
            Enum.GetNames<StopReason>().Contains(JsonFields.Words(node))
                ? Enum.Parse<StopReason>(JsonFields.Words(node))
                : throw new FormatException("it names no reason for a run to stop")
        );
        return new(reason, Number("stopTime"), header.Required("stopDetail", JsonFields.Words));
    }

    private Verdict ReadVerdict(RunStatus status, Settings settings) =>
        new(
            status,
            format == 1 ? [] : header.Required("warnings", ReadWarnings),
            ReadLedger("errorLedger", settings)
        );

    private static IReadOnlyList<RunWarning> ReadWarnings(JsonNode node)
    {
        JsonArray list =
            node as JsonArray ?? throw new FormatException("expected a list in brackets");
        return [.. list.Select(ReadWarning)];
    }

    private static RunWarning ReadWarning(JsonNode? node)
    {
        var warning = new JsonFields(node, "a warning", ["time", "headline", "explanation"]);
        return new(
            warning.Required("time", warning.Number),
            warning.Required("headline", JsonFields.Words),
            warning.Required("explanation", JsonFields.Words)
        );
    }

    private int Whole(string key) => header.Required(key, header.Whole);

    private int Count(string key, int least) =>
        header.Required(key, node => Require.AtLeast(header.Whole(node), least, "it"));

    // Each is a time or a residual.
    private double Number(string key) =>
        header.Required(key, node => Require.NonNegative(header.Number(node), "it"));
}
