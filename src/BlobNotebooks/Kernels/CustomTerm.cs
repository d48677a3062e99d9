namespace BlobNotebooks;

/// <summary>A user's function and its derivative, checked against each other.</summary>
internal sealed record CustomTerm : KernelTerm
{
    // The central difference of order 8.
    private static readonly double[] Stencil = [4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280];

    private readonly Func<double, double> value, derivative;
    private readonly Singularity origin;

    public CustomTerm(string name, Func<double, double> value, Func<double, double> derivative)
    {
        UserName = name;
        this.value = value;
        this.derivative = derivative;
        RequireMatchingDerivative();
        origin = MeasureOrigin(Math.ScaleB(1, -26)) ?? MeasureOrigin(Math.ScaleB(1, -14)) ?? new(2, 0);
    }

    public override string UserName { get; }

    public override double Value(double r, int dimension) => Defined(value(r), "value", r);

    public override double Derivative(double r, int dimension) => Defined(derivative(r), "derivative", r);

    // A step of r/256 leaves about 1e-13 of rounding. It shrinks where the differences show a finer scale or a kink.
    public override double SecondDerivative(double r, int dimension)
    {
        double step = Math.ScaleB(1, Math.ILogB(r) - 8), coarse = Difference(r, step, out double size);
        for (int halvings = 0; halvings < 20; halvings++)
        {
            step /= 2;
            double fine = Difference(r, step, out _);
            if (Math.Abs(fine - coarse) <= 2e-15 * (size + r * Math.Abs(fine)) / step)
                break;
            coarse = fine;
        }

        return coarse;
    }

    public override Singularity[] NearOrigin(int dimension) => [origin];

    private double Difference(double r, double step, out double size)
    {
        double sum = size = 0;
        for (int k = Stencil.Length; k > 0; k--)
        {
            double ahead = derivative(r + k * step), behind = derivative(r - k * step);
            sum += Stencil[k - 1] * (ahead - behind);
            size = Math.Max(size, Math.Max(Math.Abs(ahead), Math.Abs(behind)));
        }

        return sum / step;
    }

    // K(b) − K(a) = ∫ K', which unlike a difference quotient also holds across kinks.
    private void RequireMatchingDerivative()
    {
        const double Ratio = 1.37;
        double typical = Math.Abs(Value(1, 1));
        for (double from = 1e-4; from < 100; from *= Ratio)
        {
            double to = from * Ratio, first = Value(from, 1), last = Value(to, 1);
            if (from > 1 && (double.IsInfinity(last) || double.IsInfinity(derivative(to))))
                return;
            double integral = Quadrature.Integrate(r => Derivative(r, 1), [from, to], 1e-11);
            double allowed = 1e-8 * Math.Abs(integral) + 1e-10 * (Math.Abs(first) + Math.Abs(last) + typical) + 1e-300;
            if (!(Math.Abs(last - first - integral) <= allowed))
            {
                throw new ArgumentException(
                    $"The derivative of the kernel {Text.Quoted(UserName)} does not match its value: from r = {Text.Short(from)} to {Text.Short(to)} "
                    + $"the value changes by {Text.Short(last - first, 9)}, but the derivative integrates to {Text.Short(integral, 9)}.");
            }
        }
    }

    // The power that K' follows near r, or null if rounding hides it.
    private Singularity? MeasureOrigin(double r)
    {
        double near = derivative(r), middle = derivative(2 * r), far = derivative(4 * r);
        if (double.IsInfinity(near))
            return new(double.NegativeInfinity, Math.Sign(near));
        double exponent = 1 + Math.Log2(middle / near);
        if (!(Math.Abs(exponent - 1 - Math.Log2(far / middle)) < 0.01))
            return null;
        exponent = Math.Abs(exponent - Math.Round(exponent)) < 1e-3 ? Math.Round(exponent) : exponent;
        return new(exponent, near / Math.Pow(r, exponent - 1));
    }

    private double Defined(double result, string what, double r) => double.IsNaN(result)
        ? throw new ArgumentException($"The {what} of the kernel {Text.Quoted(UserName)} is NaN at r = {Text.Exact(r)}, but must be a number for every r > 0.")
        : result;
}
