using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using static BlobNotebooks.SolutionWriter;

namespace BlobNotebooks;

/// <summary>Reads what <see cref="SolutionWriter"/> wrote. It evaluates nothing, so it needs none of the user's functions.</summary>
internal sealed class SolutionReader
{
    private readonly ZipArchive archive;
    private readonly JsonFields header;
    private readonly int snapshots;

    private SolutionReader(ZipArchive archive)
    {
        this.archive = archive;
        if (archive.GetEntry(HeaderName) is not { } entry || JsonFields.Parse(entry.ReadText()) is not JsonObject json || json["kind"]?.ToString() != Kind)
            throw new FormatException("it is an archive, but no BlobNotebooks solution");
        header = new(json, "the header", [.. json.Select(field => field.Key)]);
        if (Whole("format") is var format and not Format)
            throw new FormatException(Text.Of($"BlobNotebooks {json["version"]} wrote it in format {format}, and this release reads format {Format}; it needs a newer one"));
        double bytes = archive.Entries.Sum(part => (double)part.Length);
        if (bytes > Require.MemoryBudget)
            throw new FormatException($"it holds {Text.Bytes(bytes)}, and the limit is {Text.Bytes(Require.MemoryBudget)}, half of this machine's memory");
        snapshots = Whole("snapshots");
    }

    public static Solution Read(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        using FileStream file = File.OpenRead(path);
        try
        {
            using var archive = new ZipArchive(file);
            return new SolutionReader(archive).Read();
        }
        catch (Exception error) when (error is FormatException or InvalidDataException or EndOfStreamException or JsonException or ArgumentException)
        {
            string cause = error is FormatException ? error.Message : "it is truncated or damaged, or is no .npz file at all";
            throw new InvalidDataException($"{path} cannot be loaded: {cause}.", error);
        }
    }

    private Solution Read()
    {
        var fields = new JsonFields(header["settings"], "the settings", [.. SettingsJson.Keys]);
        Settings settings = SettingsJson.Read(new StandIns(fields, header["mollifierOrder"] is null ? 0 : Whole("mollifierOrder"))).Settings;
        (int d, int count, int tracerCount) = (settings.Dimension, Require.AtLeast(Whole("particles"), 1), Whole("tracers"));
        double[] times = Needed("time", Require.AtLeast(snapshots, 1))[0], energies = Needed("energy", snapshots)[0];
        Quantities[] particles = States("", count, d, header["undefined"]), tracers = States(TracerPrefix, tracerCount, d, header["tracerUndefined"]);

        var initial = new Particles(Points.Flatten(particles[0].Position), Needed("mass", count)[0], archive.ReadArray("initial_density", count)?[0]);
        settings = settings with { Tracers = Points.Flatten(tracers[0].Position), Particles = settings.Density is null ? initial : null };
        var simulation = new Simulation(settings, initial, archive.ReadArray(TracerPrefix + "initial_density", tracerCount)?[0]);
        StepControl control = header.Required("stepControl", node => node.Deserialize(StepControlJson.Default.StepControl)!);
        return new(
            simulation,
            times.Select((time, k) => new Snapshot(simulation, time, particles[k], tracers[k], energies[k])),
            new(header.Required("stopReason", node => Enum.Parse<StopReason>(JsonFields.Words(node))), Number("stopTime"), header.Required("stopDetail", JsonFields.Words)),
            new(control, Whole("directEvaluations"), Whole("meshEvaluations"), TimeSpan.FromTicks((long)Math.Round(Number("seconds") * TimeSpan.TicksPerSecond))),
            new(
                Number("resumeTime"),
                Needed("resume_state", (d + 1) * (count + tracerCount))[0],
                control,
                header.Required("pendingTimes", header.Numbers),
                header["steadyResidual"] is null ? null : Number("steadyResidual")));
    }

    private Quantities[] States(string prefix, int count, int d, JsonNode? whyUndefined)
    {
        IReadOnlyList<IReadOnlyList<double>> Axes(double[] rows) => Column.Axes([.. Enumerable.Range(0, count * d).Select(k => rows[k % count * d + k / count])], d);
        Column?[] Scalars(string name) => archive.ReadArray(prefix + name, snapshots, count)?.Select(row => (Column?)new Column(row)).ToArray() ?? new Column?[snapshots];
        (double[][] positions, double[][] velocities) = (Needed(prefix + "position", snapshots, count, d), Needed(prefix + "velocity", snapshots, count, d));
        (Column?[] divergences, Column?[] densities, Column?[] compressions) = (Scalars("divergence"), Scalars("density"), Scalars("log_compression"));
        return [.. positions.Select((position, k) => new Quantities(Axes(position))
        {
            Velocity = Axes(velocities[k]),
            Divergence = divergences[k],
            Density = densities[k],
            LogCompression = compressions[k],
            WhyUndefined = whyUndefined?.ToString(),
        })];
    }

    private double[][] Needed(string name, params int[] shape) => archive.ReadArray(name, shape) ?? throw new FormatException($"its array {name} is missing");

    private int Whole(string key) => header.Required(key, header.Whole);

    private double Number(string key) => header.Required(key, header.Number);
}
