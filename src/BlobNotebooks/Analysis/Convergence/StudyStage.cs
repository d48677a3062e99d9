namespace BlobNotebooks;

/// <summary>A named part of a study's progress bar, which runs from 0 to 1.</summary>
/// <param name="Whole">Told of the whole study's progress; null if nobody watches.</param>
/// <param name="Name">What is being done.</param>
/// <param name="Start">Where the part begins.</param>
/// <param name="Share">How long it is.</param>
internal sealed record StudyStage(
    Action<RunProgress>? Whole,
    string Name,
    double Start,
    double Share
)
{
    /// <summary>What a run within this stage reports to.</summary>
    public Action<RunProgress>? Report => Whole is null ? null : Forward;

    /// <summary>
    /// The part for attempt 1, 2, …, when their number is not known: each takes half of what is
    /// left.
    /// </summary>
    public StudyStage ForAttempt(int attempt)
    {
        double part = Share * Math.Pow(0.5, attempt);
        return this with { Start = Start + Share - 2 * part, Share = part };
    }

    private void Forward(RunProgress update) =>
        Whole?.Invoke(new(Start + Share * update.Fraction, $"{Name}: {update.Description}"));
}
