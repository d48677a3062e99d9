namespace BlobNotebooks;

/// <summary>
/// Ends steps where points reach a wall, and puts those that have passed it back. See
/// <see cref="WallContacts"/> for what happens within a step.
/// </summary>
internal sealed class WallArrivals(ActiveRun run, Walls walls) : StepCallback
{
    // An arrival within a step of length τ is a kink, and costs an error of order τ². So arrivals
    // less than this many √tolerance of the crossing time apart share a step, under the stepper's
    // control.
    private const double SharedWindow = 3;

    // A neighbourhood that reaches a wall is flattened, and its compression is infinite for ever.
    // The state must stay finite, so this stands for that.
    private const double Flattened = 1e100;

    private OdePoint before;

    public static WallArrivals? For(ActiveRun run) =>
        run.Settings.Walls is { } walls ? new(run, walls) : null;

    /// <summary>Makes a copy of a state fit to be shown.</summary>
    public static void Show(Walls walls, ParticleState state)
    {
        walls.Placed(state.Coordinates, state.Dimension).CopyTo(state.Coordinates);
        foreach (ref double compression in state.Compression)
            compression = compression > Flattened / 2 ? double.PositiveInfinity : compression;
    }

    public override void BeforeRun() =>
        DomainFaults.RequireInside(walls, run.Settings.Tracers, run.Settings.Dimension, "Tracer");

    public override RunStatus? BeforeStep()
    {
        before = run.Integrator.Now.Copy();

        // A fixed step is the user's to keep.
        if (run.Settings.Stepper.FixedStep is null)
            run.LimitStep(TimeToNextArrival());
        return null;
    }

    public override RunStatus? AfterStep()
    {
        ParticleState state = run.State;
        int[] contacts = run.Dynamics.Contacts!.Faces;
        Span<double> point = stackalloc double[state.Dimension];
        bool hasChanged = false;
        for (int i = 0; i < state.Count; i++)
        {
            state.Read(i, point);
            bool hasTouched = false;
            foreach (int face in walls.Faces)
            {
                double gap = walls.Gap(face, point);
                double mended = Walls.Has(contacts[i], face)
                    ? GapOfResident(gap)
                    : gap + Depth(i, face, gap);
                if (mended == gap)
                    continue;
                walls.SetGap(face, point, mended);
                hasTouched = true;
            }

            int faces = walls.FacesAt(point);
            hasChanged |= hasTouched || faces != contacts[i];
            state.Write(i, point);
            if (hasTouched || faces != 0)
                state.Compression[i] = Flattened;
        }

        if (!hasChanged)
            return null;

        if (Encounters.HasNewPole(run.Simulation.Model, state, state.With(before.State)))
        {
            run.Integrator.MoveTo(before, run.Integrator.Control);
            return run.Status(
                StopReason.StepTooSmall,
                "the step is too long: it put two particles that repel each other without bound on "
                    + "one point of the wall"
            );
        }

        return run.Restart(fallback: before);
    }

    // A step's error takes a sliding point off a curved wall, to either side.
    private double GapOfResident(double gap)
    {
        double drift = walls is BallWall ball ? run.Integrator.Tolerance * ball.Radius : 0;
        return gap <= drift ? 0 : gap;
    }

    // How far beyond the wall the point got, by Hermite's cubic for its gap. The wall would have
    // taken away just that much of its way (Skorokhod's map), even if it has since turned back.
    private double Depth(int i, int face, double gap)
    {
        double step = run.Time - before.Time;
        (double first, double firstSpeed) = GapAndSpeed(
            run.State.With(before.State),
            run.State.With(before.Rate),
            i,
            face
        );
        double lastSpeed = GapAndSpeed(run.State, run.Rate, i, face).Speed;

        // The gap is first + a s + b s² + c s³, for s from 0 to 1.
        double a = -step * firstSpeed;
        double b = 3 * (gap - first) + step * (2 * firstSpeed + lastSpeed);
        double c = gap - first - a - b;

        // Its least value within the step is where a + 2bs + 3cs² rises through 0.
        double s = -a / (b + Math.Sqrt(b * b - 3 * a * c));
        bool turnsBack = firstSpeed > 0 && lastSpeed < 0 && s is > 0 and < 1;
        double least = turnsBack ? Math.Min(gap, first + s * (a + s * (b + s * c))) : gap;
        return Math.Max(0, -least);
    }

    private double TimeToNextArrival()
    {
        int[] contacts = run.Dynamics.Contacts!.Faces;
        (ParticleState state, ParticleState rate) = (run.State, run.Rate);
        double soonest = double.PositiveInfinity;
        double fastest = 0;
        for (int i = 0; i < state.Count; i++)
        {
            foreach (int face in walls.Faces)
            {
                (double gap, double speed) = GapAndSpeed(state, rate, i, face);
                if (Walls.Has(contacts[i], face) || speed <= 0)
                    continue;
                soonest = Math.Min(soonest, gap / speed);
                fastest = Math.Max(fastest, speed);
            }
        }

        double crossingTime = run.Dynamics.Scale!.Length / fastest;
        return Math.Max(soonest, SharedWindow * Math.Sqrt(run.Integrator.Tolerance) * crossingTime);
    }

    private (double Gap, double Speed) GapAndSpeed(
        ParticleState state,
        ParticleState rate,
        int i,
        int face
    )
    {
        Span<double> point = state.Read(i, stackalloc double[state.Dimension]);
        Span<double> velocity = rate.Read(i, stackalloc double[state.Dimension]);
        return (walls.Gap(face, point), walls.Outward(face, point, velocity));
    }
}
