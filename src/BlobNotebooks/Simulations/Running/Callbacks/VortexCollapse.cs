namespace BlobNotebooks;

/// <summary>
/// Ends a run whose point vortices spiral into one place. Their energy keeps those of one sign
/// apart, but three of both signs can collapse. The stepper's error would turn that into a near
/// miss, and all that followed would be made of that error.
/// </summary>
internal sealed class VortexCollapse(ActiveRun run, double exponent) : StepCallback
{
    // A relative error ε has grown to ε/s once the time of a turn has shrunk to the share s.
    private const double LargestError = 0.01;

    // With a loose tolerance, a lesser shrinking is no sign of a collapse.
    private const double LargestShare = 1e-3;

    public static VortexCollapse? For(ActiveRun run)
    {
        Model model = run.Simulation.Model;
        Interaction[] poles = [.. model.Interactions.Where(one => one.IsSingular)];
        bool onlyTurns = run.Settings.Turn.Cosine == 0;
        if (poles.Length == 0 || !onlyTurns)
            return null;

        // Species can get opposite signs from their kernels.
        bool mayHaveBothSigns =
            run.Simulation.InitialParticles.IsSigned || model.Species is not null;
        return mayHaveBothSigns ? new(run, poles.Min(pole => pole.Origin.Exponent)) : null;
    }

    public override RunStatus? BeforeStep()
    {
        int i = Fastest();
        (int j, double gap) = Nearest(i, run.State);
        if (j < 0)
            return null;

        ParticleState start = ParticleState.OfPositions(run.Simulation.InitialParticles, []);
        double firstGap = Math.Min(Nearest(i, start).Distance, Nearest(j, start).Distance);

        // Species can start in one place, with no distance to compare with.
        if (double.IsInfinity(firstGap))
            return null;

        // Under K' ∝ r^(a−1) the time of a turn goes like r^(2−a).
        double share = Math.Pow(gap / firstGap, 2 - exponent);
        double leastShare = Math.Min(run.Settings.StepTolerance / LargestError, LargestShare);
        if (share > leastShare)
            return null;
        return run.Status(
            StopReason.Collision,
            Text.Of($"particles {Math.Min(i, j)} and {Math.Max(i, j)} have spiralled in ")
                + $"to {Text.Short(gap, 2)} apart, which this tolerance cannot tell from a "
                + "collapse. If they miss each other, a tighter one goes further"
        );
    }

    // Vortices that collapse move faster without bound.
    private int Fastest()
    {
        ParticleState rate = run.Rate;
        double Speed(int i) => rate.MassOf(i) == 0 ? 0 : double.Hypot(rate[0, i], rate[1, i]);
        return Enumerable.Range(0, rate.Masses.Length).MaxBy(Speed);
    }

    // Of the particles that have a mass and another place. The index is −1 if there is none.
    private (int Index, double Distance) Nearest(int i, ParticleState state)
    {
        double Gap(int axis, int j)
        {
            double difference = state[axis, i] - state[axis, j];
            return run.Settings.Box?.Shortest(axis, difference) ?? difference;
        }

        (int Index, double Distance) nearest = (-1, double.PositiveInfinity);
        for (int j = 0; j < state.Masses.Length; j++)
        {
            double distance = double.Hypot(Gap(0, j), Gap(1, j));
            if (state.MassOf(j) != 0 && distance > 0 && distance < nearest.Distance)
                nearest = (j, distance);
        }

        return nearest;
    }
}
