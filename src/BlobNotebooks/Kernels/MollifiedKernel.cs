namespace BlobNotebooks;

/// <summary>
/// A radial function at one radius: its value, its derivative divided by r, and its Laplacian.
/// </summary>
internal readonly record struct RadialValues(double Value, double Force, double Laplacian)
{
    public static RadialValues operator +(RadialValues a, RadialValues b) =>
        new(a.Value + b.Value, a.Force + b.Force, a.Laplacian + b.Laplacian);

    public static RadialValues operator *(double c, RadialValues a) =>
        new(c * a.Value, c * a.Force, c * a.Laplacian);
}

/// <summary>
/// The regularised kernel K_δ = K ∗ ψ_δ, computed to near rounding at any radius.
/// </summary>
public sealed class MollifiedKernel
{
    // In units of δ: how near the origin a user's derivative is checked.
    private const double NearestChecked = 1e-6;

    private readonly Blob blob;

    // How far the convolution looks beyond a radius.
    private readonly double reach;

    internal MollifiedKernel(
        InteractionKernel kernel,
        Mollifier mollifier,
        double delta,
        int dimension
    )
    {
        Kernel = kernel;
        Mollifier = mollifier;
        Delta = delta;
        blob = mollifier.In(dimension);
        reach = delta * blob.Shape.Extent * blob.Terms.Max(term => term.Width);

        bool NeedsQuadrature(KernelTerm term) =>
            term is not PowerTerm { IsPolynomial: true } && term.NewtonianFactor(dimension) is null;
        if (!blob.Shape.IsContinuous && kernel.Terms.Any(t => NeedsQuadrature(t.Term)))
        {
            throw new ArgumentException(
                $"{mollifier} is discontinuous, "
                    + $"which only Newtonian and polynomial kernels allow. For {kernel}, "
                    + "use a profile that falls continuously to 0.",
                nameof(mollifier)
            );
        }
    }

    internal InteractionKernel Kernel { get; }

    internal Mollifier Mollifier { get; }

    internal double Delta { get; }

    internal int Dimension => blob.Dimension;

    /// <summary>K_δ(r).</summary>
    public double Value(double r) => At(Require.NonNegative(r), withValue: true).Value;

    /// <summary>The radial derivative K_δ'(r).</summary>
    public double Derivative(double r) => r * At(Require.NonNegative(r), withValue: false).Force;

    /// <summary>ΔK_δ at radius r.</summary>
    public double Laplacian(double r) => At(Require.NonNegative(r), withValue: false).Laplacian;

    /// <inheritdoc/>
    public override string ToString() =>
        Text.Of($"{Kernel} mollified in {Dimension}-D by {Mollifier} with δ = {Text.Short(Delta)}");

    /// <summary>
    /// All three at once. The value is right only if it is asked for, and never in a rough
    /// evaluation.
    /// </summary>
    internal RadialValues At(double r, bool withValue, bool isRough = false)
    {
        Kernel.RequireMatchAsFarAs(r + reach);
        Kernel.RequireMatchAsFarAs(NearestChecked * Delta);
        RadialValues sum = default;
        foreach ((double factor, KernelTerm term) in Kernel.Terms)
            sum += factor * Mollified(term, r, withValue, isRough);
        return sum;
    }

    private RadialValues Mollified(KernelTerm term, double r, bool withValue, bool isRough)
    {
        if (term is PowerTerm { IsPolynomial: true } power)
            return Polynomial((int)power.Exponent, r);
        if (term.NewtonianFactor(Dimension) is { } multiple)
            return multiple * Newtonian(r, withValue);
        return Convolve(term, r, isRough);
    }

    // ΔK_δ = ψ_δ, and by the divergence theorem K_δ' is the mass within r over the sphere's area.
    private RadialValues Newtonian(double r, bool withValue)
    {
        double volume = Geometry.Power(Delta, Dimension);
        return new(
            withValue ? Convolve(new NewtonianTerm(), r).Value : 0,
            blob.MeanWithin(r / Delta) / volume,
            blob.Value(r / Delta) / volume
        );
    }

    // Pizzetti's formula: K_δ = Σ δ^(2j) μ_2j Δ^j K / (2^j j! d (d + 2) … (d + 2j − 2)), where μ
    // are the moments.
    private RadialValues Polynomial(int degree, double r)
    {
        RadialValues sum = default;
        double factor = 1.0 / degree;
        int d = Dimension;
        for (int j = 0; 2 * j <= degree; j++)
        {
            // Δ^j K is a multiple of rⁿ, and Δrⁿ = n (n + d − 2) r^(n−2).
            int n = degree - 2 * j;
            double force = n == 0 ? 0 : n * Math.Pow(r, n - 2);
            var power = new RadialValues(Math.Pow(r, n), force, (n + d - 2) * force);
            sum += factor * Moment(2 * j) * power;
            factor *= Delta * Delta * n * (n + d - 2) / (2.0 * (j + 1) * (d + 2 * j));
        }

        return sum;
    }

    // The mass, and the moments that vanish, are known without rounding.
    private double Moment(int power)
    {
        if (power == 0)
            return 1;
        return power < blob.Order ? 0 : blob.Moment(power);
    }

    private RadialValues Convolve(KernelTerm term, double r, bool isRough = false)
    {
        RadialValues sum = default;
        foreach ((double weight, double width) in blob.Terms)
        {
            double s = width * Delta;
            bool allowsSeries =
                isRough && blob.Shape is GaussianShape && r < SmoothedPower.Reach * s;
            if (allowsSeries && term is PowerTerm power)
                sum += weight * SmoothedPower.At(power.Exponent, Dimension, s, r);
            else
                sum += weight * new RadialConvolution(term, blob.Shape, s, r).Evaluate();
        }

        return sum;
    }
}
