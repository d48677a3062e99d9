namespace BlobNotebooks;

/// <summary>Decides from the leading rate, with the zeros of symmetry set aside.</summary>
internal static class StabilityJudge
{
    // A rate has a sign only if it is this many times its error.
    private const double Safety = 10;

    // A mode of symmetry whose product is above this share of a typical rate is no zero.
    private const double ZeroShare = 1e-3;

    public static StabilityVerdict Of(Snapshot snapshot)
    {
        using var supervision = new Supervision(progress: null, CancellationToken.None);
        var flow = new LinearisedFlow(snapshot, supervision.Token);
        if (snapshot.HasEnergy && !double.IsFinite(snapshot.EnergyIfKnown ?? double.NaN))
            return StabilityVerdict.Undecided("the energy of the state is not finite");
        if (flow.Size > 0 && !flow.IsSteady)
        {
            string residual = Text.Short(snapshot.Residual, 3);
            return StabilityVerdict.Undecided(
                $"the state is not steady: its residual is {residual}"
            );
        }

        bool hasDiffusion = flow.Settings.HasDiffusion;
        List<Eigenpair> zeros =
            flow.Size == 0 ? [] : Symmetries.Zeros(flow, ZeroShare * flow.Scale + flow.Noise);
        if (zeros.Count == flow.Size)
        {
            string why =
                flow.Size == 0 ? "the walls hold every particle fast" : "it can only be shifted";
            StabilityVerdict rigid = StabilityVerdict.Stable(why, null, zeros.Count);
            return hasDiffusion ? DiffusionVerdict.Of(rigid, null, [], _ => false) : rigid;
        }

        // With diffusion the equation's modes can lie far down among the particles' own.
        bool isDense = DenseRates.Suits(flow, 1);
        int count = isDense && hasDiffusion ? flow.Size - zeros.Count : 1;
        double[][] setAside = [.. zeros.Select(zero => zero.Real)];
        List<Eigenpair> rates = isDense
            ? DenseRates.Leading(flow, count, setAside, supervision.Report)
            : new IteratedRates(flow, count, setAside) { Report = supervision.Report }.Leading();

        double blur = Blur(flow, zeros);
        StabilityVerdict From(Eigenpair mode) =>
            isDense || mode.Error <= flow.Tolerance
                ? FromConverged(flow, mode, blur, isDense, zeros.Count)
                : FromUnconverged(flow, mode, blur, zeros.Count);
        if (!hasDiffusion)
            return From(rates[0]);
        DensityModes? modes = DensityModes.Of(snapshot, flow);
        return DiffusionVerdict.Of(From(rates[0]), modes, rates, mode => From(mode).IsUnstable);
    }

    // How far any rate may be from that of the exact equilibrium nearby.
    private static double Blur(LinearisedFlow flow, List<Eigenpair> zeros)
    {
        double blur = flow.Noise + flow.Drift + zeros.Sum(zero => zero.Error);

        // Outside gradient flows a double rate may have one mode, and then splits by the root.
        return flow.ClaimsEnergy ? blur : Math.Max(blur, Math.Sqrt(blur * flow.Scale));
    }

    private static StabilityVerdict FromConverged(
        LinearisedFlow flow,
        Eigenpair leading,
        double blur,
        bool sawEveryRate,
        int zeros
    )
    {
        double rate = leading.Value.Real;
        double doubt = Safety * blur + 2 * leading.Error;
        string size = Text.Short(Math.Abs(rate), 3);
        StabilityVerdict Undecided(string why) => StabilityVerdict.Undecided(why, rate, zeros);
        if (!(Math.Abs(rate) > doubt))
        {
            return Undecided(
                $"the leading rate is 0 to within {Text.Short(doubt, 2)}, and no symmetry explains "
                    + "it. The state is neutral, or needs a smaller residual"
            );
        }

        if (flow.ClaimsEnergy && MayBeSliding(flow, leading))
        {
            return Undecided(
                "the state may still be sliding along its leading mode. Ask for a smaller residual"
            );
        }
        if (rate > 0)
            return StabilityVerdict.Unstable($"a mode grows at the rate {size}", rate, zeros);
        if (!sawEveryRate && !flow.ClaimsEnergy)
        {
            return Undecided(
                "no growing mode was found, but in so large a cloud with no energy one can be "
                    + "missed"
            );
        }
        return StabilityVerdict.Stable($"the slowest mode decays at the rate {size}", rate, zeros);
    }

    // For a symmetric Jacobian an approximation is never above the leading rate.
    private static StabilityVerdict FromUnconverged(
        LinearisedFlow flow,
        Eigenpair leading,
        double blur,
        int zeros
    )
    {
        double rate = leading.Value.Real;
        string size = Text.Short(rate, 3);
        if (flow.IsSymmetric && rate > Safety * blur)
        {
            return StabilityVerdict.Unstable(
                $"a mode grows at the rate {size} or more",
                null,
                zeros
            );
        }
        string estimate = $"{size} ± {Text.Short(leading.Error, 2)}";
        return StabilityVerdict.Undecided(
            $"the leading rate, {estimate}, has not converged",
            null,
            zeros
        );
    }

    // Along the mode the speed is a + λs + cs²/2. That has a simple zero nearby only if λ² is well
    // above 2|ac|. It is not on the way into x³ or x⁴, or down a tail like e^(−x).
    private static bool MayBeSliding(LinearisedFlow flow, Eigenpair leading)
    {
        double speed = VectorAlgebra.Dot(leading.Real, flow.Velocity);
        double rate = leading.Value.Real;
        return !(rate * rate > 4 * Math.Abs(speed * flow.Bend(leading.Real)));
    }
}
