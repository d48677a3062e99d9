namespace BlobNotebooks;

/// <summary>
/// Joins points of the particle method that meet and go on as one: particles that meet at zero
/// speed, and a massless point that falls into a particle.
/// </summary>
internal sealed class Mergers(ActiveRun run, EncounterWatch watch) : StepCallback
{
    public override RunStatus? BeforeStep()
    {
        while (watch.LookAhead() is { } pair && Merges(pair))
        {
            run.Cancellation.ThrowIfCancellationRequested();
            OdePoint apart = run.Integrator.Now.Copy();
            Merge(pair, run.State);
            if (run.Restart(fallback: apart) is { } failure)
                return failure;
        }

        return null;
    }

    // Moves the two points, and all that stand with them, to their common centre of mass.
    private void Merge(Approach pair, ParticleState state)
    {
        bool StandsWith(int i, int j) =>
            Enumerable.Range(0, state.Dimension).All(axis => state[axis, i] == state[axis, j]);

        int[] group =
        [
            .. Enumerable
                .Range(0, state.Count)
                .Where(i => StandsWith(i, pair.First) || StandsWith(i, pair.Second)),
        ];
        double mass = group.Sum(state.MassOf);
        for (int axis = 0; axis < state.Dimension; axis++)
        {
            // In a periodic box only a point with no mass is joined, and it may be whole periods
            // away.
            double centre = run.Settings.Box is null
                ? group.Sum(i => state.MassOf(i) * state[axis, i]) / mass
                : state[axis, group.MaxBy(state.MassOf)];
            foreach (int i in group)
                state[axis, i] = centre;
        }
    }

    private bool Merges(Approach pair)
    {
        if (pair.HasMasslessPoint && pair.IsImminent)
            return true;
        if (run.Simulation.Model.Encounter != Encounter.Merger)
            return false;
        CloudScale scale = run.Dynamics.Scale!;
        bool isWithinTolerance =
            pair.Distance <= run.Integrator.Tolerance * Math.Min(scale.UnitLength, scale.Length);
        return pair.IsLostInRounding || isWithinTolerance;
    }
}
