namespace BlobNotebooks;

/// <summary>
/// Something that a run does between its steps. A method that returns a status ends the run with
/// it.
/// </summary>
internal abstract class StepCallback
{
    /// <summary>Before anything is evaluated.</summary>
    public virtual void BeforeRun() { }

    /// <summary>Once the first state and its rate are known.</summary>
    public virtual RunStatus? AtStart() => null;

    /// <summary>It may change the particles, or limit the step.</summary>
    public virtual RunStatus? BeforeStep() => null;

    /// <summary>After an accepted step, and before an output at its end is kept.</summary>
    public virtual RunStatus? AfterStep() => null;

    /// <summary>No step met the tolerance. It may know the reason.</summary>
    public virtual RunStatus? WhyNoStep() => null;

    /// <summary>At the last output time.</summary>
    public virtual RunStatus? AtEnd() => null;
}
