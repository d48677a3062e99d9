namespace BlobNotebooks;

/// <summary>
/// How far the flow has deformed the grid of particles, and how long until that is too far.
/// </summary>
/// <param name="Largest">The largest factor by which a line has been stretched or squeezed.</param>
/// <param name="TimeLeft">About how long a step may be.</param>
internal readonly record struct Strain(double Largest, double TimeLeft)
{
    /// <summary>
    /// The factor at which particles are replaced. A sum over gaps g is off by about exp(−π²δ²/g²),
    /// and that is still 1e-5 for g = 1.25 h and δ = 1.35 h.
    /// </summary>
    public const double Limit = 1.25;

    // A step aims past the limit, so that it does not creep up to it.
    private const double Aim = 1.3;

    // Particles lighter than this share of the heaviest move too little of anything to matter.
    private const double LightShare = 1e-3;

    public static Strain Of(LabelGrid labels, ParticleState state, ParticleState rate)
    {
        int d = state.Dimension;
        double lightest = LightShare * state.Masses.Max();
        double largest = 1;
        double timeLeft = double.PositiveInfinity;
        for (int i = 0; i < state.ParticleCount; i++)
        {
            if (state.Masses[i] < lightest || labels.GradientAt(i, state) is not { } deformation)
                continue;

            // The squared stretches are the eigenvalues of FᵀF, which changes at twice the
            // symmetric part of FᵀF'.
            (double least, double most) = deformation.EigenvalueBounds(deformation, d);
            (double falling, double rising) = deformation.EigenvalueBounds(
                labels.GradientAt(i, rate)!.Value,
                d
            );
            largest = Math.Max(
                largest,
                Math.Max(most, least > 0 ? 1 / least : double.PositiveInfinity)
            );
            if (rising > 0)
                timeLeft = Math.Min(timeLeft, (Aim * Aim - most) / (2 * rising));
            if (falling < 0)
                timeLeft = Math.Min(timeLeft, (1 / (Aim * Aim) - least) / (2 * falling));
        }

        return new(Math.Sqrt(largest), timeLeft);
    }
}
