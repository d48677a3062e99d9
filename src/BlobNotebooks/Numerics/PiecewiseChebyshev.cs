namespace BlobNotebooks;

/// <summary>
/// A function on an interval, resolved to rounding by Chebyshev series on pieces found by
/// bisection.
/// </summary>
internal sealed class PiecewiseChebyshev
{
    private const int Degree = 24;

    // The size of the function is first read from so many equal steps.
    private const int SizeSamples = 512;

    // Kinks and jumps never resolve. They are closed in until their error, times their share of the
    // interval, is far below rounding, or until that share is itself near rounding.
    private const double NegligibleError = 1e-18;
    private const double NarrowestShare = 1e-14;

    // A tail this large on so narrow a piece is a jump. A kink's falls with the piece's width.
    private const double LeastJump = 1e-6;

    // Last coefficients below this share of the size are rounding, and are dropped.
    private const double NegligibleCoefficient = 1e-16;

    // Noise never resolves either, and is refused after this many pieces, and four for each edge.
    private const int MostPieces = 50_000;

    private static readonly double[] Nodes = Chebyshev.Nodes(Degree);
    private static readonly double[][] Transform = Chebyshev.Transform(Degree);

    private readonly List<double> breaks;
    private readonly List<double[]> pieces = [];

    /// <summary>
    /// Resolves a function between the first and the last of some places, at which it need not be
    /// smooth.
    /// </summary>
    public PiecewiseChebyshev(Func<double, double> f, double[] edges, double tolerance = 2e-15)
    {
        double from = edges[0];
        double to = edges[^1];
        int mostPieces = MostPieces + 4 * edges.Length;
        breaks = [from];
        double size = Enumerable
            .Range(0, SizeSamples + 1)
            .Select(k => from + (to - from) * k / SizeSamples)
            .Concat(edges)
            .Max(x => Math.Abs(f(x)));
        for (int k = 1; k < edges.Length; k++)
            Resolve(edges[k - 1], edges[k]);

        void Resolve(double a, double b)
        {
            double[] values = [.. Nodes.Select(x => f(x == 1 ? b : a + (b - a) * (1 + x) / 2))];
            size = Math.Max(size, values.Max(Math.Abs));
            double[] series = Chebyshev.Interpolate(Transform, values);
            double tail = Chebyshev.Tail(series, Degree - 2);
            double share = (b - a) / (to - from);
            bool isUnresolved = tail > tolerance * size;
            bool matters = tail * share > NegligibleError * size;
            bool canSplit = share > NarrowestShare && Math.BitIncrement(a) < b;
            if (isUnresolved && matters && canSplit)
            {
                if (pieces.Count > mostPieces)
                {
                    throw new ArgumentException(
                        "The function is too rough or too noisy to resolve: "
                            + $"{Text.Count(mostPieces)} pieces reach only from "
                            + $"{Text.Short(from)} to {Text.Short(a)}."
                    );
                }

                Resolve(a, (a + b) / 2);
                Resolve((a + b) / 2, b);
                return;
            }

            HasJump |= tail > LeastJump * size;
            int length = series.Length;
            while (length > 1 && Math.Abs(series[length - 1]) <= NegligibleCoefficient * size)
                length--;
            pieces.Add(series[..length]);
            breaks.Add(b);
        }
    }

    private PiecewiseChebyshev(List<double> breaks, IEnumerable<double[]> pieces)
    {
        this.breaks = breaks;
        this.pieces = [.. pieces];
    }

    /// <summary>The ends of the pieces, in increasing order.</summary>
    public IReadOnlyList<double> Breaks => breaks;

    /// <summary>Whether the function is discontinuous inside the interval.</summary>
    public bool HasJump { get; private set; }

    /// <summary>The value at x, or at the nearer end if x lies outside.</summary>
    public double Evaluate(double x)
    {
        int k = Math.Clamp(Intervals.Holding(breaks.BinarySearch(x)), 0, pieces.Count - 1);
        double withinPiece = (x - breaks[k]) / HalfWidth(k) - 1;
        return Chebyshev.Evaluate(pieces[k], Math.Clamp(withinPiece, -1, 1));
    }

    public PiecewiseChebyshev Derivative()
    {
        double[] OfPiece(double[] series, int k) =>
            Array.ConvertAll(Chebyshev.Derivative(series), c => c / HalfWidth(k));
        return new(breaks, pieces.Select(OfPiece));
    }

    private double HalfWidth(int k) => (breaks[k + 1] - breaks[k]) / 2;
}
