namespace BlobNotebooks;

/// <summary>
/// Estimates how far an equilibrium of blobs is from one of the equation, as a run does.
/// </summary>
internal sealed class EquilibriumError(Snapshot state, Team team)
{
    private const string NoBlobs = "the particle method has no blob size to vary";
    private const string NoOverlap =
        "the blobs do not overlap, so this is an equilibrium of the particle method in effect";

    private readonly Simulation simulation = state.Simulation;

    /// <summary>Those of the field with wider blobs: as it is, and dilated.</summary>
    public int Evaluations { get; private set; }

    /// <summary>Set by <see cref="Estimate"/>, if the state is not resolved.</summary>
    public RunWarning? Warning { get; private set; }

    public Resolution Estimate()
    {
        if (simulation.Delta is null)
            return new(NoBlobs);
        try
        {
            ErrorLedger opened = ResolutionWatch.Open(simulation);
            ErrorLedger ledger = new ErrorCheck(simulation, team).AtRest(opened, state);
            if (ledger.WhyNoEstimate is not null)
                return new(NoOverlap);
            Evaluations = 2;
            ledger = new Breaches(opened, ledger, simulation.Settings, isReplay: true).Updated();
            Warning = Advice.OfEquilibrium(ledger, simulation);
            return ledger.ToResolution();
        }
        catch (InvalidOperationException error)
        {
            return new($"the field with wider blobs fails. {error.Message.TrimEnd('.')}");
        }
    }
}
