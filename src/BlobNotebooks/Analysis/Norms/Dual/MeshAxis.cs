using MathNet.Numerics.RootFinding;

namespace BlobNotebooks;

/// <summary>
/// One axis of a mesh for the whole lattice: every point of the box, then nodes an odd and growing
/// number of points apart, and beyond the last the geometric tail that is best for a half-line.
/// </summary>
/// <remarks>
/// The box with its tails is exact on a line. So it is for p = 1, where g can go on with no steeper
/// slope, and for p = ∞, where cutting g off at the box adds nothing to its total variation.
/// </remarks>
internal sealed class MeshAxis
{
    public const double Coarsest = 0.3;

    private readonly int size;
    private readonly List<double> outerGaps = [];

    public MeshAxis(LatticeBox box, int axis, double p, double coarseness)
    {
        size = box.Sizes[axis];
        double h = box.Spacing;
        double q = Conjugate(p);
        if (box.Sizes.Length > 1 && p > 1 && q > 1)
        {
            // Outside, |g|^q falls as e^(−rate·r). Gaps that grow as e^(rate·r/3) give the least
            // error for their number. Near a small box, g varies on the scale of the distance from
            // it instead.
            double rate = p * Math.Pow(p - 1, -1 / p);
            double r = h;
            outerGaps.Add(1);
            for (
                ;
                coarseness * Math.Exp(rate * r / 3) is < 2 and var width
                    && outerGaps.Count < FluxNetwork.MostNodes;
                r += outerGaps[^1] * h
            )
            {
                outerGaps.Add(
                    2
                        * Math.Floor(
                            Math.Min(width / rate, coarseness * (r + box.Sizes.Min() * h / 2))
                                / h
                                / 2
                        )
                        + 1
                );
            }
        }

        // A tail is one more difference and one more value, followed by a tail: k = 1/‖(h, 1/‖(1,
        // k)‖_q)‖_p.
        double Excess(double logK) =>
            logK + Math.Log(Length(h, 1 / Length(1, Math.Exp(logK), q), p));
        TailSlope =
            q == 1
                ? 1 / h
                : Math.Exp(
                    Bisection.FindRoot(Excess, -Math.Log(2 + 2 * h), Math.Log(2 / h), 1e-14, 200)
                );

        // The tail falls by θ = (k/‖(1, k)‖_q)^p a point, so that Σ θ^(nq) = 1/((1 + k^(−q))^p −
        // 1).
        TailWeight =
            p == 1 || q == 1 ? 0 : 1 / Geometry.ExpM1(p * Math.Log(1 + Math.Pow(TailSlope, -q)));
    }

    /// <summary>The number of nodes before the box, and after it.</summary>
    public int Margin => outerGaps.Count;

    public int Count => size + 2 * Margin;

    /// <summary>
    /// k such that the values and differences of the best tail after a value g have the norm k|g|.
    /// </summary>
    public double TailSlope { get; }

    /// <summary>Σ |g|^q over that tail, for g = 1.</summary>
    public double TailWeight { get; }

    /// <summary>q with 1/p + 1/q = 1.</summary>
    public static double Conjugate(double p) => 1 + 1 / (p - 1);

    /// <summary>
    /// How many lattice steps lie between node k and the next; 1 beyond the ends.
    /// </summary>
    public double Gap(int k) =>
        Math.Max(Margin - 1 - k, k - (Margin + size - 1)) is >= 0 and var outer && outer < Margin
            ? outerGaps[outer]
            : 1;

    /// <summary>
    /// How many lattice points are nearer to node k than to another, leaving out the tails.
    /// </summary>
    public double Width(int k) => (Gap(k - 1) + Gap(k)) / 2;

    /// <summary>How many tails start at node k.</summary>
    public int Tails(int k) => (k == 0 ? 1 : 0) + (k == Count - 1 ? 1 : 0);

    private static double Length(double a, double b, double p) =>
        Math.Max(a, b) * Math.Pow(1 + Math.Pow(Math.Min(a, b) / Math.Max(a, b), p), 1 / p);
}
