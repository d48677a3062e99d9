using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// F(|z|) z and L(|z|) as one Chebyshev series over all the differences z between the points of two
/// boxes. With u and v in [−1, 1] along each axis of the boxes, z = side · (offset + (u − v)/2).
/// </summary>
internal sealed class DifferenceSeries
{
    // A series in which the axes' degrees add up to more than this many times the degree along one
    // is too long to be of use.
    private const double MostTotalDegree = 1.5;

    private static readonly double[][]?[] Transforms = new double[][]?[TermOrder.MostDegree + 1];

    private readonly int dimension;
    private readonly int size;

    // As [k₁][k₂][k₃].
    private readonly Vector256<double>[] coefficients;

    private DifferenceSeries(int dimension, int degree)
    {
        this.dimension = dimension;
        size = degree + 1;
        coefficients = new Vector256<double>[(int)Math.Pow(size, dimension)];
    }

    /// <summary>Receives the coefficient of T_target(u) T_source(v).</summary>
    public delegate void TermVisitor(
        in Degrees target,
        in Degrees source,
        Vector256<double> coefficient
    );

    /// <summary>
    /// The series without its negligible terms, or null if this degree is too low.
    /// </summary>
    public static DifferenceSeries? TryFit(
        RadialProfile profile,
        double side,
        Offset offset,
        int degree,
        ErrorBudget budget
    )
    {
        var series = new DifferenceSeries(profile.Dimension, degree);
        series.Sample(profile.Table, side, offset);
        for (int axis = 0; axis < profile.Dimension; axis++)
            series.Transform(axis);

        // Each coefficient is an average over all the samples, so it has less noise than they.
        series.DropBelow(budget.Noise * Math.Pow(2.0 / degree, profile.Dimension / 2.0));
        if (!series.HasConverged(budget.Allowed))
            return null;

        var pruning = new Pruning(budget.Allowed);
        foreach (Vector256<double> coefficient in series.coefficients)
            pruning.Count(coefficient);
        series.DropBelow(pruning.Cut());
        return series.TotalDegree() <= MostTotalDegree * degree ? series : null;
    }

    /// <summary>The matrix of <see cref="Chebyshev.Transform"/>, made once.</summary>
    public static double[][] TransformOf(int degree) =>
        LazyInitializer.EnsureInitialized(ref Transforms[degree], () =>
            Chebyshev.Transform(degree)
        );

    /// <summary>
    /// Rewrites the series in u and v by the addition theorem, one axis at a time. It visits only
    /// the terms whose degree in u is no less than that in v along each axis. The others are their
    /// mirror images: exchanging the degrees a and b along an axis multiplies a term by (−1)^(a+b).
    /// </summary>
    public void Separate(TermVisitor visit) => Separate(coefficients, 0, default, default, visit);

    private Degrees DegreesAt(int place) =>
        dimension switch
        {
            1 => new(place, 0, 0),
            2 => new(place / size, place % size, 0),
            _ => new(place / size / size, place / size % size, place % size),
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sample(RadialTable table, double side, Offset offset)
    {
        double[] nodes = Chebyshev.Nodes(size - 1);
        for (int place = 0; place < coefficients.Length; place++)
        {
            Degrees node = DegreesAt(place);
            double x = side * (offset.X + nodes[node.X]);
            double y = dimension > 1 ? side * (offset.Y + nodes[node.Y]) : 0;
            double z = dimension > 2 ? side * (offset.Z + nodes[node.Z]) : 0;
            (double force, double scalar) = table.Evaluate(x * x + y * y + z * z);
            coefficients[place] = Vector256.Create(force * x, force * y, force * z, scalar);
        }
    }

    // Turns values into coefficients along every line in one direction.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transform(int axis)
    {
        double[][] transform = TransformOf(size - 1);
        int step = (int)Math.Pow(size, dimension - 1 - axis);
        var line = new Vector256<double>[size];
        for (int number = 0; number < coefficients.Length / size; number++)
        {
            int start = number / step * step * size + number % step;

            // Taking the middle value out keeps its rounding from the small coefficients.
            Vector256<double> middle = coefficients[start + size / 2 * step];
            for (int j = 0; j < size; j++)
                line[j] = coefficients[start + j * step] - middle;
            for (int k = 0; k < size; k++)
            {
                double[] weights = transform[k];
                Vector256<double> sum = Vector256<double>.Zero;
                for (int j = 0; j < line.Length; j++)
                    sum += weights[j] * line[j];
                coefficients[start + k * step] = sum;
            }

            coefficients[start] += middle;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DropBelow(Vector256<double> cut)
    {
        foreach (ref Vector256<double> coefficient in coefficients.AsSpan())
        {
            Vector256<double> isSmall = Vector256.LessThan(Vector256.Abs(coefficient), cut);
            coefficient = Vector256.AndNot(coefficient, isSmall);
        }
    }

    // The last two degrees along each axis stand for those beyond. A value that is not finite
    // fails.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool HasConverged(Vector256<double> allowed)
    {
        Vector256<double> tail = Vector256<double>.Zero;
        for (int place = 0; place < coefficients.Length; place++)
        {
            Degrees k = DegreesAt(place);
            if (Math.Max(k.X, Math.Max(k.Y, k.Z)) >= size - 2)
                tail += Vector256.Abs(coefficients[place]);
        }

        return Vector256.LessThanAll(tail, allowed);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TotalDegree()
    {
        int most = 0;
        for (int place = 0; place < coefficients.Length; place++)
        {
            if (coefficients[place] != Vector256<double>.Zero)
                most = Math.Max(most, DegreesAt(place).Total);
        }

        return most;
    }

    // The series is a slice for each degree along this axis. Each pair of degrees in u and v gets a
    // combination of the slices, which is a series in the remaining axes.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private void Separate(
        ReadOnlySpan<Vector256<double>> series,
        int axis,
        Degrees target,
        Degrees source,
        TermVisitor visit
    )
    {
        int used = series.Length;
        while (used > 0 && series[used - 1] == Vector256<double>.Zero)
            used--;

        int length = series.Length / size;
        int slices = (used + length - 1) / length;
        Span<Vector256<double>> rest = stackalloc Vector256<double>[length];
        for (int a = 0; a < slices; a++)
        {
            for (int b = 0; b <= a && a + b < slices; b++)
            {
                ReadOnlySpan<double> weights = AdditionTheorem.Of(a, b);
                for (int j = 0; j < length; j++)
                {
                    Vector256<double> sum = Vector256<double>.Zero;
                    for (int k = a + b; k < slices; k += 2)
                        sum += weights[k] * series[k * length + j];
                    rest[j] = sum;
                }

                if (axis + 1 < dimension)
                    Separate(rest, axis + 1, target.With(axis, a), source.With(axis, b), visit);
                else
                    visit(target.With(axis, a), source.With(axis, b), rest[0]);
            }
        }
    }
}
