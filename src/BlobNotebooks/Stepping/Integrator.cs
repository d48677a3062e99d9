namespace BlobNotebooks;

/// <summary>
/// Advances a system step by step: it chooses each step's size and, when asked to, its method.
/// </summary>
internal sealed class Integrator(
    IOdeSystem system,
    Stepper stepper,
    double tolerance,
    double time,
    double[] state,
    StepControl control
)
{
    private const int StepsPerRadius = 25;

    // The first step of a system at rest. It is finite, so that it can be saved.
    private const double EndlessStep = 1e300;

    private double[] rate = new double[system.Size];
    private double[] next = new double[system.Size];
    private double[] nextRate = new double[system.Size];
    private StepMethod? plain;
    private RungeKuttaChebyshev? stabilised;

    public double Time => time;

    public double[] State => state;

    public double[] Rate => rate;

    /// <summary>
    /// The control as of the last whole step, even if a later one was broken off.
    /// </summary>
    public StepControl Control { get; private set; } = control;

    /// <summary>The step that will be tried next, unless something cuts it short.</summary>
    public double PlannedStep =>
        stepper.FixedStep ?? (Control.NextStep > 0 ? Control.NextStep : FirstStep());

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
    public void Start() => system.Rate(state, rate);

    /// <summary>
    /// Takes one step, not past a time and no longer than a limit. False if no step meets the
    /// tolerance.
    /// </summary>
    public bool Step(double until, double longest = double.PositiveInfinity)
    {
        StepControl updated = Control with { };
        bool isStabilised = stepper.Kind == StepperKind.Stabilised || updated.IsStabilised;
        StepMethod method = isStabilised ? Stabilised : Plain;
        double wanted = PlannedStep;
        for (int rejections = 0; ; rejections++)
        {
            if (isStabilised)
                wanted = Math.Min(wanted, RefreshRadius(updated, rejections));

            // A step is stretched a little rather than leave a sliver.
            double step = Math.Min(wanted, longest);
            bool arrives = step * (stepper.FixedStep is null ? 1.01 : 1 + 1e-9) >= until - time;
            if (!arrives && !(step > 4e-16 * time + 1e-300))
                return false;
            step = arrives ? until - time : step;
            double error = method.Attempt(state, rate, step, next, nextRate);
            double proposed =
                step
                * Math.Clamp(
                    0.9 * Math.Pow(error, -1.0 / method.ErrorOrder),
                    0.2,
                    rejections > 0 ? 1 : 6
                );
            if (error <= 1 && IsFinite(next) && IsFinite(nextRate))
            {
                // A step that was cut short says nothing against the one that was wanted.
                updated.NextStep =
                    step < wanted && proposed >= step ? Math.Max(proposed, wanted) : proposed;
                updated.Steps++;
                updated.StabilisedSteps += isStabilised ? 1 : 0;
                if (stepper.Kind == StepperKind.Auto && system.HasRealEigenvalues)
                    ChooseMethod(updated);
                (time, Control) = (arrives ? until : time + step, updated);
                (state, next, rate, nextRate) = (next, state, nextRate, rate);
                return true;
            }

            if (stepper.FixedStep is not null)
                return false;
            updated.RejectedSteps++;
            wanted = error > 1 ? proposed : step / 5;
        }
    }

    private static bool IsFinite(double[] values) => Array.TrueForAll(values, double.IsFinite);

    // The step over which the fastest component changes by a fraction that suits the tolerance.
    private double FirstStep()
    {
        double fastest = 0;
        for (int i = 0; i < state.Length; i++)
            fastest = Math.Max(fastest, Math.Abs(rate[i]) / system.Unit(i, state[i]));
        double fraction = Math.Pow(
            tolerance,
            stepper.Kind == StepperKind.Stabilised ? 1.0 / 3 : 1.0 / 8
        );
        return Math.Min(fraction / fastest, EndlessStep);
    }

    // A second rejection in a row suggests instability, so the radius is measured again, with more
    // care.
    private double RefreshRadius(StepControl updated, int rejections)
    {
        Stabilised.SpectralRadius = updated.SpectralRadius;
        if (updated.RadiusLife-- <= 0 || rejections == 2)
        {
            Stabilised.MeasureSpectralRadius(
                state,
                rate,
                leastIterations: rejections == 2 ? 20 : 6
            );
            (updated.SpectralRadius, updated.RadiusLife) = (
                Stabilised.SpectralRadius,
                StepsPerRadius
            );
        }

        return Stabilised.LongestStep;
    }

    // The stabilised method is tried when stability holds Dormand-Prince back, and kept while it is
    // clearly cheaper.
    private void ChooseMethod(StepControl updated)
    {
        const double StiffFrom = 3;
        const double RequiredGain = 1.5;
        const int VotesToReturn = 6;
        if (!updated.IsStabilised)
        {
            double stiffness = ((DormandPrince)Plain).Stiffness;
            updated.Votes =
                stiffness > StiffFrom ? updated.Votes + 1 : Math.Max(0, updated.Votes - 1);
            if (updated.Votes >= updated.Patience)
            {
                (updated.IsStabilised, updated.Votes, updated.RadiusLife, updated.ExplicitReach) = (
                    true,
                    0,
                    0,
                    Math.Min(stiffness, 6)
                );
            }

            return;
        }

        double reach = updated.NextStep * updated.SpectralRadius;
        bool pays =
            reach / Stabilised.StagesFor(updated.NextStep)
            > RequiredGain * updated.ExplicitReach / DormandPrince.Stages;
        (updated.Votes, updated.Patience) = pays ? (0, 3) : (updated.Votes + 1, updated.Patience);
        if (updated.Votes >= VotesToReturn)
        {
            (updated.IsStabilised, updated.Votes, updated.Patience) = (
                false,
                0,
                Math.Min(2 * updated.Patience, 100)
            );
        }
    }
}
