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
        if (
            archive.GetEntry(HeaderName) is not { } entry
            || JsonFields.Parse(entry.ReadText()) is not JsonObject json
            || json["kind"]?.ToString() != Kind
        )
        {
            throw new FormatException("it is an archive, but no BlobNotebooks solution");
        }

        header = new(json, "the header", [.. json.Select(field => field.Key)]);
        format = Whole("format");
        if (format is < 1 or > Format)
        {
            throw new FormatException(
                Text.Of(
                    $"BlobNotebooks {json["version"]} wrote it in format {format}, and this release reads formats 1 to {Format}; it needs a newer one"
                )
            );
        }

        double bytes = archive.Entries.Sum(part => (double)part.Length);
        if (bytes > Require.MemoryBudget)
        {
            throw new FormatException(
                $"it holds {Text.Bytes(bytes)}, and the limit is {Text.Bytes(Require.MemoryBudget)}, half of this machine's memory"
            );
        }
    }

    /// <summary>The keys that saved settings may have.</summary>
    public static string[] SettingKeys { get; } =
    [.. SettingsJson.Keys, UsersFunctionsJson.Terms, UsersFunctionsJson.Conditions];

    private int ParticleCount => Require.AtLeast(Whole("particles"), 1);

    private int TracerCount => Require.AtLeast(Whole("tracers"), 0);

    public static Solution Read(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        using FileStream file = File.OpenRead(path);
        try
        {
            using var archive = NpzFile.Open(file);
            return new SolutionReader(archive).Read();
        }
        catch (Exception error)
            when (error
                    is FormatException
                        or InvalidDataException
                        or EndOfStreamException
                        or JsonException
                        or ArgumentException
            )
        {
            string cause =
                error is FormatException
                    ? error.Message
                    : "it is truncated or damaged, or is no .npz file at all";
            throw new InvalidDataException($"{path} cannot be loaded: {cause}.", error);
        }
    }

    private Solution Read()
    {
        int count = Require.AtLeast(Whole("snapshots"), 1);
        var fields = new JsonFields(header["settings"], "the settings", SettingKeys);
        int mollifierOrder = header["mollifierOrder"] is null ? 0 : Whole("mollifierOrder");
        Settings settings = SettingsJson.Read(new StandIns(fields, mollifierOrder)).Settings;
        double[] times = Needed("time", count)[0];
        double[] energies = Needed("energy", count)[0];
        Verdict verdict = ReadVerdict();
        settings = AbsentFunctions.AddTo(settings, fields, verdict.Status);
        SavedState[] states = ReadStates("", count, settings.Dimension, verdict.Ledger);
        Simulation simulation = ReadSimulation(settings, states[0]);
        Bookmark bookmark = ReadBookmark(simulation.InitialParticles);
        Snapshot[] snapshots =
        [
            .. states.Select((state, k) => state.ToSnapshot(simulation, times[k], energies[k])),
        ];
        Snapshot last = bookmark.IsPast(snapshots[^1])
            ? ReadLast(simulation, bookmark, verdict.Ledger)
            : snapshots[^1];
        TimeSpan elapsed = TimeSpan.FromTicks(
            (long)Math.Round(Number("seconds") * TimeSpan.TicksPerSecond)
        );
        int byTree = header["treeEvaluations"] is null ? 0 : Whole("treeEvaluations");
        var statistics = new RunStatistics(
            bookmark.Control,
            new(Whole("directEvaluations"), Whole("meshEvaluations"), byTree),
            elapsed
        );
        return new(simulation, snapshots, last, verdict, statistics, bookmark);
    }

    private Snapshot ReadLast(Simulation simulation, Bookmark bookmark, ErrorLedger ledger) =>
        ledger == FormatOne.Unchecked
            ? FormatOne.PositionsOnly(simulation, bookmark)
            : ReadStates(LastPrefix, 1, simulation.Dimension, ledger)[0]
                .ToSnapshot(simulation, bookmark.Time, null);

    private ErrorLedger ReadLedger(string key) =>
        format == 1
            ? FormatOne.Unchecked
            : header.Required(key, node => node.Deserialize(HeaderJson.Default.ErrorLedger)!);

    private Simulation ReadSimulation(Settings settings, SavedState first)
    {
        double[]? densities = archive.ReadArray("initial_density", ParticleCount)?[0];
        var initial = new Particles(
            Points.Flatten(first.Particles.Position),
            Needed("mass", ParticleCount)[0],
            densities
        )
        {
            HasAssumedMasses = header["massesAssumed"]?.GetValueKind() == JsonValueKind.True,
        };
        return new(
            settings with
            {
                Tracers = Points.Flatten(first.Tracers.Position),
                Particles = settings.Density is null ? initial : null,
            },
            initial,
            archive.ReadArray(TracerPrefix + "initial_density", TracerCount)?[0]
        );
    }

    private Bookmark ReadBookmark(Particles particles) =>
        new(
            Number("resumeTime"),
            ReadResumeState(particles),
            header.Required("stepControl", node =>
                node.Deserialize(HeaderJson.Default.StepControl)!
            ),
            header.Required("pendingTimes", header.Numbers),
            header["steadyResidual"] is null ? null : Number("steadyResidual"),
            ReadLedger("resumeLedger")
        );

    private ParticleState ReadResumeState(Particles particles)
    {
        var layout = new ParticleState(
            particles.Dimension,
            particles.Masses,
            particles.Count + TracerCount,
            []
        );
        return layout.With(Needed("resume_state", layout.Size)[0]);
    }

    private Verdict ReadVerdict()
    {
        StopReason reason = header.Required("stopReason", node =>
            Enum.Parse<StopReason>(JsonFields.Words(node))
        );
        var status = new RunStatus(
            reason,
            Number("stopTime"),
            header.Required("stopDetail", JsonFields.Words)
        );
        return new(
            status,
            format == 1 ? [] : header.Required("warnings", ReadWarnings),
            ReadLedger("errorLedger")
        );
    }

    private static IReadOnlyList<RunWarning> ReadWarnings(JsonNode list) =>
        [
            .. (list as JsonArray ?? throw new FormatException("expected a list in brackets"))
                .Select(node => new JsonFields(
                    node,
                    "a warning",
                    ["time", "headline", "explanation"]
                ))
                .Select(warning => new RunWarning(
                    warning.Required("time", warning.Number),
                    warning.Required("headline", JsonFields.Words),
                    warning.Required("explanation", JsonFields.Words)
                )),
        ];

    private SavedState[] ReadStates(string prefix, int snapshots, int dimension, ErrorLedger ledger)
    {
        Quantities[] particles = ReadQuantities(
            prefix,
            snapshots,
            ParticleCount,
            dimension,
            header["undefined"]
        );
        Quantities[] tracers = ReadQuantities(
            prefix + TracerPrefix,
            snapshots,
            TracerCount,
            dimension,
            header["tracerUndefined"]
        );

        // NaN stands for no estimate.
        double[] Estimates(string name) =>
            format == 1
                ? [.. Enumerable.Repeat(double.NaN, snapshots)]
                : Needed(prefix + name, snapshots)[0];
        double[] velocity = Estimates("velocity_error");
        double[] position = Estimates("position_error");
        double[] density = Estimates("density_error");
        Resolution ResolutionOf(int k) =>
            double.IsNaN(velocity[k])
                ? new(ledger.WhyNoEstimate ?? "none was saved")
                : new(velocity[k], position[k], double.IsNaN(density[k]) ? null : density[k]);
        return
        [
            .. particles.Select((values, k) => new SavedState(values, tracers[k], ResolutionOf(k))),
        ];
    }

    private Quantities[] ReadQuantities(
        string prefix,
        int snapshots,
        int count,
        int d,
        JsonNode? whyUndefined
    )
    {
        IReadOnlyList<IReadOnlyList<double>> Axes(double[] rows) =>
            Column.Axes(
                [.. Enumerable.Range(0, count * d).Select(k => rows[k % count * d + k / count])],
                d
            );
        Column?[] Scalars(string name) =>
            archive
                .ReadArray(prefix + name, snapshots, count)
                ?.Select(row => (Column?)new Column(row))
                .ToArray()
            ?? new Column?[snapshots];
        (double[][] positions, double[][] velocities) = (
            Needed(prefix + "position", snapshots, count, d),
            Needed(prefix + "velocity", snapshots, count, d)
        );
        (Column?[] divergences, Column?[] densities, Column?[] compressions) = (
            Scalars("divergence"),
            Scalars("density"),
            Scalars("log_compression")
        );
        return
        [
            .. positions.Select(
                (position, k) =>
                    new Quantities(Axes(position))
                    {
                        Velocity = Axes(velocities[k]),
                        Divergence = divergences[k],
                        Density = densities[k],
                        LogCompression = compressions[k],
                        WhyUndefined = whyUndefined?.ToString(),
                    }
            ),
        ];
    }

    private double[][] Needed(string name, params int[] shape) =>
        archive.ReadArray(name, shape) ?? throw new FormatException($"its array {name} is missing");

    private int Whole(string key) => header.Required(key, header.Whole);

    private double Number(string key) => header.Required(key, header.Number);

    private sealed record SavedState(
        Quantities Particles,
        Quantities Tracers,
        Resolution Resolution
    )
    {
        public Snapshot ToSnapshot(Simulation simulation, double time, double? energy) =>
            new(
                simulation,
                time,
                simulation.InitialParticles.Masses,
                Particles,
                Tracers,
                energy is double.NaN ? null : energy
            )
            {
                Resolution = Resolution,
            };
    }
}
