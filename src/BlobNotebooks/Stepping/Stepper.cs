namespace BlobNotebooks;

internal enum StepperKind
{
    Auto,
    DormandPrince,
    Stabilised,
    RungeKutta4,
    Euler,
}

/// <summary>A method of time stepping. Make one with <see cref="Steppers"/>.</summary>
public sealed class Stepper
{
    internal Stepper(StepperKind kind, double? fixedStep = null)
    {
        Kind = kind;
        FixedStep = fixedStep;
    }

    internal StepperKind Kind { get; }

    internal double? FixedStep { get; }

    /// <summary>The call that makes this stepper, without its class name.</summary>
    internal string Expression => Text.Call(Kind.ToString(), FixedStep is { } step ? [step] : []);

    /// <inheritdoc/>
    public override string ToString() => $"Steppers.{Expression}";
}

/// <summary>The methods of time stepping. All of them land exactly on each output time.</summary>
public static class Steppers
{
    /// <summary>
    /// The default: <see cref="DormandPrince"/>, changing to <see cref="Stabilised"/> while that is
    /// cheaper.
    /// </summary>
    public static Stepper Auto() => new(StepperKind.Auto);

    /// <summary>The adaptive Dormand-Prince pair 8(5,3).</summary>
    public static Stepper DormandPrince() => new(StepperKind.DormandPrince);

    /// <summary>The adaptive Runge-Kutta-Chebyshev method of order 2, for stiff runs.</summary>
    public static Stepper Stabilised() => new(StepperKind.Stabilised);

    /// <summary>
    /// The classical Runge-Kutta method with a fixed step, and no control of the error.
    /// </summary>
    public static Stepper RungeKutta4(double step) =>
        new(StepperKind.RungeKutta4, Require.Positive(step));

    /// <summary>Euler's method with a fixed step, and no control of the error.</summary>
    public static Stepper Euler(double step) => new(StepperKind.Euler, Require.Positive(step));
}
