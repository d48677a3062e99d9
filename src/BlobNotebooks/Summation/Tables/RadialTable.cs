using System.Collections.Concurrent;

namespace BlobNotebooks;

/// <summary>
/// A profile as piecewise polynomials in s = r² + Shift. Cells are fitted when first met and halved
/// until they resolve the function, so there is no size to choose and no range to leave. Every cell
/// depends on the profile alone, never on the order in which cells were asked for.
/// </summary>
internal sealed class RadialTable
{
    // A squared distance below this is taken for 0.
    private const double Coincident = 1e-200;

    // A series whose last terms are this small has converged to rounding.
    private const double Converged = 1e-14;

    // After each so many halvings, roughness up to this level may be found to be the function's
    // noise.
    private const int BitsBetweenNoiseChecks = 8;
    private const double LoudestNoise = 1e-3;

    // A steep function is halved at least this often.
    private const int BitsWhenSteep = 3;

    // A singular profile that is larger than this near the origin sets no floor.
    private const double LargestForFloor = 1e100;

    // A rough table first tries short series on the widest cells, which takes a fifth of the
    // samples.
    private const int RoughDegree = 12;
    private const int RoughBits = 3;
    private const double RoughTolerance = 1e-8;
    private static readonly double[] RoughNodes = Chebyshev.Nodes(RoughDegree);
    private static readonly double[][] RoughTransform = Chebyshev.Transform(RoughDegree);

    private readonly RadialProfile profile;
    private readonly ConcurrentDictionary<(long Index, int Bits), Cell> cells = new();
    private readonly ConcurrentDictionary<long, double> floors = new();

    public RadialTable(RadialProfile profile)
    {
        this.profile = profile;
        Shift =
            profile.Delta > 0 ? Math.ScaleB(1, Math.ILogB(6 * profile.Delta * profile.Delta)) : 0;
        ScalarAtOrigin = profile.At(0).Scalar;
        Polynomials = new(this);
    }

    /// <summary>
    /// A power of two near 4δ², so that a cell starts at r = 0; or 0 if the profile is singular.
    /// </summary>
    public double Shift { get; }

    public double ScalarAtOrigin { get; }

    /// <summary>The cells in the forms that the loops read.</summary>
    public PolynomialCache Polynomials { get; }

    /// <summary>
    /// F and L at any squared distance, by descending to a cell that resolves them.
    /// </summary>
    public (double Force, double Scalar) Evaluate(double squaredDistance)
    {
        if (squaredDistance < Coincident)
            return (0, ScalarAtOrigin);
        double s = squaredDistance + Shift;
        for (int bits = Cell.CoarsestBits; bits <= Cell.FinestBits; bits++)
        {
            if (CellAt(Cell.IndexOf(s, bits), bits) is { IsResolved: true } cell)
                return cell.Evaluate(2 * Cell.Place(s, bits));
        }

        // No cell resolves a kink, but few pairs fall this close to one.
        return profile.At(Math.Sqrt(squaredDistance));
    }

    public Cell CellAt(long index, int bits) =>
        cells.GetOrAdd(
            (index, bits),
            static (key, table) => table.Build(key.Index, key.Bits),
            this
        );

    private Cell Build(long index, int bits)
    {
        Cell? parent = bits > Cell.CoarsestBits ? CellAt(index >> 1, bits - 1) : null;
        if (parent is { IsResolved: true })
        {
            long half = index & 1;
            (double, double) InParent(double x) => parent.Evaluate((x - 1) / 2 + half);
            return new(InParent, parent.Floor, parent.Tolerance) { IsResolved = true };
        }

        if (profile.Narrower is not null && bits < RoughBits)
            return FitRoughly(index, bits);

        Cell cell = Fit(index, bits);
        bool isTooSteep = cell.IsSteep && bits < BitsWhenSteep;
        cell.IsResolved = IsAsGoodAsItGets(cell, parent, index, bits) && !isTooSteep;
        return cell;
    }

    // Rounding in the function does not fall with the width. A kink does not either, but spoils
    // only one half.
    private bool IsAsGoodAsItGets(Cell cell, Cell? parent, long index, int bits)
    {
        bool isRough = cell.Roughness > Converged;
        if (!isRough)
            return true;

        bool IsNoBetter(Cell half) => half.Roughness > parent?.Roughness / 4;
        if (!IsNoBetter(cell))
            return false;
        if (cell.Roughness < Cell.NoiseLevel)
            return true;

        bool mayBeNoise = bits % BitsBetweenNoiseChecks == 0 && cell.Roughness < LoudestNoise;
        return mayBeNoise && IsNoBetter(Fit(index ^ 1, bits));
    }

    private Cell Fit(long index, int bits) =>
        new(Within(index, bits), floors.GetOrAdd(index >> bits, Floor));

    private Cell FitRoughly(long index, int bits)
    {
        (double Force, double Scalar)[] values = [.. RoughNodes.Select(Within(index, bits))];
        double[] force = Chebyshev.Interpolate(
            RoughTransform,
            Array.ConvertAll(values, value => value.Force)
        );
        double[] scalar = Chebyshev.Interpolate(
            RoughTransform,
            Array.ConvertAll(values, value => value.Scalar)
        );

        // The smaller end sets the scale, so that a steep function is right there too.
        double size = new[] { values[0], values[^1] }.Min(Cell.SizeOf);
        double lastTerm = Math.Max(Math.Abs(force[^1]), Math.Abs(scalar[^1]));
        return new(x => (Chebyshev.Evaluate(force, x), Chebyshev.Evaluate(scalar, x)), floor: 0)
        {
            IsResolved = lastTerm <= RoughTolerance * size,
        };
    }

    // The profile on one cell, as a function of x in [−1, 1].
    private Func<double, (double Force, double Scalar)> Within(long index, int bits)
    {
        double start = Cell.Start(index, bits);
        double width = Cell.Start(index + 1, bits) - start;
        return x => profile.At(Math.Sqrt(start - Shift + width * (x + 1) / 2));
    }

    // A tail that dies exponentially is not worth resolving to its own size, so errors are measured
    // against an envelope that falls from the nearer values like r^(−3).
    private double Floor(long octave)
    {
        double r = Math.Sqrt(Cell.Start(octave, 0));
        double EnvelopeFrom(int quarterings)
        {
            (double force, double scalar) = profile.At(r * Math.Pow(4, -quarterings));
            bool isUsable =
                profile.Delta > 0 || Math.Abs(force) + Math.Abs(scalar) < LargestForFloor;
            return isUsable ? Cell.SizeOf((force, scalar)) * Math.Pow(64, -quarterings) : 0;
        }

        return profile.Floor(r) + Enumerable.Range(1, 5).Max(EnvelopeFrom);
    }
}
