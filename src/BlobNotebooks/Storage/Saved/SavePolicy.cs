namespace BlobNotebooks;

/// <summary>What a run does when it cannot write its file.</summary>
internal sealed record SavePolicy
{
    /// <summary>Hears of trouble with the file. A sweep calls it from several threads.</summary>
    public Action<string> Warn { get; init; } = WriteErrors.WarnOnStandardError;

    /// <summary>
    /// How long to try the first save. No work is at risk yet, and a bad path should show.
    /// </summary>
    public TimeSpan PatienceAtStart { get; init; } = TimeSpan.Zero;

    /// <summary>How long to try the last save, before the result goes elsewhere.</summary>
    public TimeSpan PatienceAtEnd { get; init; } = WriteErrors.Patience;

    /// <summary>The time after which a failed checkpoint is tried again.</summary>
    public TimeSpan RetryInterval { get; init; } = TimeSpan.FromSeconds(2);

    /// <summary>
    /// Where a result goes that cannot be saved in its own folder, in order of choice.
    /// </summary>
    /// <remarks>
    /// The home folder comes first, as a cluster empties the temporary one after each job.
    /// </remarks>
    public IReadOnlyList<string> RescueFolders { get; init; } =
    [Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), Path.GetTempPath()];
}
