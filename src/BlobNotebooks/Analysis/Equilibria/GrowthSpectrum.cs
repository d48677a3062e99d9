using System.Collections;
using System.Numerics;

namespace BlobNotebooks;

/// <summary>
/// The leading eigenvalues of a linearised flow, as a list with the largest real part first: see
/// <see cref="Snapshot.GrowthRates"/>. A disturbance along mode k grows like exp(this[k] · t).
/// </summary>
/// <remarks>
/// With diffusion most rates are the particles' and not the equation's. The text marks each, and
/// <see cref="Warnings"/> names those that are the equation's.
/// </remarks>
public sealed class GrowthSpectrum : IReadOnlyList<Complex>
{
    private readonly List<Eigenpair> pairs;
    private readonly MovingPoints moving;
    private readonly double tolerance;

    // With diffusion, how far each rate may be from the equation's; null for a rearrangement.
    private readonly double?[]? errorsOfBlobs;
    private readonly Lazy<StabilityVerdict> stability;

    private GrowthSpectrum(Snapshot state, LinearisedFlow flow, List<Eigenpair> pairs, bool isWhole)
    {
        this.pairs = pairs;
        moving = flow.Moving;
        State = state;
        Errors = [.. pairs.Select(pair => pair.Error)];
        tolerance = flow.Tolerance;
        IsConverged = Errors.All(error => error <= tolerance);
        IsSteady = flow.IsSteady;
        if (flow.Settings.HasDiffusion)
        {
            DensityModes? modes = DensityModes.Of(state, flow);
            errorsOfBlobs = [.. pairs.Select(pair => modes?.ErrorOfRate(pair))];
            FieldEvaluations = modes?.Evaluations ?? 0;
        }

        FieldEvaluations += flow.Field.Evaluations;
        Warnings = [.. WarningsOf(flow, isWhole)];
        stability = new(() => StabilityJudge.Of(state), LazyThreadSafetyMode.PublicationOnly);
    }

    /// <summary>The particles about which the flow was linearised.</summary>
    public Snapshot State { get; }

    /// <summary>The number of rates.</summary>
    public int Count => pairs.Count;

    /// <summary>
    /// How far each rate has converged. A gradient flow has an eigenvalue within that distance, and
    /// mostly far nearer; for other flows it is an estimate. The error of the particles themselves,
    /// as against the equation, is not part of it.
    /// </summary>
    public IReadOnlyList<double> Errors { get; }

    /// <summary>Whether every error is below a millionth of the flow's typical rate.</summary>
    public bool IsConverged { get; }

    /// <summary>
    /// Whether the particles are at rest. If not, the rates hold for this instant only.
    /// </summary>
    public bool IsSteady { get; }

    /// <summary>How often the field was evaluated.</summary>
    public int FieldEvaluations { get; }

    /// <summary>What should be known before the rates are used.</summary>
    public IReadOnlyList<RunWarning> Warnings { get; }

    /// <summary>Whether the state is steady and stable: see <see cref="Stability"/>.</summary>
    public bool IsStable => Stability.IsStable;

    /// <summary>
    /// The verdict on the state, with the zeros of symmetry set aside. It is computed when first
    /// read, and does not depend on how many rates were asked for.
    /// </summary>
    public StabilityVerdict Stability => stability.Value;

    /// <summary>The rate with the index-th largest real part, from 0.</summary>
    public Complex this[int index] => pairs[index].Value;

    /// <summary>
    /// The displacements of a mode, as Mode(k)[axis][i], scaled so that the largest component is 1.
    /// They are real if the rate is. The modes of a multiple rate are any that span its space.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<Complex>> Mode(int index)
    {
        Require.Between(index, 0, Count - 1);
        Eigenpair pair = pairs[index];
        double[] real = moving.ToParticles(pair.Real);
        double[] imaginary = moving.ToParticles(pair.Imaginary ?? new double[moving.Size]);
        Complex[] mode = [.. real.Zip(imaginary, (x, y) => new Complex(x, y))];
        Complex largest = mode.MaxBy(component => component.Magnitude);
        return [.. mode.Select(component => component / largest).Chunk(State.Count)];
    }

    /// <inheritdoc/>
    public IEnumerator<Complex> GetEnumerator() => pairs.Select(pair => pair.Value).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <inheritdoc/>
    public override string ToString()
    {
        string Marked(int k) => Whose(k) is { } whose ? $"{RateText(k)} ({whose})" : RateText(k);
        string rates = string.Join(", ", Enumerable.Range(0, Count).Select(Marked));
        return string.Join('\n', [$"Growth rates {rates}", .. Warnings.Select(w => w.Message)]);
    }

    internal bool HasConverged(int index) => Errors[index] <= tolerance;

    /// <summary>With diffusion, whether a rate is shown to be the equation's.</summary>
    internal bool IsTheEquations(int index) =>
        DensityModes.IsTheEquations(pairs[index], errorsOfBlobs?[index]);

    /// <summary>Whose a rate is, in a few words; null without diffusion.</summary>
    internal string? Whose(int index)
    {
        if (errorsOfBlobs is null)
            return null;
        return IsTheEquations(index) ? "the equation's" : "the particles'";
    }

