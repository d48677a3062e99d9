namespace BlobNotebooks;

/// <summary>Why remeshing would do harm. From then on the run keeps its particles.</summary>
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
}

/// <summary>When a run stopped remeshing, why, and under what bound on the count.</summary>
internal sealed record StoodBack(double Time, StandBack Reason, int Bound);
