namespace BlobNotebooks;

/// <summary>A user's function and its gradient. Its Laplacian, if that is not given, comes from differences of the gradient.</summary>
internal sealed class CustomPotential(string name, int dimension, Func<double[], double> value, Func<double[], double[]> gradient, Func<double[], double>? laplacian)
    : ExternalPotential($"Custom({Text.Quoted(name)})"), IPreparedPotential
{
    // Few bits, so that it adds exactly; but no round number, which a periodic potential could have as its period.
    private const double FirstStep = 3823.0 / (1 << 20);

    public string? WhyNoLaplacian => null;

    public override IPreparedPotential Prepare(Settings settings) => this;

    public double Value(double[] point) => value(point);

    public void AddTo(double[] sums, double[] positions, int count)
    {
        var point = new double[dimension];
        for (int i = 0; i < count; i++)
        {
            for (int axis = 0; axis < dimension; axis++)
                point[axis] = positions[axis * count + i];
            double[] slope = Gradient(point);
            for (int axis = 0; axis < dimension; axis++)
                sums[axis * count + i] += slope[axis];
            sums[dimension * count + i] += laplacian?.Invoke([.. point]) ?? Differenced(point);
        }
    }

    /// <summary>V(b) − V(a) = ∫ ∇V·dx along each axis, on a few segments near the origin where V is defined.</summary>
    public void RequireMatchingGradient()
    {
        foreach ((double corner, int axis) in new[] { 0.173, -0.611, 1.29 }.SelectMany(corner => Enumerable.Range(0, dimension).Select(axis => (corner, axis))))
        {
            double[] At(double shift) => [.. Enumerable.Range(0, dimension).Select(k => corner * (1 - 0.37 * k) + (k == axis ? shift : 0))];
            (double first, double last) = (value(At(0)), value(At(0.25)));
            double integral = Quadrature.Integrate(shift => Gradient(At(shift))[axis], [0, 0.25], 1e-11);
            double variation = Quadrature.Integrate(shift => Math.Abs(Gradient(At(shift))[axis]), [0, 0.25], 0.1);
            if (Math.Abs(last - first - integral) > 1e-6 * variation + 1e-10 * (Math.Abs(first) + Math.Abs(last)) + 1e-15)
            {
                throw new ArgumentException(
                    $"The gradient of the potential {Text.Quoted(name)} does not match its value: along {Points.AxisName(axis)} from {Text.Call("", At(0).Select(x => Math.Round(x, 5)))} "
                    + $"the value changes by {Text.Short(last - first, 9)}, but the gradient integrates to {Text.Short(integral, 9)}.");
            }

            if (laplacian?.Invoke(At(0)) is { } given && Differenced(At(0)) is var found && Math.Abs(given - found) > 1e-5 * (Math.Abs(found) + Geometry.Length(Gradient(At(0)))))
                throw new ArgumentException($"The Laplacian of the potential {Text.Quoted(name)} is {Text.Short(given, 9)} where its gradient gives {Text.Short(found, 9)}.");
        }
    }

    private double[] Gradient(double[] point)
    {
        double[] slope = gradient([.. point]);
        Require.That(slope.Length == dimension, slope.Length, "the dimension of space", "gradient.Length");
        return slope;
    }

    private double Differenced(double[] point) => Enumerable.Range(0, dimension).Sum(axis =>
    {
        double[] moved = [.. point];
        return Differences.Derivative(
            x =>
            {
                moved[axis] = x;
                return Gradient(moved)[axis];
            },
            point[axis],
            FirstStep);
    });
}
