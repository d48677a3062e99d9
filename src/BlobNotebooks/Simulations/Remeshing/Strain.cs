namespace BlobNotebooks;

/// <summary>
/// Whether the flow has deformed the grid of particles too far, and how long a step may be.
/// </summary>
/// <param name="IsTooLarge">Whether it is time to remesh.</param>
/// <param name="IsFarTooLarge">Whether that time is long past, as only a fixed step allows.</param>
/// <param name="TimeLeft">The longest step.</param>
internal readonly record struct Strain(bool IsTooLarge, bool IsFarTooLarge, double TimeLeft)
{
    /// <summary>
    /// The stretch or squeeze at which particles are replaced. A sum over gaps g is off by about
    /// exp(−π²δ²/g²), and that is still 1e-5 for g = 1.25 h and δ = 1.35 h.
    /// </summary>
    public const double Limit = 1.25;

    /// <summary>
    /// Particles below this share of the heaviest add too little to the sums to matter.
    /// </summary>
    public const double LightShare = 1e-3;

    // Light ones must only keep a map that can be inverted.
    private const double LimitIfLight = 2;

    // A step aims this far past the limit, so that it does not creep up to it.
    private const double Overshoot = 1.04;

    /// <summary>The worst of any species.</summary>
    public static Strain Of(Simulation simulation, ParticleState state, ParticleState rate)
    {
        Strain[] each =
        [
            .. simulation
                .Parts.Zip(simulation.Split(state), simulation.Split(rate))
                .Select(one => OfOneSpecies(one.First, one.Second, one.Third)),
        ];
        return new(
            each.Any(strain => strain.IsTooLarge),
            each.Any(strain => strain.IsFarTooLarge),
            each.Min(strain => strain.TimeLeft)
        );
    }

    private static Strain OfOneSpecies(
        Simulation simulation,
        ParticleState state,
        ParticleState rate
    )
    {
        LabelGrid labels = simulation.Labels;
        int d = state.Dimension;
        double[] weights = Points.Weights(state.Masses);
        double heaviest = weights.Max();

        // Under diffusion the very last particles run ahead of the others at once.
        double ignoredBelow = simulation.Settings.HasDiffusion
            ? FlowMap.NegligibleMass * heaviest
            : 0;
        bool isTooLarge = false;
        bool isFarTooLarge = false;
        double timeLeft = double.PositiveInfinity;
        for (int i = 0; i < state.ParticleCount; i++)
        {
            if (weights[i] < ignoredBelow || labels.GradientAt(i, state) is not { } deformation)
            {
                continue;
            }
            double limit = weights[i] < LightShare * heaviest ? LimitIfLight : Limit;
            double allowed = limit * limit;
            double aim = allowed * Overshoot * Overshoot;

            // The squared stretches are the eigenvalues of FᵀF, which changes at twice the
            // symmetric part of FᵀF'.
            (double least, double most) = deformation.EigenvalueBounds(deformation, d);
            (double falling, double rising) = deformation.EigenvalueBounds(
                labels.GradientAt(i, rate)!.Value,
                d
            );
            isTooLarge |= most >= allowed || least <= 1 / allowed;
            bool isFarOut = most >= allowed * allowed || least <= 1 / (allowed * allowed);
            bool isFolded = deformation.Determinant <= 0;
            isFarTooLarge |= limit == Limit && (isFarOut || isFolded);
            if (rising > 0)
                timeLeft = Math.Min(timeLeft, (aim - most) / (2 * rising));
            if (falling < 0)
                timeLeft = Math.Min(timeLeft, (1 / aim - least) / (2 * falling));
        }

        return new(isTooLarge, isFarTooLarge, timeLeft);
    }
}
