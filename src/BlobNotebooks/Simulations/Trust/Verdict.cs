namespace BlobNotebooks;

/// <summary>How a run ended, and what should be known before its numbers are used.</summary>
/// <param name="Status">Why and when it stopped.</param>
/// <param name="Warnings">The reasons not to trust it.</param>
/// <param name="Ledger">The estimate of its error, with a check of the very last state.</param>
internal sealed record Verdict(
    RunStatus Status,
    IReadOnlyList<RunWarning> Warnings,
    ErrorLedger Ledger
)
{
    public static Verdict On(
        RunStatus status,
        IReadOnlyList<Snapshot> snapshots,
        ErrorLedger ledger
    )
    {
        List<RunWarning> warnings =
        [
            .. Advice.From(ledger, snapshots[0].Simulation).OrderBy(warning => warning.Time),
        ];
        if (status.Reason != StopReason.Steady)
            return new(status, warnings.AsReadOnly(), ledger);

        string? doubt = DoubtOfSteadiness(ledger);
        if (SteadyCheck.Of(snapshots) is { } slow)
        {
            warnings.Add(slow);
            doubt ??= "but the run may only be slow";
        }

        RunStatus qualified = doubt is null
            ? status
            : new(status.Reason, status.Time, $"{status.Detail}, {doubt}");
        return new(qualified, warnings.AsReadOnly(), ledger);
    }

    // Blobs that no longer overlap stop pushing each other, which looks like a steady state.
    private static string? DoubtOfSteadiness(ErrorLedger ledger)
    {
        static Breach? Lasting(Breach? breach) => breach is { Until: null } ? breach : null;
        Breach? positions = Lasting(ledger.PositionBreach);
        Cause? cause = (positions ?? Lasting(ledger.VelocityBreach))?.Cause;
        if (cause is not (null or Cause.TooSharp or Cause.Sheared or Cause.BadlySampled))
            return "but the run is not resolved, and may only have stalled";
        return positions is null ? null : "but its positions are not resolved";
    }
}
