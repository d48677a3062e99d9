namespace BlobNotebooks;

/// <summary>A sweep's table of cases, and the words in it.</summary>
internal static class SweepSummary
{
    public const string Status = "status";
    public const string Reason = "reason";

    /// <summary>
    /// The columns that follow the swept values, and whose names these cannot have.
    /// </summary>
    public static IReadOnlyList<string> Columns { get; } =
    [Status, "time_reached", "particle_count", "steps", "seconds", "final_energy", "file", Reason];

    public static string Word(CaseStatus status) =>
        status == CaseStatus.NotStarted ? "not started" : $"{status}".ToLowerInvariant();

    public static string Cases(int count) => count == 1 ? "1 case" : $"{Text.Count(count)} cases";

    public static IEnumerable<string> Csv(SweepResult result)
    {
        // Sweeps of format 1 were free to give a swept value this name.
        string warnings = result.Names.Contains("warnings") ? "run_warnings" : "warnings";
        string header = CsvText.Line([.. result.Names, .. Columns, warnings]);
        return result
            .Select(entry => CsvText.Line([.. entry.Row, .. Fields(entry.Outcome)]))
            .Prepend(header);
    }

    private static object?[] Fields(CaseOutcome outcome) =>
        [
            Word(outcome.Status),
            outcome.TimeReached,
            outcome.Particles,
            outcome.Statistics?.Steps,
            outcome.Statistics?.Elapsed.TotalSeconds,
            outcome.FinalEnergy,
            outcome.File,
            outcome.Reason,
            outcome.Warnings,
        ];
}
