using System.Runtime.CompilerServices;

namespace BlobNotebooks;

/// <summary>
/// The Chebyshev series of F and L on one interval of a <see cref="RadialTable"/>'s variable s. An
/// interval holds the doubles that share their exponent and their first bits of mantissa, so its
/// index is a shift of s.
/// </summary>
internal sealed class Cell
{
    public const ulong Mantissa = (1UL << 52) - 1;
    public const ulong One = 1023UL << 52;

    /// <summary>The most coefficients that the loops evaluate for one function.</summary>
    public const int MostTerms = 22;

    /// <summary>The bits of mantissa in the index of the widest cells.</summary>
    public const int CoarsestBits = 0;

    /// <summary>The bits of mantissa in the index of the narrowest cells.</summary>
    public const int FinestBits = 22;

    /// <summary>The most roughness that is put down to rounding without a closer look.</summary>
    public const double NoiseLevel = 2e-12;

    private const int Degree = 28;

    // A little above the rounding of a series of this degree.
    private const double LeastTolerance = 5e-14;

    // A function that is this much larger than at one end has lost too many digits there.
    private const double SteepRatio = 300;

    // Sizes that keep a function that is 0 from being divided by, and from counting as steep.
    private const double LeastSize = 1e-290;
    private const double LeastSteepSize = 1e-280;

    private static readonly double[] Nodes = Chebyshev.Nodes(Degree);
    private static readonly double[][] Transform = Chebyshev.Transform(Degree);

    private readonly double[] force;
    private readonly double[] scalar;
    private readonly double ownSize;

    /// <summary>
    /// Fits a function of x in [−1, 1], to a tolerance relative to its size here or a floor.
    /// </summary>
    public Cell(
        Func<double, (double Force, double Scalar)> at,
        double floor,
        double tolerance = LeastTolerance
    )
    {
        (double Force, double Scalar)[] values = Array.ConvertAll(Nodes, x => at(x));
        force = Chebyshev.Interpolate(Transform, Array.ConvertAll(values, value => value.Force));
        scalar = Chebyshev.Interpolate(Transform, Array.ConvertAll(values, value => value.Scalar));
        Floor = floor;
        ownSize = values.Max(SizeOf);
        Size = Math.Max(floor, ownSize) + LeastSize;
        double sizeAtEnd = Math.Max(floor, SizeOf(values[^1]));
        IsSteep = Size > SteepRatio * sizeAtEnd + LeastSteepSize;
        Roughness = Tail(Degree - 2);

        // Terms that would only fit the function's rounding are left out.
        Tolerance = Math.Max(tolerance, Math.Min(10 * Roughness, NoiseLevel));
        Terms = 2;
        while (Terms <= MostTerms && Tail(Terms) > Tolerance)
            Terms++;
    }

    public double Floor { get; }

    public double Tolerance { get; }

    /// <summary>
    /// The size of the last coefficients, relative to the function's: how far the series is from
    /// converged.
    /// </summary>
    public double Roughness { get; }

    /// <summary>
    /// Whether the function grows so much that the error allowed for its large end would swamp the
    /// small one.
    /// </summary>
    public bool IsSteep { get; }

    /// <summary>
    /// Whether the series is as good as the function itself, so that narrower cells can be fitted
    /// to the series.
    /// </summary>
    public bool IsResolved { get; set; }

    /// <summary>
    /// The number of terms that meets the tolerance; above <see cref="MostTerms"/> if none does.
    /// </summary>
    public int Terms { get; }

    public bool FitsLoops => IsResolved && Terms <= MostTerms;

    /// <summary>The size of the last coefficients.</summary>
    public double Noise => Roughness * Size;

    private double Size { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long IndexOf(double s, int bits) =>
        BitConverter.DoubleToInt64Bits(s) >> (52 - bits);

    /// <summary>The larger of |F| and |L|.</summary>
    public static double SizeOf((double Force, double Scalar) value) =>
        Math.Max(Math.Abs(value.Force), Math.Abs(value.Scalar));

    public static double Start(long index, int bits) =>
        BitConverter.Int64BitsToDouble(index << (52 - bits));

    /// <summary>The place of s within its cell, in [−½, ½).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Place(double s, int bits) =>
        BitConverter.UInt64BitsToDouble(
            ((BitConverter.DoubleToUInt64Bits(s) << bits) & Mantissa) | One
        ) - 1.5;

    public (double Force, double Scalar) Evaluate(double x) =>
        (Chebyshev.Evaluate(force, x), Chebyshev.Evaluate(scalar, x));

    /// <summary>The number of terms for an error relative to the function's size here.</summary>
    public int TermsFor(double error)
    {
        int terms = Terms;
        while (terms > 2 && Tail(terms - 1) * Size < error * ownSize)
            terms--;
        return terms;
    }

    /// <summary>
    /// Writes the first terms in powers of the place, highest first, with F before L, at every
    /// stride-th slot.
    /// </summary>
    public void WritePowers(int terms, Span<double> destination, int stride)
    {
        double[] forces = Chebyshev.ToPowersOfHalf(force.AsSpan(0, terms));
        double[] scalars = Chebyshev.ToPowersOfHalf(scalar.AsSpan(0, terms));
        for (int k = 0; k < terms; k++)
        {
            destination[2 * k * stride] = forces[terms - 1 - k];
            destination[(2 * k + 1) * stride] = scalars[terms - 1 - k];
        }
    }

    private double Tail(int first) =>
        Math.Max(Chebyshev.Tail(force, first), Chebyshev.Tail(scalar, first)) / Size;
}