    /// <summary>A rate to a few digits. A part that is lost in the error is shown as 0.</summary>
    internal string RateText(int index, int digits = 6)
    {
        Complex rate = this[index];
        double negligible = HasConverged(index) ? 2 * Errors[index] : 0;
        string real = Math.Abs(rate.Real) <= negligible ? "0" : Text.Short(rate.Real, digits);
        if (Math.Abs(rate.Imaginary) <= negligible)
            return real;
        string sign = rate.Imaginary > 0 ? "+" : "-";
        return $"{real} {sign} {Text.Short(Math.Abs(rate.Imaginary), digits)}i";
    }

    internal static GrowthSpectrum Of(
        Snapshot state,
        int count,
        int? mostEvaluations,
        Supervision supervision
    )
    {
        var flow = new LinearisedFlow(state, supervision.Token);
        RequireFits(count, flow);
        if (DenseRates.Suits(flow, count))
            return new(state, flow, DenseRates.Leading(flow, count, [], supervision.Report), true);

        // The known zeros often lie beside many slow modes, from which an iteration would take long
        // to part them.
        List<Eigenpair> zeros = flow.IsSymmetric ? Symmetries.Zeros(flow, flow.Tolerance) : [];
        var iteration = new IteratedRates(flow, count, [.. zeros.Select(zero => zero.Real)])
        {
            MostEvaluations = mostEvaluations,
            Report = supervision.Report,
        };
        List<Eigenpair> others = iteration.Leading();
        List<Eigenpair> leading = [.. Eigenpair.Sorted([.. zeros, .. others]).Take(count)];

        // If only zeros are left, they lead only as surely as the next rate lies below them.
        bool isOrderOpen = !(others[0].Error <= flow.Tolerance) && !leading.Contains(others[0]);
        if (isOrderOpen)
            leading = [.. leading.Select(zero => zero with { Error = others[0].Error })];
        return new(state, flow, leading, isWhole: false);
    }

    private static void RequireFits(int count, LinearisedFlow flow)
    {
        if (flow.Size == 0)
        {
            throw new InvalidOperationException(
                "There are no growth rates: the walls hold every particle fast."
            );
        }

        string all =
            $"at most {Text.Count(flow.Size)}, one for each axis of each particle that can move";
        Require.That(count <= flow.Size, count, all);
        if (DenseRates.Suits(flow, count))
            return;
        int most = IteratedRates.MostRates(flow.Size);
        Require.That(
            count <= most,
            count,
            $"at most {Text.Count(most)}, for the modes to fit in memory"
        );
    }

    private RunWarning OfDiffusion()
    {
        // More would only lengthen the message.
        const int MostNamed = 10;
        int[] shown = [.. Enumerable.Range(0, Count).Where(IsTheEquations)];
        string named = string.Join(", ", shown.Take(MostNamed).Select(k => RateText(k, digits: 3)));
        string more = shown.Length > MostNamed ? ", …" : "";
        string exceptions =
            shown.Length == 0
                ? "None is shown to be the equation's."
                : $"These are the equation's too, to {Resolution.Percent(DensityModes.MostError)}: "
                    + $"{named}{more}.";
        string others =
            shown.Length == Count
                ? ""
                : " A rate is the particles' alone if its mode only rearranges them, if it depends "
                    + "on δ, or if the state is not the equation's.";
        return new(
            State.Time,
            "With diffusion, growth rates are the particles' and not always the equation's.",
            $"{exceptions}{others} The equation may have slower or growing modes that are not "
                + "here, such as those that carry mass through a thin region."
        );
    }

    private IEnumerable<RunWarning> WarningsOf(LinearisedFlow flow, bool isWhole)
    {
        RunWarning Warning(string headline, string why) => new(State.Time, headline, why);

        if (!flow.IsSteady)
        {
            yield return Warning(
                "The state is not steady.",
                $"Its residual is {Text.Short(State.Residual, 3)}. The rates tell how nearby "
                    + "states part at this instant, and not whether it is stable."
            );
        }

        if (errorsOfBlobs is not null)
            yield return OfDiffusion();

        if (!IsConverged)
        {
            string remedy = isWhole
                ? "The field is not smooth here, or a multiple rate has too few modes."
                : "Rates that lie close together part slowly, and a larger one may yet appear. "
                    + "Allow more evaluations (maxEvaluations).";
            yield return Warning(
                "Not all rates have converged.",
                $"Their errors reach {Text.Short(Errors.Max(), 2)}, and Errors has each. {remedy}"
            );
        }

        if (!isWhole && !flow.ClaimsEnergy)
        {
            yield return Warning(
                "A rate with a larger real part may have been missed.",
                "The flow has no energy, and the cloud is too large for its whole matrix."
            );
        }

        if (moving.Count < State.Mass.Count(mass => mass != 0))
        {
            yield return Warning(
                "Particles at the same place are taken as one.",
                "The particle method keeps them together, so the modes that part them are left out."
            );
        }
    }
}
