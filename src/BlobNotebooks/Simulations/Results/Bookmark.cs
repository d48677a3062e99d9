namespace BlobNotebooks;

/// <summary>
/// Where a run stands between two steps, and the output times that it has yet to reach.
/// </summary>
internal sealed record Bookmark(
    double Time,
    ParticleState State,
    StepControl Control,
    double[] PendingTimes,
    double? SteadyResidual,
    ErrorLedger Ledger
)
{
    /// <summary>What the simulation has become, if its particles have been replaced.</summary>
    public Simulation? Remeshed { get; init; }

    /// <summary>
    /// Whether the steady residual is still a share of the first speed, which is not yet known.
    /// </summary>
    public bool IsResidualRelative { get; init; }

    public bool IsPast(Snapshot snapshot) => Times.IsAfter(Time, snapshot.Time);
}
