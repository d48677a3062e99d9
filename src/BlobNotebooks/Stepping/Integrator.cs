namespace BlobNotebooks;

/// <summary>Advances a system step by step, and chooses each step's size.</summary>
internal sealed class Integrator(
    IOdeSystem system,
    Stepper stepper,
    double tolerance,
    double time,
    double[] state,
    StepControl control
)
{
    // The first step of a system at rest. It is finite, so that it can be saved.
    private const double EndlessStep = 1e300;

    // A step is stretched this much rather than leave a sliver; a fixed one, only for rounding.
    private const double Stretch = 1.01;
    private const double FixedStretch = 1 + 1e-9;

    // A shorter step would not move the clock: two roundings of the time, or next to nothing at t =
    // 0.
    private const double TimeRounding = 4e-16;
    private const double ShortestStep = 1e-300;

    // The next step aims a little below the tolerance, and changes by a bounded factor.
    private const double Safety = 0.9;
    private const double MostGrowth = 6;
    private const double MostShrinking = 5;

    private const int StepsPerRadius = 25;

    private OdePoint now = new(time, state, new double[system.Size]);

    // Where a step is tried. After an accepted step it holds the point before it.
    private OdePoint other = OdePoint.Blank(system.Size);
    private StepControl controlBefore = control;
    private StepMethod? plain;
    private RungeKuttaChebyshev? stabilised;

    public IOdeSystem System => system;

    public double Tolerance => tolerance;

    public OdePoint Now => now;

    public double Time => now.Time;

    public double[] State => now.State;

    public double[] Rate => now.Rate;

    /// <summary>The rate before the step that was just taken.</summary>
    public double[] EarlierRate => other.Rate;

    /// <summary>
    /// The control as of the last whole step, even if a later one was broken off.
    /// </summary>
    public StepControl Control { get; private set; } = control;

    /// <summary>The step that will be tried next, unless something cuts it short.</summary>
    public double PlannedStep =>
        stepper.FixedStep ?? (Control.NextStep > 0 ? Control.NextStep : FirstStep());

    /// <summary>The method that the next step will use.</summary>
    public StepMethod Method => IsStabilised ? Stabilised : Plain;

    private bool IsStabilised => stepper.Kind == StepperKind.Stabilised || Control.IsStabilised;

    private StepMethod Plain =>
        plain ??= stepper.Kind switch
        {
            StepperKind.Euler => new Euler(system),
            StepperKind.RungeKutta4 => new RungeKutta4(system),
            _ => new DormandPrince(system, tolerance),
        };

    private RungeKuttaChebyshev Stabilised => stabilised ??= new(system, tolerance);

    /// <summary>
    /// Evaluates the rate: before the first step, and after any change to the state from outside.
    /// </summary>
    public void Start() => system.Rate(Time, State, Rate);

    /// <summary>
    /// Takes one step, not past a time and no longer than a limit. False if no step meets the
    /// tolerance.
    /// </summary>
    public bool Step(double until, double longest = double.PositiveInfinity)
    {
        StepControl updated = Control with { };
        double wanted = PlannedStep;
        for (int rejections = 0; ; rejections++)
        {
            if (IsStabilised)
                wanted = Math.Min(wanted, LongestStableStep(updated, rejections));
            double step = Math.Min(wanted, longest);
            bool arrives =
                step * (stepper.FixedStep is null ? Stretch : FixedStretch) >= until - Time;
            bool movesTheClock = step > TimeRounding * Time + ShortestStep;
            if (arrives)
                step = until - Time;
            else if (!movesTheClock)
                return false;

            other = other with { Time = arrives ? until : Time + step };
            double error = Method.Attempt(now, step, other);
            double proposed = step * StepFactor(error, mayGrow: rejections == 0);
            if (error <= 1 && other.IsFinite)
            {
                // A step that was cut short says nothing against the one that was wanted.
                bool keepsWanted = step < wanted && proposed >= step;
                updated.NextStep = keepsWanted ? Math.Max(proposed, wanted) : proposed;
                Accept(updated);
                return true;
            }

            if (stepper.FixedStep is not null)
                return false;
            updated.RejectedSteps++;
            wanted = error > 1 ? proposed : step / MostShrinking;
        }
    }

    /// <summary>Goes back to before the step that was just taken.</summary>
    public void Undo()
    {
        (now, other) = (other, now);
        Control = controlBefore;
    }

    /// <summary>Goes on from a point that was found elsewhere, and keeps its arrays.</summary>
    public void MoveTo(OdePoint point, StepControl reached)
    {
        now = point;
        Control = reached;
    }

    // The error goes like a power of the step.
    private double StepFactor(double error, bool mayGrow)
    {
        double factor = Safety * Math.Pow(error, -1.0 / Method.ErrorOrder);
        return Math.Clamp(factor, 1 / MostShrinking, mayGrow ? MostGrowth : 1);
    }

    private void Accept(StepControl updated)
    {
        updated.Steps++;
        if (IsStabilised)
            updated.StabilisedSteps++;
        if (stepper.Kind == StepperKind.Auto && system.HasRealEigenvalues)
        {
            if (IsStabilised)
                MethodChoice.AfterStabilisedStep(updated, Stabilised.StagesFor(updated.NextStep));
            else
                MethodChoice.AfterExplicitStep(updated, ((DormandPrince)Plain).Stiffness);
        }

        controlBefore = Control;
        Control = updated;
        (now, other) = (other, now);
    }

    // The step over which the fastest component changes by a fraction that suits the tolerance.
    private double FirstStep()
    {
        double fastest = 0;
        for (int i = 0; i < State.Length; i++)
            fastest = Math.Max(fastest, Math.Abs(Rate[i]) / system.Unit(i, State[i]));
        int errorOrder = stepper.Kind == StepperKind.Stabilised ? 3 : 8;
        double fraction = Math.Pow(tolerance, 1.0 / errorOrder);
        return Math.Min(fraction / fastest, EndlessStep);
    }

    private double LongestStableStep(StepControl updated, int rejections)
    {
        const int UsualIterations = 6;
        const int CarefulIterations = 20;

        // A second rejection in a row suggests instability, so the radius is measured again, with
        // more care.
        bool seemsUnstable = rejections == 2;
        bool isStale = updated.RadiusLife <= 0;
        updated.RadiusLife--;
        Stabilised.SpectralRadius = updated.SpectralRadius;
        if (isStale || seemsUnstable)
        {
            Stabilised.MeasureSpectralRadius(
                now,
                seemsUnstable ? CarefulIterations : UsualIterations
            );
            updated.SpectralRadius = Stabilised.SpectralRadius;
            updated.RadiusLife = StepsPerRadius;
        }

        return Stabilised.LongestStep;
    }
}
