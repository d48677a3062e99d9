using System.Text.Json.Nodes;

namespace BlobNotebooks;

public sealed partial class Solution
{
    /// <summary>
    /// Opens a saved solution. One with a custom kernel or mollifier can be read and plotted, but
    /// not continued.
    /// </summary>
    /// <exception cref="InvalidDataException">
    /// The file is truncated, foreign or from a newer release.
    /// </exception>
    public static Solution Load(string path)
    {
        Solution saved = SolutionReader.Read(path);
        return FormatOne.Upgrade(
            saved,
            hasFunctions: !StandIns.AreNeededToEvaluate(saved.Simulation.Settings)
        );
    }

    /// <summary>
    /// Opens a saved solution with the simulation that made it, which supplies any custom
    /// functions.
    /// </summary>
    /// <exception cref="InvalidDataException">
    /// The file cannot be read, or is of another simulation.
    /// </exception>
    public static Solution Load(string path, Simulation simulation)
    {
        ArgumentNullException.ThrowIfNull(simulation);
        Solution saved = Load(path);

        // A run to a steady state chooses its own tolerance if it is given none, and keeps it when
        // it is continued.
        bool lacksTolerance =
            simulation.Settings.Tolerance is null
            && saved.Simulation.Settings.Tolerance is not null;
        return Adopt(
            saved,
            lacksTolerance ? simulation.WithTolerance(saved.Simulation.Tolerance) : simulation,
            path
        );
    }

    /// <summary>
    /// A loaded solution with a simulation's functions, if it is that very simulation's.
    /// </summary>
    internal static Solution Adopt(Solution saved, Simulation simulation, string path)
    {
        if (saved.DifferenceFrom(simulation) is { } difference)
            throw new InvalidDataException($"{path} holds another simulation: {difference}.");

        // The saved particles stay, as another machine may sample the density differently in the
        // last bit.
        var adopted = new Simulation(
            simulation.Settings,
            saved.Simulation.InitialParticles,
            saved.Simulation.TracerDensities
        );
        Snapshot Adopted(Snapshot s, double? energy) =>
            new(adopted, s.Time, s.Values, s.Tracers.Values, energy) { Resolution = s.Resolution };
        Snapshot[] snapshots =
        [
            .. saved.Snapshots.Select(snapshot => Adopted(snapshot, snapshot.Energy)),
        ];
        Snapshot last = saved.EndedBetweenOutputs ? Adopted(saved.Last, null) : snapshots[^1];
        var solution = new Solution(
            adopted,
            snapshots,
            last,
            saved.Verdict,
            saved.Statistics,
            saved.Bookmark
        );
        return FormatOne.Upgrade(solution, hasFunctions: true);
    }

    /// <summary>
    /// Writes the settings, the snapshots and all that is needed to go on, as one .npz file that
    /// NumPy opens. The write is atomic.
    /// </summary>
    public void Save(string path) =>
        AtomicFile.Write(path, stream => SolutionWriter.Write(this, stream));

    private string? DifferenceFrom(Simulation other)
    {
        static JsonObject Essentials(Simulation simulation) =>
            SettingsJson.Write(simulation.Settings with { Threads = null });
        static bool AreClose(IEnumerable<double> a, IEnumerable<double> b, double tolerance) =>
            a.Count() == b.Count()
            && a.Select(Math.Abs).DefaultIfEmpty().Max() is var size
            && a.Zip(b).All(pair => Math.Abs(pair.First - pair.Second) <= tolerance * size);

        (JsonObject saved, JsonObject given) = (Essentials(Simulation), Essentials(other));
        if (SettingsJson.Keys.FirstOrDefault(key => $"{saved[key]}" != $"{given[key]}") is { } key)
            return $"its {key} is {saved[key] ?? "not set"}, and this one's is {given[key] ?? "not set"}";
        (Particles mine, Particles theirs) = (Simulation.InitialParticles, other.InitialParticles);
        if (
            !AreClose(mine.Coordinates, theirs.Coordinates, 1e-13)
            || !AreClose(mine.Masses, theirs.Masses, 1e-12)
            || !AreClose(mine.Densities ?? [], theirs.Densities ?? [], 1e-12)
        )
        {
            return "its initial particles differ";
        }

        if (!Simulation.Settings.Tracers.SequenceEqual(other.Settings.Tracers))
            return "its tracers differ";

        // Functions with the same name can differ, so they must give the saved velocities again.
        double tolerance = Math.Max(1e-9, 10 * other.Settings.MeshTolerance);
        return
            other.Settings.CustomFunctions.FirstOrDefault() is { } name
            && !AreClose(
                Points.Flatten(Snapshots[0].Velocity),
                Points.Flatten(other.CreateField().Evaluate(mine).Velocity),
                tolerance
            )
            ? $"its {name} gave other velocities than the function of that name does now"
            : null;
    }
}
