namespace BlobNotebooks;

/// <summary>A user's function and its derivative.</summary>
internal sealed record CustomTerm : KernelTerm
{
    // K'' is a difference of K' whose first step is about r/2⁸, which leaves 1e-13 of rounding.
    private const int OctavesBelowRadius = 8;

    // The power at the origin is read this many octaves below the kernel's length: at the square
    // root of the rounding unit or, if rounding hides it there, at about its fourth root.
    private const int NearOctaves = 26;
    private const int FartherOctaves = 14;

    // K' follows a power if two neighbouring octaves give exponents that differ by less than this.
    private const double SteadyExponent = 0.01;

    // The next term of K' shifts a measured exponent, so one this near a whole number is whole.
    private const double WholeExponent = 1e-3;

    private readonly Func<double, double> value;
    private readonly Func<double, double> derivative;
    private readonly SmoothCore? core;
    private readonly Singularity origin;

    public CustomTerm(string name, Func<double, double> value, Func<double, double> derivative)
    {
        UserName = name;
        this.value = value;
        this.derivative = derivative;

        double length = KernelLength.Of(derivative) ?? 1;
        Func<double, double> namedValue = UserFunctions.Named(value, Describe(name, "value"));
        Func<double, double> namedSlope = UserFunctions.Named(
            derivative,
            Describe(name, "derivative")
        );
        Survey = new(name, namedValue, namedSlope, length);
        core = SmoothCore.Fit(namedSlope, length);
        origin = core?.Origin ?? MeasureOrigin(namedSlope, length);
    }

    public override string UserName { get; }

    public KernelSurvey Survey { get; }

    /// <summary>A result of the user's function, unless it is NaN.</summary>
    public static double Defined(double result, string name, string what, double r)
    {
        if (!double.IsNaN(result))
            return result;
        throw new ArgumentException(
            $"{Describe(name, what)} is NaN at r = {Text.Exact(r)}, "
                + "but must be a number for every r > 0."
        );
    }

    public override double Value(double r, int dimension) =>
        Defined(value(r), UserName, "value", r);

    public override double Derivative(double r, int dimension)
    {
        if (core is not null && r < core.Radius)
            return core.Derivative(r);
        return Defined(derivative(r), UserName, "derivative", r);
    }

    public override double SecondDerivative(double r, int dimension)
    {
        if (core is not null && r < core.Radius)
            return core.SecondDerivative(r);
        double firstStep = Math.ScaleB(1, Math.ILogB(r) - OctavesBelowRadius);
        return Differences.Derivative(derivative, r, firstStep);
    }

    public override Singularity[] NearOrigin(int dimension) => [origin];

    private static string Describe(string name, string what) =>
        $"The {what} of the kernel {Text.Quoted(name)}";

    private static Singularity MeasureOrigin(Func<double, double> derivative, double length) =>
        PowerNear(derivative, Math.ScaleB(length, -NearOctaves))
        ?? PowerNear(derivative, Math.ScaleB(length, -FartherOctaves))
        ?? Singularity.Flat;

    // If K' = c r^(a−1), then a = 1 + log₂(K'(2r)/K'(r)). Null if rounding hides the power.
    private static Singularity? PowerNear(Func<double, double> derivative, double r)
    {
        double near = derivative(r);
        double middle = derivative(2 * r);
        double far = derivative(4 * r);
        if (double.IsInfinity(near))
            return new(double.NegativeInfinity, Math.Sign(near));

        double exponent = 1 + Math.Log2(middle / near);
        bool isSteady = Math.Abs(exponent - 1 - Math.Log2(far / middle)) < SteadyExponent;
        if (!isSteady)
            return null;
        if (Math.Abs(exponent - Math.Round(exponent)) < WholeExponent)
            exponent = Math.Round(exponent);
        return new(exponent, near / Math.Pow(r, exponent - 1));
    }
}
