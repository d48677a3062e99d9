namespace BlobNotebooks;

/// <summary>The work that a run took.</summary>
public sealed class RunStatistics
{
    internal RunStatistics(StepControl control, EvaluationCounts evaluations, TimeSpan elapsed)
    {
        Steps = control.Steps;
        RejectedSteps = control.RejectedSteps;
        StabilisedSteps = control.StabilisedSteps;
        Evaluations = evaluations;
        Elapsed = elapsed;
    }

    /// <summary>The steps that were accepted.</summary>
    public int Steps { get; }

    /// <summary>The steps that were tried and thrown away.</summary>
    public int RejectedSteps { get; }

    /// <summary>How many of the accepted steps the stabilised method took.</summary>
    public int StabilisedSteps { get; }

    /// <summary>The evaluations of the velocity field, which are nearly all of the cost.</summary>
    public int FieldEvaluations => Evaluations.Total;

    /// <summary>How many of them summed all pairs.</summary>
    public int DirectEvaluations => Evaluations.Direct;

    /// <summary>How many of them used a mesh.</summary>
    public int MeshEvaluations => Evaluations.Mesh;

    /// <summary>How many times the particles were replaced.</summary>
    public int Remeshings { get; internal init; }

    /// <summary>The wall-clock time.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>
    /// For the benchmark: what deciding, remeshing and starting again took since the run last
    /// began.
    /// </summary>
    internal TimeSpan RemeshingTime { get; init; }

    internal EvaluationCounts Evaluations { get; }

    /// <inheritdoc/>
    public override string ToString()
    {
        string steps = $"{Text.Count(Steps)} steps ({Text.Count(StabilisedSteps)} stabilised)";
        string how =
            MeshEvaluations == 0 ? "all direct" : $"{Text.Count(MeshEvaluations)} on a mesh";
        return $"{steps}, {Text.Count(RejectedSteps)} rejected, "
            + $"{Text.Count(FieldEvaluations)} field evaluations ({how})"
            + (Remeshings == 0 ? "" : $", {Text.Count(Remeshings)} remeshings");
    }
}
