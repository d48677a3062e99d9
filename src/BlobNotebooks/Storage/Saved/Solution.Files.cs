namespace BlobNotebooks;

public sealed partial class Solution
{
    /// <summary>
    /// Opens a saved solution. One with a function of yours can be read and plotted, but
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
        Simulation given = lacksTolerance
            ? simulation.WithTolerance(saved.Simulation.Tolerance)
            : simulation;
        return Adopt(saved, given, path, mustEndAlike: false);
    }

    /// <summary>
    /// A loaded solution with a simulation's functions, if it is that very simulation's.
    /// </summary>
    internal static Solution Adopt(
        Solution saved,
        Simulation simulation,
        string path,
        bool mustEndAlike
    )
    {
        void Refuse(string? difference)
        {
            if (difference is not null)
                throw new InvalidDataException($"{path} holds another simulation: {difference}.");
        }

        Refuse(SameSimulation.Difference(saved, simulation, mustEndAlike));

        // The saved particles stay, as another machine may sample the density differently in the
        // last bit.
        var adopted = new Simulation(
            simulation.Settings,
            saved.Simulation.InitialParticles,
            saved.Simulation.TracerDensities
        );
        Snapshot Adopted(Snapshot s, double? energy) =>
            new(s.Simulation.Under(adopted), s.Time, s.Masses, s.Values, s.Tracers.Values, energy)
            {
                Resolution = s.Resolution,
            };
        Snapshot[] snapshots =
        [
            .. saved.Snapshots.Select(snapshot => Adopted(snapshot, snapshot.StoredEnergy)),
        ];
        Snapshot last = saved.EndedBetweenOutputs ? Adopted(saved.Last, null) : snapshots[^1];
        var solution = new Solution(
            adopted,
            snapshots,
            last,
            saved.Verdict,
            saved.Statistics,
            saved.Bookmark with
            {
                Remeshed = saved.Bookmark.Remeshed?.Under(adopted),
            }
        );
        Refuse(SameSimulation.DifferenceOfFunctions(solution));
        return FormatOne.Upgrade(solution, hasFunctions: true);
    }

    /// <summary>
    /// Writes the settings, the snapshots and all that is needed to go on, as one .npz file that
    /// NumPy opens. The write is atomic.
    /// </summary>
    public void Save(string path)
    {
        RequireAllSpecies("saved");
        if (!HasBegun)
        {
            throw new InvalidOperationException(
                "There is nothing to save: the run was cancelled during its first sum."
            );
        }

        AtomicFile.Write(path, stream => SolutionWriter.Write(this, stream));
    }
}
