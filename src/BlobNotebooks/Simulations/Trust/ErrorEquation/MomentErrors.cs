using MathNet.Numerics.LinearAlgebra;

namespace BlobNotebooks;

/// <summary>What the error of a species' density does to its positions and moments.</summary>
internal sealed class MomentErrors
{
    // A pattern is held against its present size, until it has decayed to this share of its
    // largest.
    private const double FadedPattern = 0.1;

    // A pattern below this share of the spread is not told from the grain of the particles.
    private const double LeastPattern = 1e-5;

    private readonly SpeciesCells species;
    private readonly ErrorGrid grid;
    private readonly double[] error;

    public MomentErrors(SpeciesCells species)
    {
        this.species = species;
        grid = species.Grid;
        error = species.Error.Masses;
        LargestPatterns = [.. species.Error.LargestPatterns];
        Position = OfVariance();
        for (int axis = 0; axis < grid.Dimension; axis++)
            Position = Math.Max(Position, MeanShift(error, axis) / SizeAlong(axis));
        double atWalls =
            species.WallLayer / Enumerable.Range(0, grid.Dimension).Min(species.Shape.Spread);
        IsMostlyAtWalls = atWalls > Position;
        Position += atWalls;
    }

    /// <summary>
    /// The relative error of the variance in the worst direction; or, if that is more, the mean
    /// distance that the mass is off along an axis, over the cloud's size along it.
    /// </summary>
    public double Position { get; }

    /// <summary>Whether most of that is the <see cref="SpeciesCells.WallLayer"/>.</summary>
    public bool IsMostlyAtWalls { get; }

    /// <summary>The furthest that the cloud has been from uniform, along each axis.</summary>
    public double[] LargestPatterns { get; }

    /// <summary>The largest error of the density over the largest density, and its place.</summary>
    public PlacedError Density()
    {
        int worst = 0;
        double peak = 0;
        double ErrorIn(int cell) => Math.Abs(error[cell]) / grid.Volumes[cell];
        for (int cell = 0; cell < grid.Count; cell++)
        {
            peak = Math.Max(peak, species.Masses[cell] / grid.Volumes[cell]);
            if (ErrorIn(cell) > ErrorIn(worst))
                worst = cell;
        }

        double[] place = Column.Point(Column.Axes(grid.Centres, grid.Dimension), worst);
        return new(ErrorIn(worst) / peak, place);
    }

    /// <summary>
    /// How fast a source feeds the error: the product of their fluxes, summed over the marginals.
    /// </summary>
    public double Feeding(double[] source)
    {
        double sum = 0;
        foreach ((int axis, GridAxis along) in grid.Axes.Index())
        {
            double[] ofError = Passed(Marginal(error, axis), along);
            double[] ofSource = Passed(Marginal(source, axis), along);
            double spread = species.Shape.Spread(axis);
            for (int k = 0; k < along.Cells; k++)
                sum += ofError[k] * ofSource[k] * along.DistanceBelow(k) / spread;
        }

        return sum;
    }

    /// <summary>
    /// Whether much of the error is mass that had to pass where the density is thin: more than lies
    /// within a spread of that place.
    /// </summary>
    public bool HasPassedThinRegion()
    {
        const double Much = 0.3;

        double[] trueMasses = VectorAlgebra.Sum(species.Masses, 1, error);
        for (int axis = 0; axis < grid.Dimension; axis++)
        {
            GridAxis along = grid.Axes[axis];
            double[] passed = Passed(Marginal(error, axis), along);
            double[] masses = Marginal(trueMasses, axis);
            double most = VectorAlgebra.Largest(passed);
            double SquaredArm(double x) => Math.Pow(species.Shape.Arm(axis, x), 2);
            double moment = masses
                .Zip(along.Centres, (mass, x) => Math.Abs(mass) * SquaredArm(x))
                .Sum();
            double spread = Math.Sqrt(moment / species.Shape.Mass);
            for (int k = 0; k < along.Cells; k++)
            {
                double nearby = Math.Abs(masses[k]) / along.Width(k) * spread;
                if (Math.Abs(passed[k]) > Math.Max(Much * most, nearby))
                    return true;
            }
        }

        return false;
    }

