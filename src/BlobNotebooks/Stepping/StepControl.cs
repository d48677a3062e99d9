namespace BlobNotebooks;

/// <summary>
/// All that the choice of steps remembers. With the state, it lets a run resume bit for bit.
/// </summary>
internal sealed record StepControl
{
    /// <summary>The step to try next, or 0 before the first.</summary>
    public double NextStep { get; set; }

    public bool IsStabilised { get; set; }

    /// <summary>Recent steps that speak for changing the method.</summary>
    public int Votes { get; set; }

    /// <summary>
    /// The votes that it takes to try the stabilised method. It doubles after each trial that did
    /// not pay.
    /// </summary>
    public int Patience { get; set; } = MethodChoice.FirstPatience;

    /// <summary>Step times spectral radius that Dormand-Prince last reached.</summary>
    public double ExplicitReach { get; set; }

    public double SpectralRadius { get; set; }

    /// <summary>Steps until the spectral radius is measured again.</summary>
    public int RadiusLife { get; set; }

    /// <summary>The time at which the run's pace was last looked at.</summary>
    public double TimeAtStallCheck { get; set; }

    public int Steps { get; set; }

    public int RejectedSteps { get; set; }

    public int StabilisedSteps { get; set; }
}
