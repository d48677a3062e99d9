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
    public override string ToString() =>
        $"{Name}: {IsMet switch { true => "met", false => "not met", null => "not known" }} ({Detail})";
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
        PredictedOrder = settings is { Diffusion: null, Kernel: not null }
            ? settings.Mollifier?.Order * settings.ExponentInUse
            : null;
        if (!settings.IsPureAggregation)
        {
            all =
            [
                new(
                    "equation",
                    false,
                    "the theorem is about aggregation alone, with no potential, diffusion or rotation"
                ),
            ];
            return;
        }

        InteractionKernel kernel = settings.Kernel
            ?? throw new InvalidOperationException(settings.Fault);
        double exponent = kernel
            .Terms.Select(t => t.Term.NearOrigin(settings.Dimension)[0].Exponent)
            .DefaultIfEmpty(2)
            .Min();
        all =
        [
            OnKernel(kernel, exponent, settings.Dimension),
            OnMollifier(settings),
            OnScaling(settings),
            OnDelta(settings),
            OnData(settings, exponent),
            OnTime(settings, time),
        ];
        if (settings.Jitter.Fraction > 0)
        {
            all =
            [
                .. all,
                new(
                    "regular grid",
                    false,
                    "the particles must start on the grid, and are jittered"
                ),
            ];
        }
    }

    /// <summary>
    /// The order m·q of the corollary, whether or not its hypotheses are met; null without δ = h^q,
    /// and with diffusion.
    /// </summary>
    public double? PredictedOrder { get; }

    /// <summary>Whether every hypothesis is known to be met.</summary>
    public bool AreMet => all.All(hypothesis => hypothesis.IsMet == true);

    /// <inheritdoc/>
    public int Count => all.Length;

    /// <summary>One sentence that marks a run as inside or outside the theorem.</summary>
    internal string Summary =>
        AreMet ? "Within the hypotheses of the convergence theorem."
        : Names(false) is { Length: > 0 } unmet
            ? $"Outside the convergence theorem; hypotheses not met: {unmet}."
        : $"Not known to be within the hypotheses of the convergence theorem: {Names(null)}.";

    /// <inheritdoc/>
    public Hypothesis this[int index] => all[index];

    /// <inheritdoc/>
    public IEnumerator<Hypothesis> GetEnumerator() => all.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <inheritdoc/>
    public override string ToString() => string.Join('\n', this);

    private static Hypothesis OnKernel(InteractionKernel kernel, double exponent, int d)
    {
        bool isCustom = kernel.Terms.Any(t => t.Term.UserName is not null);
        return exponent < 2 - d
            ? new("kernel", false, $"{kernel} is more singular than the Newtonian kernel")
            : new(
                "kernel",
                isCustom ? null : true,
                "no more singular than the Newtonian kernel"
                    + (isCustom ? "; higher derivatives of a custom one are not checked" : "")
            );
    }

    private static Hypothesis OnMollifier(Settings settings) =>
        settings.Mollifier switch
        {
            null => new("mollifier", false, "the theorem is not about the particle method"),
            { Order: < 4 } low => new(
                "mollifier",
                false,
                Text.Of($"its order is {low.Order}, and must be 4 or more")
            ),
            { Dimension: { } d } custom when !custom.In(d).Shape.IsContinuous => new(
                "mollifier",
                false,
                "it is discontinuous"
            ),
            { IsAbsent: true } or { Dimension: not null } => new(
                "mollifier",
                null,
                Text.Of(
                    $"its order is {settings.Mollifier.Order}; the smoothness of a custom one is not checked"
                )
            ),
            var builtIn => new(
                "mollifier",
                true,
                Text.Of($"smooth, rapidly decreasing, and of order {builtIn.Order}")
            ),
        };

    private static Hypothesis OnScaling(Settings settings) =>
        settings.ExponentInUse is { } q
            ? new(
                "scaling",
                q is > 0.5 and < 1,
                $"δ = h^q needs ½ < q < 1, and q is {Text.Short(q)}"
            )
            : new("scaling", false, "δ is not tied to the spacing by δ = h^q");

    private static Hypothesis OnDelta(Settings settings)
    {
        if (settings.Delta / settings.UnitLength is not { } delta)
            return new("blob size", settings.Mollifier is null ? false : null, "δ is not set");
        string name = settings.LengthScale is null ? "δ" : "δ/L";
        return new(
            "blob size",
            delta <= 0.5,
            $"{name} must be at most ½, and is {Text.Short(delta)}"
        );
    }

    // With ∇K ~ r^s, order mq needs L derivatives, where L(1 − q) + q(s + d − 1) ≥ mq; for s = 1 −
    // d the paper asks for all.
    private static Hypothesis OnData(Settings settings, double exponent)
    {
        if (settings.Density?.Smoothness is not { } smoothness)
        {
            return new(
                "smooth data",
                settings.Particles is null ? null : false,
                settings.Particles is null
                    ? "the density's smoothness is not known"
                    : "particles have no smooth density"
            );
        }

        double m = settings.Mollifier?.Order ?? 4;
        double q = settings.ExponentInUse is < 1 and var given
            ? given
            : Settings.DefaultDeltaExponent;
        double gain = exponent + settings.Dimension - 2;
        double needed =
            gain <= 0
                ? double.PositiveInfinity
                : Math.Ceiling(
                    new[]
                    {
                        q * (m - gain) / (1 - q),
                        m - gain + 1,
                        settings.Dimension + 2,
                        4,
                    }.Max() - 1e-9
                );
        string Class(double k) =>
            k < 0 ? "discontinuous"
            : double.IsInfinity(k) ? "C^∞"
            : $"C^{Text.Exact(k)}";
        return new(
            "smooth data",
            smoothness >= needed,
            $"the density must be {Class(needed)}, and is {Class(smoothness)}"
        );
    }

    private static Hypothesis OnTime(Settings settings, double time) =>
        ExactFlows.BlowUpTime(settings) switch
        {
            null => new(
                "before blow-up",
                null,
                "the time of blow-up is not known for this equation"
            ),
            double.PositiveInfinity => new(
                "before blow-up",
                true,
                "the solution exists for all time"
            ),
            { } end => new(
                "before blow-up",
                time < end,
                $"the solution blows up at t = {Text.Short(end)}, and the time is {Text.Short(time)}"
            ),
        };

    private string Names(bool? isMet) =>
        string.Join(
            ", ",
            all.Where(hypothesis => hypothesis.IsMet == isMet).Select(hypothesis => hypothesis.Name)
        );
}
