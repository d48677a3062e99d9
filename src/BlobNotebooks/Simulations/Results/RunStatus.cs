namespace BlobNotebooks;

/// <summary>Why a run stopped.</summary>
public enum StopReason
{
    /// <summary>It reached its last output time.</summary>
    Completed,

    /// <summary>It was cancelled, by a token or a notebook's stop button.</summary>
    Cancelled,

    /// <summary>
    /// Two particles of the particle method met at a non-zero relative speed, or point vortices of
    /// both signs collapsed.
    /// </summary>
    Collision,

    /// <summary>No step could meet the tolerance and keep the solution finite.</summary>
    StepTooSmall,

    /// <summary>
    /// The mesh or the tree that was asked for can no longer sum the cloud, or remeshing has made
    /// too many particles for the snapshots to fit in memory.
    /// </summary>
    MeshTooLarge,

    /// <summary>It had not stopped: this is a checkpoint, saved on the way.</summary>
    Checkpoint,

    /// <summary>A run to a steady state reached its residual.</summary>
    Steady,

    /// <summary>A run to a steady state reached its last time first.</summary>
    NotSteady,

    /// <summary>A condition of <see cref="Simulation.StopWhen"/> came to hold.</summary>
    Condition,

    /// <summary>A function of yours threw, or gave what cannot be used.</summary>
    FunctionFailed,
}

/// <summary>Why and when a run stopped.</summary>
public sealed class RunStatus
{
    internal RunStatus(StopReason reason, double time, string detail = "")
    {
        Reason = reason;
        Time = time;
        Detail = detail;
    }

    /// <summary>Why it stopped.</summary>
    public StopReason Reason { get; }

    /// <summary>The time that it reached.</summary>
    public double Time { get; }

    /// <summary>Whether it did all that was asked.</summary>
    public bool IsComplete =>
        Reason is StopReason.Completed or StopReason.Steady or StopReason.Condition;

    /// <summary>
    /// More on the reason, such as which particles met; empty if there is no more to say.
    /// </summary>
    public string Detail { get; }

    /// <summary>
    /// What a function of yours threw, with its stack trace, if that ended the run. It is not
    /// saved.
    /// </summary>
    public Exception? Error { get; private init; }

    /// <inheritdoc/>
    public override string ToString()
    {
        string what = Reason switch
        {
            StopReason.Collision => "Stopped by a collision",
            StopReason.StepTooSmall => "Stopped because the step became too small",
            StopReason.MeshTooLarge or StopReason.FunctionFailed => "Stopped",
            StopReason.Condition => "Stopped by its condition",
            StopReason.Checkpoint => "Unfinished, saved",
            StopReason.NotSteady => "Not yet steady",
            _ => Reason.ToString(),
        };
        return $"{what} at t = {Text.Short(Time, 7)}{(Detail == "" ? "" : ": ")}{Detail}";
    }

    internal static RunStatus Of(FunctionFailure failure, double time) =>
        new(StopReason.FunctionFailed, time, failure.Message.TrimEnd('.'))
        {
            Error = failure.InnerException,
        };
}
