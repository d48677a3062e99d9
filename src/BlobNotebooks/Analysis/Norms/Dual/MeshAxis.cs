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

    // The mesh ends where its gaps would be this many decay lengths wide.
    private const double WidestGap = 2;

    // The tail's slope is found to near rounding.
    private const double RootAccuracy = 1e-14;
    private const int MostBisections = 200;

    private readonly int size;
    private readonly List<double> outerGaps;

    public MeshAxis(LatticeBox box, int axis, double p, double coarseness)
    {
        size = box.Sizes[axis];
        double q = Conjugate(p);
        bool isExactWithTails = box.Sizes.Length == 1 || p == 1 || q == 1;
        outerGaps = isExactWithTails ? [] : OuterGaps(box, p, coarseness);
        TailSlope = FindTailSlope(box.Spacing, p, q);

        // The tail falls by θ = (k/‖(1, k)‖_q)^p a point, so that
        // Σ θ^(nq) = 1/((1 + k^(−q))^p − 1).
        if (p > 1 && q > 1)
            TailWeight = 1 / Geometry.ExpM1(p * Math.Log(1 + Math.Pow(TailSlope, -q)));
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
    public double Gap(int k)
    {
        int beforeBox = Margin - 1 - k;
        int afterBox = k - (Margin + size - 1);
        int outer = Math.Max(beforeBox, afterBox);
        bool isInMargin = outer >= 0 && outer < Margin;
        return isInMargin ? outerGaps[outer] : 1;
    }

    /// <summary>
    /// How many lattice points are nearer to node k than to another, leaving out the tails.
    /// </summary>
    public double Width(int k) => (Gap(k - 1) + Gap(k)) / 2;

    /// <summary>How many tails start at node k.</summary>
    public int Tails(int k) => (k == 0 ? 1 : 0) + (k == Count - 1 ? 1 : 0);

    // Outside, |g|^q falls as e^(−rate·r). Gaps that grow as e^(rate·r/3) give the least error for
    // their number. Near a small box, g varies on the scale of the distance from it instead.
    private static List<double> OuterGaps(LatticeBox box, double p, double coarseness)
    {
        double h = box.Spacing;
        double rate = p * Math.Pow(p - 1, -1 / p);
        double halfBox = box.Sizes.Min() * h / 2;
        List<double> gaps = [1];
        double r = h;
        while (gaps.Count < FluxNetwork.MostNodes)
        {
            double inDecayLengths = coarseness * Math.Exp(rate * r / 3);
            if (inDecayLengths >= WidestGap)
                break;
            double width = Math.Min(inDecayLengths / rate, coarseness * (r + halfBox));
            double oddSteps = 2 * Math.Floor(width / h / 2) + 1;
            gaps.Add(oddSteps);
            r += oddSteps * h;
        }

        return gaps;
    }

    // A tail is one more difference and one more value, followed by a tail:
    // k = 1/‖(h, 1/‖(1, k)‖_q)‖_p.
    private static double FindTailSlope(double h, double p, double q)
    {
        if (q == 1)
            return 1 / h;
        double Excess(double logK) =>
            logK + Math.Log(Length(h, 1 / Length(1, Math.Exp(logK), q), p));
        double least = -Math.Log(2 + 2 * h);
        double most = Math.Log(2 / h);

        // It fails only if rounding stops it short of the accuracy, and then gives its best.
        _ = Bisection.TryFindRoot(
            Excess,
            least,
            most,
            RootAccuracy,
            MostBisections,
            out double root
        );
        return Math.Exp(root);
    }

    // ‖(a, b)‖_p, without overflow.
    private static double Length(double a, double b, double p) =>
        Math.Max(a, b) * Math.Pow(1 + Math.Pow(Math.Min(a, b) / Math.Max(a, b), p), 1 / p);
}
