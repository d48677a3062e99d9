namespace BlobNotebooks;

/// <summary>What became of a case, in a form small enough to keep for every one.</summary>
internal sealed record CaseOutcome(CaseStatus Status, string Reason = "")
{
    public static CaseOutcome NotStarted { get; } = new(CaseStatus.NotStarted);

    public bool IsFinal => Status is CaseStatus.Completed or CaseStatus.Stopped;

    public double? TimeReached { get; private init; }

    public int? Particles { get; private init; }

    public RunStatistics? Statistics { get; private init; }

    /// <summary>The run's warnings, as one text; empty if it has none.</summary>
    public string Warnings { get; private init; } = "";

    /// <summary>Their first sentences alone.</summary>
    public string Headlines { get; private init; } = "";

    /// <summary>
    /// What a table says of the case: why it stopped or failed, and why it is not to be trusted.
    /// </summary>
    public string Remark
    {
        get
        {
            if (Reason == "" || Headlines == "")
                return Reason + Headlines;
            return Reason.EndsWith('.') ? $"{Reason} {Headlines}" : $"{Reason}. {Headlines}";
        }
    }

    /// <summary>At the last output time; known for a saved run that reached it.</summary>
    public double? FinalEnergy { get; init; }

    /// <summary>The solution's file, by its name in the folder.</summary>
    public string? File { get; init; }

    /// <summary>Null if there is no solution.</summary>
    public Func<Solution>? Open { get; init; }

    public static CaseOutcome Of(Solution solution) =>
        new(
            StatusOf(solution.Status.Reason),
            solution.Status.Reason == StopReason.Completed ? "" : $"{solution.Status}"
        )
        {
            TimeReached = solution.Status.Time,
            Particles = solution.Snapshots[0].Count,
            Statistics = solution.Statistics,
            Warnings = string.Join(' ', solution.Warnings),
            Headlines = string.Join(' ', solution.Warnings.Select(warning => warning.Headline)),
        };

    public static CaseOutcome Of(Exception error) => new(CaseStatus.Failed, Describe(error));

    public static string Describe(Exception error) =>
        error is ArgumentException { ParamName: { } name }
            ? error.Message.Replace($" (Parameter '{name}')", "", StringComparison.Ordinal)
            : error.Message;

    // A mesh may fit on a machine with more memory, so that case is worth trying again.
    private static CaseStatus StatusOf(StopReason reason) =>
        reason switch
        {
            StopReason.Completed or StopReason.Steady or StopReason.Condition =>
                CaseStatus.Completed,
            StopReason.Cancelled or StopReason.Checkpoint => CaseStatus.Unfinished,
            StopReason.MeshTooLarge or StopReason.FunctionFailed => CaseStatus.Failed,
            _ => CaseStatus.Stopped,
        };
}
