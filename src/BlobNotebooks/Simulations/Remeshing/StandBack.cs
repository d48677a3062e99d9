namespace BlobNotebooks;

/// <summary>Why remeshing would do harm. From then on the run keeps its particles.</summary>
/// <remarks>Saved runs hold these values, so a new one comes last.</remarks>
internal enum StandBack
{
    /// <summary>The solution concentrates further than the bound on the count can follow.</summary>
    Concentration,

    /// <summary>It concentrates, and δ is fixed.</summary>
    ConcentrationBelowDelta,

    /// <summary>Within the bound the grid would be coarser than a fixed δ.</summary>
    SpreadingBeyondDelta,

    /// <summary>
    /// A part of the cloud has spread so far that a grid over it would smear the rest.
    /// </summary>
    UnevenSpreading,

    /// <summary>The cloud is too thin or too rough for its flow map to be inverted.</summary>
    TooFewParticles,

    /// <summary>One fixed step deformed the grid too far for that.</summary>
    StepTooLong,

    /// <summary>The new grid is within the bound, but does not fit into memory.</summary>
    TooLittleMemory,
}

/// <summary>When a run stopped remeshing, why, and under what bound on the count.</summary>
internal sealed record StoodBack(double Time, StandBack Reason, int Bound)
{
    /// <summary>The cause, and what helps.</summary>
    public string Explain()
    {
        string bound = $"{Text.Count(Bound)} particles";
        const string Raise = "a larger bound, WithRemeshing(mostParticles)";
        return Reason switch
        {
            StandBack.Concentration =>
                "The solution concentrates, as it does on a ring or near blow-up, "
                    + $"and a grid of {bound} would smear it. It follows further with {Raise}.",
            StandBack.ConcentrationBelowDelta =>
                "The solution concentrates, and a new grid would smear it. "
                    + "Leave δ to its rule, without WithDelta, so that it can shrink.",
            StandBack.UnevenSpreading =>
                $"Part of the cloud has spread so far that a grid of {bound} "
                    + $"would smear the rest. It follows further with {Raise}.",
            StandBack.SpreadingBeyondDelta =>
                $"The cloud has spread so far that the blobs of {bound} would not overlap. "
                    + $"Leave δ to its rule, without WithDelta, or give {Raise}.",
            StandBack.StepTooLong => "One fixed step deformed the grid too far to follow. "
                + "Take a shorter step, or Steppers.Auto().",
            StandBack.TooLittleMemory => "The next grid would not fit into this machine's memory. "
                + "It follows further with more memory, or from a larger spacing.",
            _ => "The cloud is too thin, or the flow too rough, for its grid. "
                + "Take a smaller spacing.",
        };
    }
}
