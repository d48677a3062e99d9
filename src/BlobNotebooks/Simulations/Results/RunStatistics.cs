namespace BlobNotebooks;

/// <summary>The work that a run took.</summary>
public sealed class RunStatistics
{
    internal RunStatistics(
        StepControl control,
        int directEvaluations,
        int meshEvaluations,
        TimeSpan elapsed
    )
    {
        (Steps, RejectedSteps, StabilisedSteps) = (
            control.Steps,
            control.RejectedSteps,
            control.StabilisedSteps
        );
        (DirectEvaluations, MeshEvaluations) = (directEvaluations, meshEvaluations);
        Elapsed = elapsed;
    }

    /// <summary>The steps that were accepted.</summary>
    public int Steps { get; }

    /// <summary>The steps that were tried and thrown away.</summary>
    public int RejectedSteps { get; }

    /// <summary>How many of the accepted steps the stabilised method took.</summary>
    public int StabilisedSteps { get; }

    /// <summary>The evaluations of the velocity field, which are nearly all of the cost.</summary>
    public int FieldEvaluations => DirectEvaluations + MeshEvaluations;

    /// <summary>How many of them summed all pairs.</summary>
    public int DirectEvaluations { get; }

    /// <summary>How many of them used a mesh.</summary>
    public int MeshEvaluations { get; }

    /// <summary>The wall-clock time.</summary>
    public TimeSpan Elapsed { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Text.Count(Steps)} steps ({Text.Count(StabilisedSteps)} stabilised), {Text.Count(RejectedSteps)} rejected, "
        + $"{Text.Count(FieldEvaluations)} field evaluations ({(MeshEvaluations == 0 ? "all direct" : $"{Text.Count(MeshEvaluations)} on a mesh")})";
}
