using MathNet.Numerics.LinearAlgebra;

namespace BlobNotebooks;

/// <summary>What the error of a species' density does to its positions and moments.</summary>
internal sealed class MomentErrors
{
    // A pattern is held against its present size, until it has decayed to this share of its
    // largest.
    private const double FadedPattern = 0.1;

    // A pattern below these shares of the spread, or of the mass, is not told from the grain of the
    // particles.
    private const double LeastPattern = 1e-5;
    private const double LeastPatternInMass = 1e-3;

    private readonly SpeciesCells species;
    private readonly ErrorGrid grid;
    private readonly double[] error;

    // From the uniform state.
    private readonly double[] departure;

    public MomentErrors(SpeciesCells species)
    {
        this.species = species;
        grid = species.Grid;
        error = species.Error.Masses;
        double uniform = species.Shape.Mass / grid.Volumes.Sum();
        departure = VectorAlgebra.Sum(species.Masses, -uniform, grid.Volumes);
        LargestPatterns = [.. species.Error.LargestPatterns];

        double ofShifts = Enumerable.Range(0, grid.Dimension).Max(OfShift);
        Position = Math.Max(Math.Max(OfVariance(), OfMass()), ofShifts);
    }

    /// <summary>
    /// The largest of three relative errors: that of the variance in the worst direction, the mean
    /// distance that the mass is off along an axis, and ∫ |e|, which sees what is smaller than the
    /// cloud.
    /// </summary>
    public double Position { get; }

    /// <summary>
    /// The furthest that the cloud has been from uniform: along each axis, and last in L¹.
    /// </summary>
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
            double spread = TrueSpread(axis);
            for (int k = 0; k < along.Cells; k++)
            {
                double nearby = Math.Abs(masses[k]) / along.Width(k) * spread;
                if (Math.Abs(passed[k]) > Math.Max(Much * most, nearby))
                    return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The standard deviation of the equation's density, in its thinnest direction.
    /// </summary>
    public double ThinnestTrueSpread()
    {
        CloudShape shape = species.Shape;
        Matrix<double> covariance = SecondMoments(error)
            .MapIndexed(
                (a, b, change) =>
                    shape.Covariance[a, b] + change * shape.Spread(a) * shape.Spread(b)
            );
        return Math.Sqrt(Math.Max(covariance.Evd(Symmetricity.Symmetric).EigenValues[0].Real, 0));
    }

    // The same along an axis.
    private double TrueSpread(int axis)
    {
        double[] masses = Marginal(VectorAlgebra.Sum(species.Masses, 1, error), axis);
        double Moment(double mass, double x) =>
            Math.Abs(mass) * Math.Pow(species.Shape.Arm(axis, x), 2);
        return Math.Sqrt(masses.Zip(grid.Axes[axis].Centres, Moment).Sum() / species.Shape.Mass);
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
        Matrix<double> change = SecondMoments(error);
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

    // About the particles' centre, in units of their spreads and their mass.
    private Matrix<double> SecondMoments(double[] masses)
    {
        int d = grid.Dimension;
        double[][] arms = [.. Enumerable.Range(0, d).Select(ArmsInSpreads)];
        double Moment(int a, int b) =>
            VectorAlgebra.Dot(VectorAlgebra.Product(masses, arms[a]), arms[b]) / species.Shape.Mass;
        return Matrix<double>.Build.Dense(d, d, Moment);
    }

    private double[] ArmsInSpreads(int axis)
    {
        double[] arms = grid.Centres[(axis * grid.Count)..((axis + 1) * grid.Count)];
        foreach (ref double arm in arms.AsSpan())
            arm = species.Shape.Arm(axis, arm) / species.Shape.Spread(axis);
        return arms;
    }

    private double OfMass()
    {
        double Share(double[] masses) => masses.Sum(Math.Abs) / species.Shape.Mass;
        double least = Math.Max(LeastPatternInMass, species.Jitter);
        bool fillsBox = grid.Axes.All(axis => axis.FillsDomain) && grid.Ball is null;
        double size = fillsBox ? Pattern(grid.Dimension, Share(departure), least) : 1;
        return Share(error) / Math.Min(size, 1);
    }

    private double OfShift(int axis)
    {
        double spread = species.Shape.Spread(axis);
        GridAxis along = grid.Axes[axis];
        double size = spread;
        if (along.FillsDomain && grid.Ball is null)
        {
            double least = Math.Max(LeastPattern * spread, species.Jitter * along.Width(0));
            size = Math.Min(spread, Pattern(axis, MeanShift(departure, axis), least));
        }

        double travel = Math.Max(spread, Math.Abs(species.Error.Travel[axis]));
        double roundCircle = Math.Abs(species.Error.TravelError[axis]) / travel;
        return Math.Max(MeanShift(error, axis) / size, roundCircle);
    }

    // A cloud that fills a box is only as large as its departure from uniform.
    private double Pattern(int measure, double present, double least)
    {
        LargestPatterns[measure] = Math.Max(LargestPatterns[measure], present);
        return Math.Max(Math.Max(present, FadedPattern * LargestPatterns[measure]), least);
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
