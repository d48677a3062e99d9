namespace BlobNotebooks.Tests;

/// <summary>
/// Holds the estimate of the positions' error, and its warning, to the true error.
/// </summary>
public class KnownRunTests
{
    private const double Wrong = 0.03;
    private const double Right = 0.003;

    // Between these errors, the estimate is within this factor.
    private const double LeastError = 1e-3;
    private const double GreatestError = 0.1;
    private const double Factor = 10;

    private static readonly Lazy<Result[]> Results = new(() =>
        Array.ConvertAll(KnownRun.All, ResultOf)
    );

    [Fact]
    public void ThePositionsEstimateIsWithinAFactorOfTen() =>
        Assert.All(
            Results.Value.Where(result => result.Error is > LeastError and < GreatestError),
            result => Assert.InRange(result.Estimate / result.Error, 1 / Factor, Factor)
        );

    [Fact]
    public void EveryWrongRunWarnsOfItsPositions() =>
        Assert.All(Results.Value.Where(result => result.Error > Wrong), result =>
            Assert.True(result.WarnsOfPositions, result.Name)
        );

    [Fact]
    public void UnderAFifthOfTheRightRunsWarnOfTheirPositions()
    {
        Result[] right = [.. Results.Value.Where(result => result.Error <= Right)];
        Assert.InRange(right.Count(result => result.WarnsOfPositions), 0, (right.Length - 1) / 5);
    }

    [Fact]
    public void TheManualGivesTheCountsOfThisTable()
    {
        string manual = File.ReadAllText(
            Path.Combine(FolderOrderTests.Checkout, "docs", "trust.md")
        );
        foreach (bool hasDiffusion in new[] { true, false })
        {
            Result[] all = [.. Results.Value.Where(result => result.HasDiffusion == hasDiffusion)];
            string Counts(Func<Result, bool> isChosen)
            {
                Result[] chosen = [.. all.Where(isChosen)];
                return $"{chosen.Count(result => result.WarnsOfPositions)} of {chosen.Length}";
            }

            string row =
                $"| {all.Length} | {Counts(result => result.Error > Wrong)} "
                + $"| {Counts(result => result.Error <= Right)} |";
            Assert.Contains(row, manual, StringComparison.Ordinal);
        }
    }

    private static Result ResultOf(KnownRun run)
    {
        Outcome outcome = run.Solve(run.Simulation);
        return new(run.Name, run.TrueError(outcome.State), outcome.State.Resolution.Position!.Value)
        {
            HasDiffusion = run.Simulation.Settings.HasDiffusion,
            WarnsOfPositions = outcome.WarnsOfPositions,
        };
    }

    private sealed record Result(string Name, double Error, double Estimate)
    {
        public bool HasDiffusion { get; init; }

        public bool WarnsOfPositions { get; init; }
    }
}
