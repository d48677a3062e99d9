namespace BlobNotebooks;

/// <summary>A sweep's table of cases, and the words in it.</summary>
internal static class SweepSummary
{
    public const string Status = "status", Reason = "reason";

    /// <summary>The columns that follow the swept values.</summary>
    public static IReadOnlyList<string> Columns { get; } = [Status, "time_reached", "particle_count", "steps", "seconds", "final_energy", "file", Reason];

    public static string Word(CaseStatus status) => status == CaseStatus.NotStarted ? "not started" : $"{status}".ToLowerInvariant();

    public static string Cases(int count) => count == 1 ? "1 case" : $"{Text.Count(count)} cases";

    public static IEnumerable<string> Csv(SweepResult result) =>
        result.Select(entry => CsvText.Line([.. entry.Row, .. Fields(entry.Outcome)])).Prepend(CsvText.Line([.. result.Names, .. Columns]));

    private static object?[] Fields(CaseOutcome outcome) =>
    [
        Word(outcome.Status), outcome.TimeReached, outcome.Particles, outcome.Statistics?.Steps, outcome.Statistics?.Elapsed.TotalSeconds,
        outcome.FinalEnergy, outcome.File, outcome.Reason,
    ];
}
