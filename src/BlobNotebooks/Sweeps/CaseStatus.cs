namespace BlobNotebooks;

/// <summary>Where a case of a sweep stands.</summary>
public enum CaseStatus
{
    /// <summary>It has not begun, or has saved nothing yet.</summary>
    NotStarted,

    /// <summary>
    /// It is still running, or was cancelled or killed. Running the sweep again goes on from its
    /// checkpoint.
    /// </summary>
    Unfinished,

    /// <summary>It reached its last output time.</summary>
    Completed,

    /// <summary>
    /// It ended early for a reason of its own, such as a collision, and so is not run again.
    /// </summary>
    Stopped,

    /// <summary>It is invalid or met an error. Running the sweep again tries it again.</summary>
    Failed,
}
