namespace BlobNotebooks;

/// <summary>
/// What a referee would say of a claim that a paper makes, from the best to the worst.
/// </summary>
public enum PaperVerdict
{
    /// <summary>It holds as the paper means it.</summary>
    Reproduced,

    /// <summary>It holds once a misprint is corrected.</summary>
    ReproducedAfterMisprint,

    /// <summary>
    /// It holds for some choices of the settings that the paper leaves out, and not for others.
    /// </summary>
    DependsOnSettings,

    /// <summary>It does not hold.</summary>
    NotReproduced,
}

/// <summary>Why a check is expected to fail.</summary>
internal enum FailureKind
{
    /// <summary>The statement is false.</summary>
    Real,

    /// <summary>It takes the paper's words more literally than they are meant.</summary>
    LooseWording,

    Misprint,

    OtherSettings,
}
