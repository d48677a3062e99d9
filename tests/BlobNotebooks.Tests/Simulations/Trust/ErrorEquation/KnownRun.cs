namespace BlobNotebooks.Tests;

/// <summary>The last state of a run or a descent, and its warnings.</summary>
internal sealed record Outcome(Snapshot State, IReadOnlyList<RunWarning> Warnings)
{
    public bool WarnsOfPositions =>
        Warnings.Any(warning =>
            warning.Message.Contains("the positions cannot be trusted", StringComparison.Ordinal)
        );
}

/// <summary>A simulation, a way to solve it, and the true relative error of its result.</summary>
internal sealed record KnownRun(
    string Name,
    Simulation Simulation,
    Func<Simulation, Outcome> Solve,
    Func<Snapshot, double> TrueError
)
{
    // The steps' error is far below the least that the table counts.
    private const double StepTolerance = 1e-6;

    public static KnownRun[] All { get; } =
    [.. DiffusionRuns.All(), .. SlowRuns.All(), .. SpeciesRuns.All(), .. AggregationRuns.All()];

    /// <summary>exp(−V/ν), where a remedy may ask for it.</summary>
    public InitialDensity? Gibbs { get; init; }

    public static KnownRun Named(string name) => All.Single(run => run.Name == name);

    public static Func<Simulation, Outcome> Until(double time) =>
        simulation => Of(simulation.WithTolerance(StepTolerance).Run(time));

    public static Outcome UntilSteady(Simulation simulation) =>
        Of(simulation.WithTolerance(StepTolerance).RunToSteadyState(1e-4, 1e5));

    public static Outcome ByDescent(Simulation simulation)
    {
        Equilibrium found = simulation.FindEquilibrium(1e-5);
        return found.IsConverged
            ? new(found.State, found.Warnings)
            : throw new InvalidOperationException($"{found.Status}");
    }

    private static Outcome Of(Solution solution) => new(solution.Final, solution.Warnings);
}
