namespace BlobNotebooks;

/// <summary>
/// How a kernel behaves as r → 0: K'(r) ≈ Factor · r^(Exponent − 1), like Factor · r^Exponent /
/// Exponent.
/// </summary>
internal readonly record struct Singularity(double Exponent, double Factor)
{
    /// <summary>That of a kernel which is flatter than r².</summary>
    public static Singularity Flat => new(2, 0);

    public Singularity Times(double factor) => new(Exponent, factor * Factor);
}

/// <summary>One radial function, of which kernels are linear combinations.</summary>
internal abstract record KernelTerm
{
    /// <summary>The name of a user's own function; null for a built-in one.</summary>
    public virtual string? UserName => null;

    public abstract double Value(double r, int dimension);

    public abstract double Derivative(double r, int dimension);

    public abstract double SecondDerivative(double r, int dimension);

    /// <summary>
    /// The powers that lead at the origin, most singular first; those above r² may be left out.
    /// </summary>
    public abstract Singularity[] NearOrigin(int dimension);

    /// <summary>
    /// K'(r) less the slope of a cusp at the origin, so that cusps which cancel in a sum lose no
    /// digits.
    /// </summary>
    public virtual double DerivativeLessCusp(double r, int dimension)
    {
        Singularity leading = NearOrigin(dimension)[0];
        double slopeOfCusp = leading.Exponent == 1 ? leading.Factor : 0;
        return Derivative(r, dimension) - slopeOfCusp;
    }

    /// <summary>c if the term is c times the Newtonian kernel.</summary>
    public virtual double? NewtonianFactor(int dimension) => null;
}

/// <summary>|x|/2, log(r)/2π or −1/(4πr).</summary>
internal sealed record NewtonianTerm : KernelTerm
{
    public override double Value(double r, int dimension)
    {
        double shape = dimension switch
        {
            1 => r,
            2 => Math.Log(r),
            _ => -1 / r,
        };
        return shape / Geometry.SphereArea(dimension);
    }

    public override double Derivative(double r, int dimension) =>
        1 / (Geometry.SphereArea(dimension) * Geometry.Power(r, dimension - 1));

    public override double SecondDerivative(double r, int dimension) =>
        (1 - dimension) * Derivative(r, dimension) / r;

    public override Singularity[] NearOrigin(int dimension) =>
        [new(2 - dimension, 1 / Geometry.SphereArea(dimension))];

    public override double? NewtonianFactor(int dimension) => 1;
}

/// <summary>r^a/a, and log r for a = 0.</summary>
internal sealed record PowerTerm(double Exponent) : KernelTerm
{
    public bool IsPolynomial => Exponent > 0 && Exponent % 2 == 0;

    public override double Value(double r, int dimension) =>
        Exponent == 0 ? Math.Log(r) : Math.Pow(r, Exponent) / Exponent;

    public override double Derivative(double r, int dimension) => Math.Pow(r, Exponent - 1);

    public override double SecondDerivative(double r, int dimension) =>
        (Exponent - 1) * Math.Pow(r, Exponent - 2);

    public override Singularity[] NearOrigin(int dimension) => [new(Exponent, 1)];

    public override double? NewtonianFactor(int dimension) =>
        Exponent == 2 - dimension ? Geometry.SphereArea(dimension) : null;
}

/// <summary>e^(−r/l).</summary>
internal sealed record ExponentialTerm(double Length) : KernelTerm
{
    public override double Value(double r, int dimension) => Math.Exp(-r / Length);

    public override double Derivative(double r, int dimension) => -Value(r, dimension) / Length;

    public override double SecondDerivative(double r, int dimension) =>
        Value(r, dimension) / (Length * Length);

    public override Singularity[] NearOrigin(int dimension) =>
        [new(1, -1 / Length), new(2, 1 / (Length * Length))];

    public override double DerivativeLessCusp(double r, int dimension) =>
        -Geometry.ExpM1(-r / Length) / Length;
}

/// <summary>e^(−r²/l²).</summary>
internal sealed record GaussianTerm(double Length) : KernelTerm
{
    public override double Value(double r, int dimension) => Math.Exp(-(r / Length) * (r / Length));

    public override double Derivative(double r, int dimension) =>
        -2 * r * Value(r, dimension) / (Length * Length);

    public override double SecondDerivative(double r, int dimension) =>
        -2 * (Value(r, dimension) + r * Derivative(r, dimension)) / (Length * Length);

    public override Singularity[] NearOrigin(int dimension) => [new(2, -2 / (Length * Length))];
}
