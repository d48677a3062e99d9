using static BlobNotebooks.VectorAlgebra;

namespace BlobNotebooks;

/// <summary>
/// The Jacobian J of the particles' velocities, as a product with a vector in the coordinates of
/// <see cref="MovingPoints"/>. A product is a central difference, and costs two evaluations.
/// </summary>
internal sealed class LinearisedFlow
{
    // The steps that are tried, in the cloud's size: from 1e-4 down to 1e-12.
    private const double LongestStep = 1e-4;
    private const double StepRatio = 0.1;
    private const int MostSteps = 9;

    private const double Rounding = 2.3e-16;

    // A rate counts as converged when its error is this share of a typical rate.
    private const double ConvergedShare = 1e-6;

    // A steady state's residual is below this share of the velocities that balance.
    private const double SteadyShare = 1e-4;

    // If a dilation meets no resistance, this share of a typical rate stands for that.
    private const double LeastRestoringShare = 1e-3;

    private readonly double[] velocity;
    private readonly double restoringRate;
    private double step;

    public LinearisedFlow(Snapshot snapshot, CancellationToken cancellation)
    {
        if (snapshot.Whole is not null)
        {
            throw new InvalidOperationException(
                "Growth rates belong to all species together, and this snapshot is of one."
            );
        }

        Simulation simulation = snapshot.Simulation;
        Settings = simulation.Settings;
        Particles = new(Points.Flatten(snapshot.Position), snapshot.Masses);
        ParticleState state = ParticleState.OfPositions(Particles, []);
        Team team = Settings.CreateTeam();
        team.Cancellation = cancellation;
        Field = new(simulation.Model, state, snapshot.Time, team) { KeepsContacts = true };

        bool isSingular = MayBeSingular(simulation.Model);
        if (!isSingular)
            Field.ReleaseCoincidentPoints();
        velocity = Field.FiniteVelocity(Particles.Coordinates);
        Moving = new(
            state,
            isSingular ? new Coincidence(state, simulation.Model.Species) : null,
            Field.Walls is null ? null : Field.HoldingNormals(Particles.Coordinates, velocity)
        );

        // Bare particles with a smooth kernel may have drawn together into a point, of no size.
        Length = CloudSize.Of(Particles, simulation);
        if (simulation.Model.IsParticleMethod && !isSingular)
            Length = Math.Max(Length, CloudSize.Of(simulation.InitialParticles, simulation));

        // Walls may hold every particle fast.
        if (Size == 0)
            return;
        double typicalRate = ChooseStep();
        double[] dilation = Moving.FromParticles(Arms);
        restoringRate = Norm(dilation) > 0 ? Norm(Apply(Normalised(dilation))) : 0;
        Scale = Math.Max(typicalRate, restoringRate);
    }

    public Settings Settings { get; }

    public Particles Particles { get; }

    public FieldAtInstant Field { get; }

    public MovingPoints Moving { get; }

    public int Size => Moving.Size;

    /// <summary>The cloud's size.</summary>
    public double Length { get; }

    /// <summary>A typical rate.</summary>
    public double Scale { get; }

    /// <summary>The error of a product with a unit vector.</summary>
    public double Noise { get; private set; }

    /// <summary>The error below which a rate has converged.</summary>
    public double Tolerance => ConvergedShare * Scale;

    /// <summary>Whether it is known to be a gradient flow, whose rates are real.</summary>
    public bool HasRealRates =>
        Settings.HasSymmetricForces && !Particles.IsSigned && !Settings.UsersTerms.Any();

    /// <summary>Whether its terms say that it is a gradient flow.</summary>
    public bool ClaimsEnergy =>
        Settings.HasSymmetricForces
        && !Particles.IsSigned
        && Settings.Terms.All(term => term.HasEnergy);

    public bool IsSymmetric => HasRealRates && Moving.HasTrueWeights;

    /// <summary>The velocity itself, in the same coordinates.</summary>
    public double[] Velocity => Moving.FromParticles(velocity);

    /// <summary>The rate at which the state itself changes.</summary>
    public double Drift => Norm(Velocity) / Length;

    public bool IsSteady =>
        Drift <= SteadyShare * Math.Max(restoringRate, LeastRestoringShare * Scale);

    /// <summary>The positions as seen from the centre of mass.</summary>
    public double[] Arms =>
        new Moments(Particles.Masses, Particles.Dimension, Settings.Box).Arms(
            Particles.Coordinates
        );

    public CancellationToken Cancellation => Field.Team.Cancellation;

    /// <summary>J q.</summary>
    /// <param name="q">The vector.</param>
    /// <param name="stretch">A product with a longer step shows the error of the first.</param>
    /// <param name="field">Another field to take the derivative of, at the same places.</param>
    public double[] Apply(double[] q, double stretch = 1, FieldAtInstant? field = null)
    {
        field ??= Field;
        double[] move = Moving.ToParticles(q);
        if (Largest(move) == 0)
            return new double[Size];
        double factor = stretch * step / Largest(move);
        double[] ahead = field.FiniteVelocity(Sum(Particles.Coordinates, factor, move));
        double[] behind = field.FiniteVelocity(Sum(Particles.Coordinates, -factor, move));
        return Product(0.5 / factor, Moving.FromParticles(Sum(ahead, -1, behind)));
    }

    /// <summary>
    /// The second derivative of the velocity along a unit vector, and its part along it.
    /// </summary>
    public double Bend(double[] q)
    {
        // A second difference needs a longer step than a first.
        const double Stretch = 30;
        double[] move = Moving.ToParticles(q);
        double factor = Stretch * step / Largest(move);
        double[] ahead = Field.Velocity(Sum(Particles.Coordinates, factor, move));
        double[] behind = Field.Velocity(Sum(Particles.Coordinates, -factor, move));
        double[] difference = Sum(Sum(ahead, 1, behind), -2, velocity);
        return Dot(q, Moving.FromParticles(difference)) / (factor * factor);
    }

    // What a user's term sums is not known.
    private static bool MayBeSingular(Model model) =>
        model.IsParticleMethod
        && (
            model.Interactions.Any(interaction => interaction.IsSingular)
            || model.Settings.UsersTerms.Any(term => term.FeelsMass)
        );

    // The best step depends on the closest pair, on the kernel and on the noise of the sums. So it
    // is measured: it is the one whose product changes least when the step is doubled. This returns
    // the size of that product.
    private double ChooseStep()
    {
        double[] q = RandomDirection(Size, new Random(0));
        double rounding = Rounding * Largest(Particles.Coordinates);
        (double Step, double Noise, double Rate) best = (0, double.PositiveInfinity, 0);
        for (int k = 0; k < MostSteps; k++)
        {
            step = LongestStep * Math.Pow(StepRatio, k) * Length;

            // No shorter step can do better than the rounding of the coordinates allows.
            if (best.Rate * rounding / step > best.Noise)
                break;
            double[] product = Apply(q);
            double rate = Norm(product);
            double noise = Norm(Sum(product, -1, Apply(q, stretch: 2))) + rate * rounding / step;
            bool isLostInRounding = rate == 0 && k > 0;
            if (noise < best.Noise && !isLostInRounding)
                best = (step, noise, rate);
        }

        (step, Noise) = (best.Step, best.Noise);
        return best.Rate;
    }
}
