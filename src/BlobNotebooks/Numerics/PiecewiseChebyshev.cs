namespace BlobNotebooks;

/// <summary>
/// A function on an interval, resolved to rounding by Chebyshev series on pieces found by
/// bisection.
/// </summary>
internal sealed class PiecewiseChebyshev
{
    private const int Degree = 24;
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
        (double from, double to, int mostPieces) = (edges[0], edges[^1], 50_000 + 4 * edges.Length);
        breaks = [from];
        double size = Enumerable
            .Range(0, 513)
            .Select(k => from + (to - from) * k / 512)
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

            // Kinks and jumps never resolve: they are closed in until their piece is too narrow to
            // matter.
            if (
                tail > tolerance * size
                && tail * share > 1e-18 * size
                && share > 1e-14
                && Math.BitIncrement(a) < b
            )
            {
                if (pieces.Count > mostPieces)
                {
                    throw new ArgumentException(
                        $"The function is too rough or too noisy to resolve: {Text.Count(mostPieces)} pieces reach only from {Text.Short(from)} to {Text.Short(a)}."
                    );
                }

                Resolve(a, (a + b) / 2);
                Resolve((a + b) / 2, b);
                return;
            }

            HasJump |= tail > 1e-6 * size;
            int length = series.Length;
            while (length > 1 && Math.Abs(series[length - 1]) <= 1e-16 * size)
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
        int found = breaks.BinarySearch(x);
        int k = Math.Clamp(found < 0 ? ~found - 1 : found, 0, pieces.Count - 1);
        return Chebyshev.Evaluate(pieces[k], Math.Clamp((x - breaks[k]) / HalfWidth(k) - 1, -1, 1));
    }

    public PiecewiseChebyshev Derivative() =>
        new(
            breaks,
            pieces.Select(
                (series, k) => Array.ConvertAll(Chebyshev.Derivative(series), c => c / HalfWidth(k))
            )
        );

    private double HalfWidth(int k) => (breaks[k + 1] - breaks[k]) / 2;
}
