namespace BlobNotebooks;

/// <summary>
/// The result of a convergence study: errors and observed orders, from the coarsest grid to the
/// finest.
/// </summary>
public sealed class ConvergenceTable
{
    internal ConvergenceTable(
        Simulation simulation,
        double time,
        ErrorNorm norm,
        ReferenceSolution reference,
        Hypotheses hypotheses,
        string? name = null
    )
    {
        Simulation = simulation;
        Time = time;
        Norm = norm;
        Reference = reference;
        Hypotheses = hypotheses;
        Name = name ?? simulation.Settings.MethodName;
    }

    /// <summary>One row for each spacing that was finished.</summary>
    public IReadOnlyList<ConvergenceRow> Rows { get; internal init; } = [];

    /// <summary>What legends call this study; by default, its method.</summary>
    public string Name { get; }

    /// <summary>The time at which the errors are measured.</summary>
    public double Time { get; }

    /// <summary>The norm in which they are measured.</summary>
    public ErrorNorm Norm { get; }

    /// <summary>What they are measured against.</summary>
    public ReferenceSolution Reference { get; }

    /// <summary>The hypotheses of the convergence theorem, on the coarsest grid.</summary>
    public Hypotheses Hypotheses { get; }

    /// <summary>
    /// The order m·q that the theorem predicts where its hypotheses are met; null without δ = h^q,
    /// and for a Wasserstein distance.
    /// </summary>
    public double? PredictedOrder => Norm.IsDistance ? null : Hypotheses.PredictedOrder;

    /// <summary>
    /// False if the study was cancelled, or a run stopped early, before the last spacing. The
    /// table's note says which.
    /// </summary>
    public bool IsComplete => WhyIncomplete is null;

    internal string? WhyIncomplete { get; init; }

    /// <summary>
    /// A warning, if the reference is a run that is not resolved. Runs that fail alike can agree
    /// very well.
    /// </summary>
    internal string? ReferenceCaution { get; init; }

    internal Simulation Simulation { get; }

    /// <summary>What is measured against what, for a caption.</summary>
    internal string Description =>
        Norm.IsDistance
            ? $"{Norm} distance at t = {Text.Short(Time)} from the particles to the same "
                + $"masses carried by the {Reference}, both scaled to mass 1"
            : $"errors in {Norm} at t = {Text.Short(Time)}, against the {Reference}";

    /// <summary>Several studies as one table, to compare methods.</summary>
    public static ConvergenceComparison SideBySide(params IEnumerable<ConvergenceTable> tables) =>
        new(tables);

    /// <summary>The same table under another name.</summary>
    public ConvergenceTable Named(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return new(Simulation, Time, Norm, Reference, Hypotheses, name)
        {
            Rows = Rows,
            WhyIncomplete = WhyIncomplete,
            ReferenceCaution = ReferenceCaution,
        };
    }

    /// <summary>Where an observed order tends as δ falls to 0. It takes three spacings.</summary>
    /// <param name="order">Which order, such as <c>row => row.DensityOrder</c>.</param>
    public OrderExtrapolation Extrapolate(Func<ConvergenceRow, double?> order)
    {
        ArgumentNullException.ThrowIfNull(order);
        return new(this, order);
    }

    /// <inheritdoc/>
    public override string ToString() => new TableLayout([this]).ToString();
}
