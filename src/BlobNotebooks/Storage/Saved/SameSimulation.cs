using System.Text.Json.Nodes;

namespace BlobNotebooks;

/// <summary>Tells whether a saved solution is that of a simulation.</summary>
internal static class SameSimulation
{
    // Another machine may sample a density differently in the last bits.
    private const double PositionRounding = 1e-13;
    private const double MassRounding = 1e-12;

    // A run's velocities hold the error of its sums.
    private const double LeastVelocityTolerance = 1e-9;
    private const double SumMargin = 10;

    /// <summary>The first difference in words, or null.</summary>
    /// <param name="saved">What the file holds.</param>
    /// <param name="given">What it is said to be.</param>
    /// <param name="mustEndAlike">Whether what ends a run early counts too.</param>
    public static string? Difference(Solution saved, Simulation given, bool mustEndAlike) =>
        OfSettings(saved.Simulation.Settings, given.Settings, mustEndAlike)
        ?? OfStart(saved.Simulation, given);

    /// <summary>
    /// Functions with the same name can differ, so they must give the saved velocities again.
    /// </summary>
    public static string? DifferenceOfFunctions(Solution adopted)
    {
        Settings settings = adopted.Simulation.Settings;
        if (settings.Unwatched().CustomFunctions.FirstOrDefault() is not { } name)
            return null;

        // A term may depend on the time.
        Snapshot[] looks = settings.UsersTerms.Any()
            ? [adopted.Snapshots[0], adopted.Last]
            : [adopted.Snapshots[0]];
        double speed = Largest(looks.SelectMany(snapshot => Points.Flatten(snapshot.Velocity)));
        double allowed =
            speed * Math.Max(LeastVelocityTolerance, SumMargin * settings.MeshTolerance);
        foreach (Snapshot snapshot in looks)
        {
            FieldValues now = snapshot
                .Simulation.CreateField()
                .Evaluate(snapshot.Time, snapshot.ToParticles());
            if (
                !AreWithin(allowed, Points.Flatten(snapshot.Velocity), Points.Flatten(now.Velocity))
            )
            {
                return $"its {name} gave other velocities than the function of that name does now";
            }
        }

        return null;
    }

    private static string? OfSettings(Settings saved, Settings given, bool mustEndAlike)
    {
        JsonObject Essentials(Settings settings)
        {
            Settings compared = mustEndAlike
                ? settings
                : settings.Unwatched() with
                {
                    Tolerance = settings.StepTolerance,
                };
            // A file may hold the spacing as it was given, or as the domain fitted it.
            return SettingsJson.Write(
                compared with
                {
                    Threads = null,
                    Spacing = compared.GridSpacing,
                }
            );
        }

        JsonObject ofSaved = Essentials(saved);
        JsonObject ofGiven = Essentials(given);
        string Describe(JsonNode? value) =>
            value is JsonArray or JsonObject ? value.ToJsonString() : $"{value ?? "not set"}";
        foreach (string key in SolutionReader.SettingKeys)
        {
            if ($"{ofSaved[key]}" != $"{ofGiven[key]}")
            {
                return $"its {key} is {Describe(ofSaved[key])}, "
                    + $"and this one's is {Describe(ofGiven[key])}";
            }
        }

        return null;
    }

    private static string? OfStart(Simulation saved, Simulation given)
    {
        Particles mine = saved.InitialParticles;
        Particles theirs = given.InitialParticles;
        bool areAlike =
            AreClose(PositionRounding, mine.Coordinates, theirs.Coordinates)
            && AreClose(MassRounding, mine.Masses, theirs.Masses)
            && AreClose(MassRounding, mine.Densities ?? [], theirs.Densities ?? []);
        if (!areAlike)
            return "its initial particles differ";
        return AreClose(PositionRounding, saved.InitialTracers, given.InitialTracers)
            ? null
            : "its tracers differ";
    }

    private static double Largest(IEnumerable<double> values) =>
        values.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();

    private static bool AreClose(double share, double[] a, double[] b) =>
        AreWithin(share * Largest(a), a, b);

    private static bool AreWithin(double allowed, double[] a, double[] b)
    {
        // Two infinite densities are equal, but have no difference.
        bool Agree(double x, double y) => x == y || Math.Abs(x - y) <= allowed;
        return a.Length == b.Length && a.Zip(b, Agree).All(agree => agree);
    }
}
