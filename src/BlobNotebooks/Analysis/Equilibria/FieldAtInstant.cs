namespace BlobNotebooks;

/// <summary>
/// The velocity and the energy at one time, as functions of the coordinates [axis * count + i]. It
/// counts its evaluations.
/// </summary>
internal sealed class FieldAtInstant
{
    private readonly Dynamics dynamics;
    private readonly ParticleState layout;
    private readonly double time;
    private readonly double[] rate;

    public FieldAtInstant(Model model, ParticleState start, double time, Team team)
    {
        // A looser sum's error would pass for a velocity, and would drown a difference quotient.
        double tolerance = Math.Min(model.StaticMeshTolerance, MeshCalibration.TightestTolerance);
        dynamics = new(model, tolerance, team);
        dynamics.Prepare(start);
        Walls = model.Settings.Walls;
        layout = start;
        this.time = time;
        rate = new double[start.Size];
        Team = team;
    }

    public Team Team { get; }

    public Walls? Walls { get; }

    /// <summary>
    /// Whether the points on a wall are those that were at the start, wherever they are moved.
    /// </summary>
    public bool KeepsContacts { get; init; }

    /// <summary>Those of the velocity, of the energy and of the density together.</summary>
    public int Evaluations { get; private set; }

    /// <summary>Whether the last evaluation took a fast sum.</summary>
    public bool IsFast => dynamics.Sums.MethodUsed != SummationMethod.Direct;

    /// <summary>Why the last sum could not be done as it was asked for, or null.</summary>
    public string? Refusal => dynamics.Sums.Refusal;

    /// <summary>Lets points that coincide part, which a smooth kernel allows.</summary>
    public void ReleaseCoincidentPoints() => dynamics.Sums.Coincidence = null;

    /// <summary>It is not finite where the field has no value.</summary>
    public double[] Velocity(double[] positions) =>
        Counted(() =>
        {
            if (Walls is not null && !KeepsContacts)
                dynamics.Contacts = new(Walls, layout.With(positions));
            dynamics.Rate(time, positions, rate);
            return rate[..positions.Length];
        });

    /// <summary>The velocity at a state that must have one.</summary>
    public double[] FiniteVelocity(double[] positions)
    {
        double[] velocity = Velocity(positions);
        dynamics.Sums.RequireNoRefusal();
        int bad = Array.FindIndex(velocity, value => !double.IsFinite(value));
        if (bad < 0)
            return velocity;
        if (dynamics.LastNotFinite is { } failure)
            throw failure;
        string place = Text.Call("", layout.With(positions).Point(layout.PointOf(bad)));
        throw new InvalidOperationException(
            $"The velocity is not finite at {place}: "
                + "the kernel or the potential overflows or is undefined there."
        );
    }

    /// <summary>For each point, the outward normals of the walls that hold it.</summary>
    public double[][][] HoldingNormals(double[] positions, double[] velocity)
    {
        ParticleState state = layout.With(positions);
        var contacts = new WallContacts(Walls!, state);

        // Rounding leaves a little of the velocity that a curved wall has taken.
        double speed = Math.Max(VectorAlgebra.Largest(velocity), dynamics.Contacts!.LargestTaken);
        double[] Normal(int i, int face)
        {
            var normal = new double[state.Dimension];
            Walls!.Normal(face, state.Point(i), normal);
            return normal;
        }

        double[][] Of(int i) =>
            [
                .. contacts
                    .Holding(i, state, state.With(velocity), speed)
                    .Select(face => Normal(i, face)),
            ];
        return [.. Enumerable.Range(0, state.Count).Select(Of)];
    }

    /// <summary>
    /// Whether walls have put particles in one place that repel each other without bound.
    /// </summary>
    public bool HasNewPole(double[] positions) =>
        Encounters.HasNewPole(dynamics.Sums.Model, layout.With(positions), layout);

    public double Energy(double[] positions) => Counted(() => dynamics.Energy(time, positions));

    /// <summary>Whether each user's potential is finite at every point that feels it.</summary>
    public bool HasFinitePotentials(double[] positions)
    {
        Model model = dynamics.Sums.Model;
        ParticleState state = layout.With(
            model.Settings.Box?.Placed(positions, layout.Dimension) ?? positions
        );
        bool IsFinite(VelocityTerm term, int i) =>
            term switch
            {
                SpeciesTerm one => model.Species!.Names[model.Species.Of(i)] != one.Species
                    || IsFinite(one.Inner, i),
                CustomPotential potential => FunctionFailure.Guard(
                    potential.CustomFunction,
                    time,
                    () => double.IsFinite(potential.Value(state.Point(i)))
                ),
                _ => true,
            };
        return model.Terms.All(term =>
            Enumerable.Range(0, state.Count).All(i => IsFinite(term, i))
        );
    }

    /// <summary>With diffusion, the sum of blobs at every point.</summary>
    public double[] Densities(double[] positions) =>
        Counted(() => dynamics.Sums.SumOfGaussians(layout.With(positions)));

    private T Counted<T>(Func<T> evaluate)
    {
        Team.Cancellation.ThrowIfCancellationRequested();
        Evaluations++;
        try
        {
            return evaluate();
        }
        catch (FunctionFailure failure)
        {
            failure.ThrowIfRefusal();
            throw;
        }
    }
}
