namespace BlobNotebooks;

/// <summary>Looks out for points of the particle method that are about to meet.</summary>
internal sealed class EncounterWatch(ActiveRun run)
{
    // Pairs speed up as they close, so it looks this many steps ahead.
    private const double StepsAhead = 8;

    // A sweep may look at all pairs, which for more points would take longer than the step.
    private const int MostPointsToSweep = 2048;

    private readonly int[] order = new int[run.State.Count];
    private readonly double[] firstCoordinates = new double[run.State.Count];

    /// <summary>What the last look found.</summary>
    public Approach? Soonest { get; private set; }

    public static EncounterWatch? For(ActiveRun run) =>
        run.Simulation.Model.Encounter == Encounter.None ? null : new(run);

    /// <summary>The pair that would meet first, if any would within the next few steps.</summary>
    public Approach? LookAhead()
    {
        double step = Math.Min(run.Outputs.NextTime - run.Time, run.Integrator.PlannedStep);
        double within = StepsAhead * step;
        Func<int, int, bool> canMeet = CanMeet();
        IEnumerable<double[]> views = run.Settings.Box?.Views(run.State.Coordinates.ToArray())
            ?? [run.State.Values];
        Soonest = views
            .Select(run.State.With)
            .Select(state =>
                state.Count <= MostPointsToSweep
                    ? Sweep(state, canMeet, within)
                    : Search(state, canMeet, within)
            )
            .MinBy(pair => pair?.Wait);
        return Soonest;
    }

    // A massless point that stands with a particle meets nothing by itself. Joining it to another
    // would join the two particles, where they should collide.
    private Func<int, int, bool> CanMeet()
    {
        ParticleState state = run.State;
        double[] groupMass = run.Dynamics.Sums.Coincidence!.GroupMass;
        bool IsCarried(int i) => state.MassOf(i) == 0 && groupMass[i] != 0;
        Func<int, int, bool> drawTogether = Encounters.CanMeet(run.Simulation.Model, state);
        return (i, j) => drawTogether(i, j) && !IsCarried(i) && !IsCarried(j);
    }

    private Approach? Search(ParticleState state, Func<int, int, bool> canMeet, double within)
    {
        if (new ClosingPairs(state, run.Rate, canMeet).SoonestWithin(within) is not (int i, int j))
            return null;

        (double squared, double closing) = Motion(state, run.Rate, i, j);
        return Describe(i, j, Math.Sqrt(squared), closing);
    }

    private Approach? Sweep(ParticleState state, Func<int, int, bool> canMeet, double within)
    {
        ParticleState rate = run.Rate;
        SortAlongFirstAxis(state);
        double fastestClosing = SpreadOf(rate);

        Approach? soonest = null;
        for (int a = 0; a < state.Count; a++)
        {
            for (int b = a + 1; b < state.Count; b++)
            {
                bool isOutOfReach = !(
                    firstCoordinates[b] - firstCoordinates[a] < fastestClosing * within
                );
                if (isOutOfReach)
                    break;

                // At their present speed they meet after |gap|² over the rate at which |gap|²/2
                // falls.
                (double squared, double closing) = Motion(state, rate, order[a], order[b]);
                if (squared < closing * within && canMeet(order[a], order[b]))
                {
                    soonest = Describe(order[a], order[b], Math.Sqrt(squared), closing);
                    within = squared / closing;
                }
            }
        }

        return soonest;
    }

    // The diagonal of the box that holds all velocities.
    private static double SpreadOf(ParticleState rate) =>
        Math.Sqrt(rate.AxesOf(..).Sum(velocity => Math.Pow(velocity.Max() - velocity.Min(), 2)));

    private static (double Squared, double Closing) Motion(
        in ParticleState state,
        in ParticleState rate,
        int i,
        int j
    )
    {
        double squared = 0;
        double closing = 0;
        for (int axis = 0; axis < state.Dimension; axis++)
        {
            double gap = state[axis, i] - state[axis, j];
            squared += gap * gap;
            closing -= gap * (rate[axis, i] - rate[axis, j]);
        }

        return (squared, closing);
    }

    private void SortAlongFirstAxis(ParticleState state)
    {
        state.Axis(0).CopyTo(firstCoordinates);
        for (int i = 0; i < order.Length; i++)
            order[i] = i;
        Array.Sort(firstCoordinates, order);
    }

    private Approach Describe(int i, int j, double distance, double closing)
    {
        // Under K' ∝ r^(a−1) the distance goes like (t* − t)^(1/(2−a)).
        double exponent = run.Simulation.Model.Interactions.Min(interaction =>
            interaction.Origin.Exponent
        );
        double speedUp = Math.Max(1, 2 - exponent);
        double speed = closing / distance;
        ParticleState state = run.State;
        return new(
            Math.Min(i, j),
            Math.Max(i, j),
            run.Time,
            Wait: distance / speed / speedUp,
            distance,
            Magnitude: Math.Max(state.Point(i).Max(Math.Abs), run.Settings.Box?.LongestPeriod ?? 0),
            HasMasslessPoint: state.MassOf(i) == 0 || state.MassOf(j) == 0
        );
    }
}
