namespace BlobNotebooks;

/// <summary>The degrees along the three axes of one term T_x(u₁) T_y(u₂) T_z(u₃).</summary>
internal readonly record struct Degrees(int X, int Y, int Z)
{
    public int Total => X + Y + Z;

    public int this[int axis] =>
        axis switch
        {
            0 => X,
            1 => Y,
            _ => Z,
        };

    public Degrees With(int axis, int degree) =>
        axis switch
        {
            0 => this with { X = degree },
            1 => this with { Y = degree },
            _ => this with { Z = degree },
        };
}

/// <summary>
/// Numbers the products of Chebyshev polynomials by their total degree, so that a series of lower
/// degree is the start of one of higher degree.
/// </summary>
internal sealed class TermOrder
{
    /// <summary>The highest total degree of a box's series.</summary>
    public const int MostDegree = 48;

    private static readonly TermOrder?[] ByDimension = new TermOrder?[4];

    private TermOrder(int dimension)
    {
        Dimension = dimension;
        Terms = new Degrees[CountUpTo(MostDegree)];
        int mostY = dimension > 1 ? MostDegree : 0;
        int mostZ = dimension > 2 ? MostDegree : 0;
        for (int z = 0; z <= mostZ; z++)
        {
            for (int y = 0; y <= mostY; y++)
            {
                for (int x = 0; x + y + z <= MostDegree; x++)
                    Terms[IndexOf(new(x, y, z))] = new(x, y, z);
            }
        }
    }

    public int Dimension { get; }

    public Degrees[] Terms { get; }

    public static TermOrder In(int dimension) =>
        LazyInitializer.EnsureInitialized(ref ByDimension[dimension], () => new(dimension));

    /// <summary>The number of terms whose total degree is at most this; 0 for −1.</summary>
    public int CountUpTo(int degree) => CountUpTo(degree, Dimension);

    public int IndexOf(Degrees term) =>
        CountUpTo(term.Total - 1, Dimension)
        + CountUpTo(term.Y + term.Z - 1, Dimension - 1)
        + term.Z;

    private static int CountUpTo(int degree, int axes) =>
        axes switch
        {
            0 => 0,
            1 => degree + 1,
            2 => (degree + 1) * (degree + 2) / 2,
            _ => (degree + 1) * (degree + 2) * (degree + 3) / 6,
        };
}