    // The mass that must pass each lower face to make this error; on a circle, the least such.
    private static double[] Passed(double[] errors, GridAxis along)
    {
        var passed = new double[errors.Length];
        for (int k = 1; k < errors.Length; k++)
            passed[k] = passed[k - 1] - errors[k - 1];
        if (!along.Wraps)
            return passed;
        double median = passed.Order().ElementAt(errors.Length / 2);
        return Array.ConvertAll(passed, mass => mass - median);
    }

    private static double Transport(double[] errors, GridAxis along)
    {
        double[] passed = Passed(errors, along);
        double sum = 0;
        for (int k = 0; k < passed.Length; k++)
            sum += Math.Abs(passed[k]) * along.DistanceBelow(k);
        return sum;
    }

    // The largest eigenvalue of C⁻¹ δC, for the covariance C.
    private double OfVariance()
    {
        int d = grid.Dimension;
        Matrix<double> change = Matrix<double>.Build.Dense(d, d);
        double[][] arms = [.. Enumerable.Range(0, d).Select(ArmsInSpreads)];
        for (int a = 0; a < d; a++)
        {
            double[] weighted = VectorAlgebra.Product(error, arms[a]);
            for (int b = 0; b < d; b++)
                change[a, b] = VectorAlgebra.Dot(weighted, arms[b]) / species.Shape.Mass;
        }

        if (d == 1 || !double.IsFinite(change.FrobeniusNorm()))
            return Math.Abs(change[0, 0]);
        CloudShape shape = species.Shape;
        Matrix<double> correlation = Matrix<double>.Build.Dense(d, d, (a, b) =>
            shape.Covariance[a, b] / (shape.Spread(a) * shape.Spread(b))
        );
        Matrix<double> whitening = correlation.Cholesky().Factor.Inverse();
        Matrix<double> relative = whitening * change * whitening.Transpose();
        return relative.Evd(Symmetricity.Symmetric).EigenValues.Max(value => value.Magnitude);
    }

    private double[] ArmsInSpreads(int axis)
    {
        double[] arms = grid.Centres[(axis * grid.Count)..((axis + 1) * grid.Count)];
        foreach (ref double arm in arms.AsSpan())
            arm = species.Shape.Arm(axis, arm) / species.Shape.Spread(axis);
        return arms;
    }

    // The spread; but a cloud that fills a box is as large as its departure from uniform.
    private double SizeAlong(int axis)
    {
        double spread = species.Shape.Spread(axis);
        if (!grid.Axes[axis].FillsDomain || grid.Ball is not null)
            return spread;
        double[] departure = VectorAlgebra.Sum(
            species.Masses,
            -species.Shape.Mass / grid.Volumes.Sum(),
            grid.Volumes
        );
        double pattern = MeanShift(departure, axis);
        LargestPatterns[axis] = Math.Max(LargestPatterns[axis], pattern);
        pattern = Math.Max(pattern, FadedPattern * LargestPatterns[axis]);
        pattern = Math.Max(pattern, Math.Max(LeastPattern * spread, species.Grain));
        return Math.Min(pattern, spread);
    }

    // The Wasserstein distance W₁ along an axis: of the marginal, or line by line if that is more.
    private double MeanShift(double[] errors, int axis)
    {
        GridAxis along = grid.Axes[axis];
        double byLines = 0;
        for (int first = 0; first < grid.Count && grid.Dimension > 1; first++)
        {
            if (grid.IndexAlong(axis, first) == 0)
                byLines += Transport(WithinLine(errors, axis, first), along);
        }

        return Math.Max(Transport(Marginal(errors, axis), along), byLines) / species.Shape.Mass;
    }

    // The errors on a line, less those that belong to the mass of the whole line.
    private double[] WithinLine(double[] errors, int axis, int first)
    {
        var line = new double[grid.Axes[axis].Cells];
        var masses = new double[line.Length];
        for (int k = 0; k < line.Length; k++)
        {
            line[k] = errors[first + k * grid.Stride(axis)];
            masses[k] = species.Masses[first + k * grid.Stride(axis)];
        }

        double mass = masses.Sum();
        return mass > 0 ? VectorAlgebra.Sum(line, -line.Sum() / mass, masses) : masses;
    }

    private double[] Marginal(double[] masses, int axis)
    {
        var sums = new double[grid.Axes[axis].Cells];
        for (int cell = 0; cell < grid.Count; cell++)
            sums[grid.IndexAlong(axis, cell)] += masses[cell];
        return sums;
    }
}
