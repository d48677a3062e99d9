namespace BlobNotebooks;

/// <summary>
/// The paper's Definitions 2.2 and 2.3 as a system of ODEs: x' = v and (log ρ)' = −∇·v, where v is
/// the sum of the terms. One thread uses it at a time.
/// </summary>
internal sealed class Dynamics : IOdeSystem
{
    private readonly Model model;
    private readonly Team team;
    private readonly ParticleCloud cloud;
    private readonly VelocitySum sum;
    private readonly bool hasCustomFunctions;
    private readonly bool hasSymmetricForces;
    private ParticleState layout;
    private double[] united = [];
    private bool isSigned;

    public Dynamics(Model model, double meshTolerance, Team team, SummationMethod? method = null)
    {
        this.model = model;
        this.team = team;
        Sums = new(model, method ?? model.Settings.Summation, meshTolerance, team);
        cloud = new(Sums);
        sum = new(cloud);
        hasSymmetricForces = model.Settings.HasSymmetricForces || model.Settings.ReflectsInSphere;
        hasCustomFunctions = model.Terms.Any(term => term.CustomFunction is not null);
    }

    public int Size => layout.Size;

    public int CoupledSize => layout.Dimension * layout.Count;

    // A user's term may have complex ones. The stabilised method controls its error, so it may
    // still try.
    public bool HasRealEigenvalues => hasSymmetricForces && !isSigned;

    /// <summary>
    /// Where the cloud started and how large it was, if errors are to be held against that.
    /// </summary>
    public CloudScale? Scale { get; set; }

    public CloudSums Sums { get; }

    /// <summary>The points that are on a wall, if there are walls.</summary>
    public WallContacts? Contacts { get; set; }

    public EvaluationCounts Evaluations { get; private set; }

    /// <summary>
    /// The last time that a user's function gave a value that is not finite. That fails only the
    /// trial step, as a shorter one may avoid the place.
    /// </summary>
    public FunctionFailure? LastNotFinite { get; private set; }

    /// <summary>
    /// The last time that a sum was refused, and why. That too fails only the trial step.
    /// </summary>
    public (double Time, string Reason)? LastRefusal { get; private set; }

    /// <summary>Sets the points to move, and notes which are on a wall.</summary>
    /// <param name="state">The points.</param>
    /// <param name="together">
    /// In the particle method, points that coincide in this state stay together. By default it is
    /// the first.
    /// </param>
    public void Prepare(ParticleState state, ParticleState? together = null)
    {
        model.Species?.RequireFits(state);
        if (state.Masses != layout.Masses)
            isSigned = Points.HasNegative(state.Masses);
        if (isSigned && SignFaults.First(model) is { } fault)
            throw new InvalidOperationException(fault);

        layout = state.With([]);
        LastNotFinite = null;
        LastRefusal = null;
        Sums.Coincidence = model.IsParticleMethod
            ? new(Wrapped(together ?? state), Encounters.SpeciesThatPart(model))
            : null;
        Contacts = model.Settings.Walls is { } walls ? new(walls, state) : null;
    }

    public double Unit(int component, double value)
    {
        bool isCoordinate = component < CoupledSize;
        return isCoordinate && Scale is { } scale
            ? scale.Unit(layout.AxisOf(component), value)
            : 1 + Math.Abs(value);
    }

    public void Rate(double time, double[] state, double[] rate) =>
        Rate(time, state, rate, isForTracersOnly: false);

    public void Rate(double time, double[] state, double[] rate, bool isForTracersOnly)
    {
        Sums.BeginEvaluation();
        cloud.MoveTo(time, InDomain(United(layout.With(state))));
        sum.Begin(layout.With(rate), isForTracersOnly);

        // A trial step that has already failed must not hand NaN to a user's function.
        if (hasCustomFunctions && !IsFinite(cloud.State.Coordinates))
        {
            Array.Fill(sum.Rate.Values, double.NaN);
        }
        else
        {
            foreach (VelocityTerm term in model.Terms)
                Add(term);
        }

        ParticleState total = sum.Rate;
        Contacts?.Constrain(layout.With(state), total);
        if (!sum.NeedsDivergence)
            total.Compression.Clear();
        if (Sums.Coincidence is { } coincidence && !isForTracersOnly)
        {
            coincidence.UniteAxes(total);
            coincidence.Unite(total.Compression);
        }

        if (Sums.Refusal is { } reason)
            LastRefusal = (time, reason);
        Evaluations = Evaluations.With(Sums.MethodUsed);
    }

    /// <summary>
    /// The sum of the terms' energies. The particle method leaves out the pairs that coincided in
    /// <see cref="Prepare"/>.
    /// </summary>
    public double Energy(double time, double[] state)
    {
        Sums.BeginEvaluation();
        cloud.MoveTo(time, InDomain(layout.With(state)));
        double energy = 0;
        foreach (VelocityTerm term in model.Terms)
            energy += EnergyOf(term);
        Sums.RequireNoRefusal();
        return energy;
    }

    private static bool IsFinite(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (!double.IsFinite(value))
                return false;
        }

        return true;
    }

    // The library's own sums wrap the positions themselves.
    private ParticleState InDomain(ParticleState state) =>
        Contacts?.Clamped(state) ?? (hasCustomFunctions ? Wrapped(state) : state);

    private ParticleState Wrapped(ParticleState state) =>
        model.Settings.Box is { } box
            ? state.With(box.Placed(state.Coordinates, state.Dimension))
            : state;

    private ParticleState United(ParticleState state)
    {
        if (Sums.Coincidence is not { } coincidence)
            return state;
        if (united.Length != CoupledSize)
            united = new double[CoupledSize];
        state.Coordinates.CopyTo(united);
        coincidence.UniteAxes(state.With(united));
        return state.With(united);
    }

    private void Add(VelocityTerm term)
    {
        sum.NotFiniteAt = null;
        try
        {
            term.AddTo(sum, cloud);
        }
        catch (Exception error) when (IsFailureOf(term, error))
        {
            throw FunctionFailure.Of(term, cloud.Time, error);
        }

        if (sum.NotFiniteAt is { } i && term.CustomFunction is { } function)
        {
            string place = Text.Call("", cloud.Point(i));
            string what =
                $"Its velocity or its divergence is not finite at {place}: NaN, or too large";
            LastNotFinite = new(function, cloud.Time, what) { Term = term };
        }
    }

    private double EnergyOf(VelocityTerm term)
    {
        try
        {
            double energy = term.Energy(cloud);
            bool isRefused = double.IsNaN(energy) && !TermKinds.IsBuiltIn(term);
            return isRefused ? throw new InvalidOperationException("Its energy is NaN.") : energy;
        }
        catch (Exception error) when (IsFailureOf(term, error))
        {
            throw FunctionFailure.Of(term, cloud.Time, error);
        }
    }

    private bool IsFailureOf(VelocityTerm term, Exception error)
    {
        bool isCancellation =
            error is OperationCanceledException && team.Cancellation.IsCancellationRequested;
        return term.CustomFunction is not null && !isCancellation;
    }
}
