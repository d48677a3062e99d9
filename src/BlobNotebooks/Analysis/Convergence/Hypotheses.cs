using System.Collections;

namespace BlobNotebooks;

/// <summary>
/// One hypothesis of the paper's convergence theorem, and whether a simulation meets it.
/// </summary>
public sealed class Hypothesis
{
    internal Hypothesis(string name, bool? isMet, string detail) =>
        (Name, IsMet, Detail) = (name, isMet, detail);

    /// <summary>What it is about, such as "mollifier".</summary>
    public string Name { get; }

    /// <summary>Whether it is met; null if that cannot be told.</summary>
    public bool? IsMet { get; }

    /// <summary>What the theorem asks, and what the simulation has.</summary>
    public string Detail { get; }

    /// <inheritdoc/>
    public override string ToString()
    {
        string verdict = IsMet switch
        {
            true => "met",
            false => "not met",
            null => "not known",
        };
        return $"{Name}: {verdict} ({Detail})";
    }
}

/// <summary>
/// Where a simulation stands with the paper's convergence theorem and its corollary. Runs outside
/// them are allowed.
/// </summary>
public sealed class Hypotheses : IReadOnlyList<Hypothesis>
{
    private readonly Hypothesis[] all;

    internal Hypotheses(Settings settings, double time)
    {
        bool hasOrder = settings.HasOnly(typeof(InteractionTerm), typeof(ExternalPotential));
        if (hasOrder && settings.Kernel is not null)
            PredictedOrder = settings.Mollifier?.Order * settings.ExponentInUse;
        all = [.. TheoremChecks.All(settings, time)];
    }

    /// <summary>
    /// The order m·q of the corollary, whether or not its hypotheses are met; null without δ = h^q,
    /// and with diffusion or a term of your own.
    /// </summary>
    public double? PredictedOrder { get; }

    /// <summary>Whether every hypothesis is known to be met.</summary>
    public bool AreMet => all.All(hypothesis => hypothesis.IsMet == true);

    /// <inheritdoc/>
    public int Count => all.Length;

    /// <summary>One sentence that marks a run as inside or outside the theorem.</summary>
    internal string Summary
    {
        get
        {
            if (AreMet)
                return "Within the hypotheses of the convergence theorem.";
            if (all.Any(hypothesis => hypothesis.IsMet == false))
                return $"Outside the convergence theorem; hypotheses not met: {Names(false)}.";
            string unknown = Names(null);
            return $"Not known to be within the hypotheses of the convergence theorem: {unknown}.";
        }
    }

    /// <inheritdoc/>
    public Hypothesis this[int index] => all[index];

    /// <inheritdoc/>
    public IEnumerator<Hypothesis> GetEnumerator() => all.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <inheritdoc/>
    public override string ToString() => string.Join('\n', this);

    private string Names(bool? isMet) =>
        string.Join(
            ", ",
            all.Where(hypothesis => hypothesis.IsMet == isMet).Select(hypothesis => hypothesis.Name)
        );
}
