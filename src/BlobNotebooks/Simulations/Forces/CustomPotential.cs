namespace BlobNotebooks;

/// <summary>
/// A user's function and its gradient. Its Laplacian, if that is not given, comes from differences
/// of the gradient.
/// </summary>
internal sealed class CustomPotential(
    string name,
    int dimension,
    Func<double[], double> value,
    Func<double[], double[]> gradient,
    Func<double[], double>? laplacian
) : ExternalPotential($"Custom({Text.Quoted(name)})")
{
    // In the unit of length. Few bits, so that it adds exactly; but no round number, which a
    // periodic potential could have as its period.
    private const double FirstStep = 3823.0 / (1 << 20);

    // The rounding in a difference of gradients, as a share of them; and the share of ΔV from which
    // it is worth avoiding.
    private const double DifferenceRounding = 1e-14;
    private const double HarmfulRounding = 1e-10;

    public string Name => name;

    public override IPreparedPotential Prepare(Settings settings) =>
        new Prepared(this, dimension, settings);

    /// <summary>
    /// Checks the functions against each other where the initial data are, if those are known yet.
    /// </summary>
    public void RequireMatchingGradient(Settings settings)
    {
        if (CloudBox.Of(settings) is { } box)
            new GradientCheck(this, box, UnitOf(settings, box)).RequireMatchInBox();
    }

    public double Value(double[] point) => value(point);

    public double[] Gradient(double[] point)
    {
        double[] slope = gradient([.. point]);
        Require.That(
            slope.Length == dimension,
            slope.Length,
            "the dimension of space",
            "gradient.Length"
        );
        return slope;
    }

    /// <summary>ΔV as the user gives it, or null.</summary>
    public double? GivenLaplacian(double[] point) => laplacian?.Invoke([.. point]);

    /// <summary>
    /// ΔV from differences of the gradient, whose steps start well below a unit of length.
    /// </summary>
    public double DifferencedLaplacian(double[] point, double unit)
    {
        double step = FirstStep * Magnitudes.PowerOfTwo(unit);
        double found = Differenced(point, step);
        if (unit >= 1)
            return found;

        // A small cloud may lie in a wide potential, where short steps leave much rounding.
        // Steps that suit a length of 1 are then better, provided that they agree.
        double size = Geometry.Length(Gradient(point)) + Geometry.Length(point) * Math.Abs(found);
        double rounding = DifferenceRounding * size / step;
        if (rounding <= HarmfulRounding * Math.Abs(found))
            return found;
        double wide = Differenced(point, FirstStep);
        return Math.Abs(wide - found) <= rounding ? wide : found;
    }

    private static double UnitOf(Settings settings, CloudBox box) =>
        settings.LengthScale ?? box.GuessUnit(settings.Delta ?? settings.Spacing);

    private double Differenced(double[] point, double step) =>
        Enumerable
            .Range(0, dimension)
            .Sum(axis =>
            {
                double[] moved = [.. point];
                double Slope(double x)
                {
                    moved[axis] = x;
                    return Gradient(moved)[axis];
                }

                return Differences.Derivative(Slope, point[axis], step);
            });

    private sealed class Prepared(CustomPotential potential, int dimension, Settings settings)
        : IPreparedPotential
    {
        // Null for a field with no initial data, which takes its unit from the points that it is
        // given.
        private readonly double? knownUnit = CloudBox.Of(settings) is { } box
            ? UnitOf(settings, box)
            : null;
        private bool isChecked;

        public string? WhyNoLaplacian => null;

        public double Value(double[] point) => potential.Value(point);

        public void AddTo(double[] sums, double[] positions, int count)
        {
            IReadOnlyList<IReadOnlyList<double>> axes = Column.Axes(
                positions,
                dimension,
                count,
                0,
                count
            );
            double unit = knownUnit ?? UnitOf(settings, CloudBox.Of(axes));
            if (!isChecked)
                new GradientCheck(potential, CloudBox.Of(axes), unit).RequireMatchBeside(axes);
            isChecked = true;

            var point = new double[dimension];
            for (int i = 0; i < count; i++)
            {
                for (int axis = 0; axis < dimension; axis++)
                    point[axis] = positions[axis * count + i];
                double[] slope = potential.Gradient(point);
                for (int axis = 0; axis < dimension; axis++)
                    sums[axis * count + i] += slope[axis];
                sums[dimension * count + i] += potential.GivenLaplacian(point)
                    ?? potential.DifferencedLaplacian(point, unit);
            }
        }
    }
}
