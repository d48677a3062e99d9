namespace BlobNotebooks;

/// <summary>
/// The points that are on a wall at the start of a step. Only those lose their outward velocity, so
/// the rate has no jump within the step. Any other may pass the wall until the step ends, and
/// meanwhile acts and feels as if it stood on it.
/// </summary>
internal sealed class WallContacts
{
    // A velocity that is this share of the speed off a wall's tangent is on it but for rounding.
    private const double Tangent = 1e-13;

    // A point that has passed a wall is seen this share of the coordinates short of it. On it, a
    // bare kernel's force from the points already there would jump to 0.
    private const double HairShare = 1e-15;

    private readonly Walls walls;
    private double[] clamped = [];

    public WallContacts(Walls walls, ParticleState state)
    {
        this.walls = walls;
        Faces = new int[state.Count];
        Taken = new double[state.Count * walls.Faces.Length];
        Span<double> point = stackalloc double[state.Dimension];
        for (int i = 0; i < state.Count; i++)
            Faces[i] = walls.FacesAt(state.Read(i, point));
    }

    /// <summary>For each point, the set of faces that it is on.</summary>
    public int[] Faces { get; }

    /// <summary>
    /// The outward speeds that were last taken away, as [point * faces + place of the face].
    /// </summary>
    public double[] Taken { get; }

    /// <summary>The largest outward speed that a wall has yet taken away.</summary>
    public double LargestTaken { get; private set; }

    /// <summary>
    /// The positions that the terms see. A point that slides on a curved wall is left where the
    /// stepper puts it: to move it back would make a kink along its very path.
    /// </summary>
    public ParticleState Clamped(ParticleState state)
    {
        if (clamped.Length != state.Coordinates.Length)
            clamped = new double[state.Coordinates.Length];
        ParticleState inside = state.With(clamped);
        state.Coordinates.CopyTo(clamped);

        // From these positions alone, so that a run that goes on later finds the same.
        double hair = HairShare * VectorAlgebra.Largest(clamped);
        Span<double> point = stackalloc double[state.Dimension];
        for (int i = 0; i < state.Count; i++)
        {
            state.Read(i, point);
            foreach (int face in walls.Faces)
            {
                bool isOnFace = Walls.Has(Faces[i], face);
                if (walls.Gap(face, point) < 0 && !(isOnFace && walls.IsCurved))
                    walls.SetGap(face, point, isOnFace ? 0 : hair);
            }

            inside.Write(i, point);
        }

        return inside;
    }

    /// <summary>Takes the outward velocity from the points on a wall.</summary>
    public void Constrain(ParticleState state, ParticleState rate)
    {
        Span<double> point = stackalloc double[state.Dimension];
        Span<double> velocity = stackalloc double[state.Dimension];
        for (int i = 0; i < state.Count; i++)
        {
            if (Faces[i] == 0 && !walls.IsCurved)
                continue;
            state.Read(i, point);
            rate.Read(i, velocity);
            for (int place = 0; place < walls.Faces.Length; place++)
            {
                int face = walls.Faces[place];
                if (!Walls.Has(Faces[i], face))
                    continue;
                double outward = Math.Max(0, walls.Outward(face, point, velocity));
                walls.Subtract(face, point, velocity, outward);
                Taken[i * walls.Faces.Length + place] = outward;
                LargestTaken = Math.Max(LargestTaken, outward);
            }

            if (Faces[i] == 0 && walls is BallWall ball && walls.Excess(point) > 0)
                TurnAsOnWall(ball, point, velocity);
            rate.Write(i, velocity);
        }
    }

    /// <summary>
    /// The faces that point i is on and is not leaving, by its constrained velocity.
    /// </summary>
    public IEnumerable<int> Holding(int i, ParticleState state, ParticleState rate, double speed)
    {
        bool IsHeld(int face) =>
            walls.Outward(face, state.Point(i), rate.Point(i)) >= -Tangent * speed;
        return Faces[i] == 0
            ? []
            : walls.Faces.Where(face => Walls.Has(Faces[i], face) && IsHeld(face));
    }

    // At the radius r it must go r/R times as fast, to turn by the same angle.
    private static void TurnAsOnWall(
        BallWall ball,
        ReadOnlySpan<double> point,
        Span<double> velocity
    )
    {
        double ratio = Geometry.Length(point) / ball.Radius;
        double outward = ball.Outward(0, point, velocity);
        foreach (ref double component in velocity)
            component *= ratio;
        ball.Subtract(0, point, velocity, (ratio - 1) * outward);
    }
}
