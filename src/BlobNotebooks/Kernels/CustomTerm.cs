namespace BlobNotebooks;

/// <summary>A user's function and its derivative.</summary>
internal sealed record CustomTerm : KernelTerm
{
    private readonly Func<double, double> value,
        derivative;
    private readonly Singularity origin;

    // The kernel's own length, in which every radius below is measured.
    private readonly double length;

    // K'/r and K'' below a radius, for a derivative whose own terms cancel there.
    private readonly (double Radius, PiecewiseChebyshev Force, PiecewiseChebyshev Curvature)? core;

    public CustomTerm(string name, Func<double, double> value, Func<double, double> derivative)
    {
        UserName = name;
        this.value = value;
        this.derivative = derivative;
        length = KernelLength.Of(derivative) ?? 1;
        Survey = new(name, value, derivative, length);
        core = FitCore();
        origin = core is { } fitted
            ? new(2, fitted.Force.Evaluate(0))
            : MeasureOrigin(Math.ScaleB(length, -26))
                ?? MeasureOrigin(Math.ScaleB(length, -14))
                ?? new(2, 0);
    }

    public override string UserName { get; }

    public KernelSurvey Survey { get; }

    /// <summary>A result of the user's function, unless it is NaN.</summary>
    public static double Defined(double result, string name, string what, double r) =>
        double.IsNaN(result)
            ? throw new ArgumentException(
                $"The {what} of the kernel {Text.Quoted(name)} is NaN at r = {Text.Exact(r)}, but must be a number for every r > 0."
            )
            : result;

    public override double Value(double r, int dimension) =>
        Defined(value(r), UserName, "value", r);

    public override double Derivative(double r, int dimension) =>
        r < core?.Radius
            ? r * core.Value.Force.Evaluate(r)
            : Defined(derivative(r), UserName, "derivative", r);

    // A first step of r/256 leaves about 1e-13 of rounding.
    public override double SecondDerivative(double r, int dimension) =>
        r < core?.Radius
            ? core.Value.Curvature.Evaluate(r)
            : Differences.Derivative(derivative, r, Math.ScaleB(1, Math.ILogB(r) - 8));

    public override Singularity[] NearOrigin(int dimension) => [origin];

    // A derivative like e^(−r/2) − e^(−r) is all rounding at small r. If it is smooth, its series
    // over a wider range is not.
    private (double, PiecewiseChebyshev, PiecewiseChebyshev)? FitCore()
    {
        const int Degree = 20;
        double nearZero = 1e-20 * length;
        bool vanishes =
            Math.Abs(derivative(nearZero)) < 1e-11 * Math.Abs(derivative(1e-3 * length));
        bool keepsItsDigits =
            Math.Abs(derivative(nearZero) / derivative(2 * nearZero) - 0.5) < 1e-6;
        if (!vanishes || keepsItsDigits)
            return null;
        for (double width = 4 * length; width > 1e-4 * length; width /= 4)
        {
            double[] values = Array.ConvertAll(Chebyshev.Nodes(Degree), x =>
                derivative(Math.Max(nearZero, width * (x + 1) / 2))
            );
            double[] series = Chebyshev.Interpolate(Chebyshev.Transform(Degree), values);
            double[] slope = Chebyshev.Derivative(series);
            double size = Chebyshev.Tail(series, 0);
            double radius = width / 16;
            if (!(Chebyshev.Tail(series, Degree - 2) <= 1e-14 * size))
                continue;
            double Curvature(double r) => 2 * Chebyshev.Evaluate(slope, 2 * r / width - 1) / width;
            return Math.Abs(Curvature(0)) * width > 1e-3 * size
                ? (
                    radius,
                    new(r => Quadrature.Integrate(u => Curvature(r * u), [0, 1]), [0, radius]),
                    new(Curvature, [0, radius])
                )
                : null;
        }

        return null;
    }

    // The power that K' follows near r, or null if rounding hides it.
    private Singularity? MeasureOrigin(double r)
    {
        double near = derivative(r);
        double middle = derivative(2 * r);
        double far = derivative(4 * r);
        if (double.IsInfinity(near))
            return new(double.NegativeInfinity, Math.Sign(near));
        double exponent = 1 + Math.Log2(middle / near);
        if (!(Math.Abs(exponent - 1 - Math.Log2(far / middle)) < 0.01))
            return null;
        exponent =
            Math.Abs(exponent - Math.Round(exponent)) < 1e-3 ? Math.Round(exponent) : exponent;
        return new(exponent, near / Math.Pow(r, exponent - 1));
    }
}
