namespace BlobNotebooks;

/// <summary>
/// Where a descent of the energy ended: see <see cref="Simulation.FindEquilibrium"/>.
/// </summary>
public sealed class Equilibrium
{
    internal const string Caveat =
        "A descent of the energy finds a local minimum, which need not be where the flow ends. "
        + "From a symmetric start it can find a saddle: IsStable tells.";

    private readonly Lazy<StabilityVerdict> stability;

    internal Equilibrium(
        Snapshot state,
        string? whyNotConverged,
        int fieldEvaluations,
        IEnumerable<RunWarning> warnings
    )
    {
        State = state;
        IsConverged = whyNotConverged is null;
        FieldEvaluations = fieldEvaluations;
        Warnings = [.. warnings];
        string residual = $"residual is {Text.Short(state.Residual, 3)}";
        Status = IsConverged
            ? $"Converged: the {residual}"
            : $"Not converged: {whyNotConverged}. The {residual}";
        stability = new(Judge, LazyThreadSafetyMode.PublicationOnly);
    }

    /// <summary>
    /// The particles, in the order given, with the time 0. With diffusion their density is the sum
    /// of blobs. Otherwise they have none, as no flow has carried it: use
    /// <see cref="Snapshot.BlobDensityAt"/>.
    /// </summary>
    public Snapshot State { get; }

    /// <summary>
    /// Whether the residual was reached, by a cloud that holds together. If not,
    /// <see cref="Status"/> says why.
    /// </summary>
    public bool IsConverged { get; }

    /// <summary>How the search ended, in words.</summary>
    public string Status { get; }

    /// <summary>
    /// How often the velocity, the energy or the density was summed over the cloud, the estimate of
    /// the error included. The work of <see cref="Stability"/> is apart.
    /// </summary>
    public int FieldEvaluations { get; }

    /// <summary>The reasons not to take the state for a steady state of the equation.</summary>
    public IReadOnlyList<RunWarning> Warnings { get; }

    /// <summary>
    /// Whether the search converged, and every small disturbance is shown to decay, but for the
    /// shifts and turns that the terms' symmetries allow. <see cref="Stability"/> gives the reason.
    /// With diffusion this is the particles' stability, and not the equation's.
    /// </summary>
    public bool IsStable => Stability.IsStable;

    /// <summary>
    /// What the linearised flow says of the state. It is computed when first read, and may take
    /// several times as long as the search.
    /// </summary>
    public StabilityVerdict Stability => stability.Value;

    internal StabilityVerdict? StabilityIfKnown => stability.IsValueCreated ? Stability : null;

    /// <inheritdoc/>
    public override string ToString()
    {
        string work = $"{Status}, after {Text.Count(FieldEvaluations)} evaluations of the field.";
        return string.Join('\n', [work, .. Warnings.Select(warning => warning.Message), Caveat]);
    }

    private StabilityVerdict Judge() =>
        IsConverged
            ? StabilityJudge.Of(State)
            : StabilityVerdict.Undecided("the search for the equilibrium did not converge");
}
