using System.Runtime.CompilerServices;

namespace BlobNotebooks;

/// <summary>
/// What the parts of a tree's sum take, in about nanoseconds on one core. They are fixed numbers,
/// fitted to the benchmark, so that a plan never depends on the machine's load.
/// </summary>
internal sealed class TreeCosts
{
    /// <summary>Storing a point, and writing its sums.</summary>
    public const double Point = 15;

    /// <summary>Moving a point one level down the tree.</summary>
    public const double PointInLevel = 6;

    /// <summary>Sorting a point into its leaf, for the near pairs.</summary>
    public const double PointInLeaf = 50;

    /// <summary>
    /// One term of a series at one point, for its moments and its field together.
    /// </summary>
    public const double TermAtPoint = 0.4;

    /// <summary>One term of a box's series, on its way up the tree and down again.</summary>
    public const double TermInBox = 25;

    // Of a translation: one multiplication, fetching and delivering one term, and the bookkeeping.
    private const double Product = 0.027;
    private const double TranslatedTerm = 3;
    private const double Bookkeeping = 20;

    // Splitting pays once the children's far pairs, and their series, cost less than their pairs of
    // points. That takes a direct sum worth this many translations, and boxes of several leaves.
    private const double TranslationsToSplit = 80;
    private const double LeastToSplit = 4000;

    private const int PairsOfTwoLeaves = SortedCloud.LeafSize * SortedCloud.LeafSize;

    private readonly int dimension;
    private readonly double digits;
    private readonly double squaredReach;
    private readonly double pairWithinReach;
    private readonly double pairBeyondReach;

    public TreeCosts(RadialProfile profile, double tolerance)
    {
        dimension = profile.Dimension;
        digits = -Math.Log10(tolerance);
        squaredReach = profile.Reach * profile.Reach;

        // In space the boxes are larger, and so the loops are longer and more efficient.
        double fromTable = dimension == 3 ? 0.9 : 1.2;
        pairWithinReach = profile.ClosedForm == ClosedForm.None ? fromTable : 0.65;
        pairBeyondReach = dimension == 3 ? 0.6 : 0.4;
        LeastForTranslation = TypicalTranslation / 2;
        LeastForSplitting = Math.Max(LeastToSplit, TranslationsToSplit * TypicalTranslation);
    }

    /// <summary>A direct sum cheaper than this is not worth asking for a translation.</summary>
    public double LeastForTranslation { get; }

    /// <summary>A direct sum cheaper than this is not worth splitting its boxes.</summary>
    public double LeastForSplitting { get; }

    /// <summary>All else that one point takes, in a cloud that suits the tree well.</summary>
    public double TypicalPoint =>
        dimension switch
        {
            1 => 130,
            2 => 420 * Math.Pow(digits / 6, 1.5),
            _ => 3000 * Math.Pow(digits / 6, 2.3),
        };

    /// <summary>
    /// The translations of one box that has no near pairs, because K_δ is smooth on it.
    /// </summary>
    public double TypicalSmoothBox => 25 * TypicalTranslation;

    private double TypicalTranslation =>
        dimension switch
        {
            1 => 50,
            2 => 100 + 160 * Math.Pow(digits / 6, 3),
            _ => 100 + 1500 * Math.Pow(digits / 6, 3.5),
        };

    public static double Of(Translation translation) =>
        Bookkeeping
        + Product * translation.Values.Length
        + TranslatedTerm * translation.Terms.Length;

    /// <summary>
    /// Summing two boxes pair by pair, when their points are at least so far apart.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Direct(in Node a, in Node b, double squaredGap)
    {
        bool isBeyondReach = squaredGap > squaredReach || squaredReach == 0;
        double pairs = (double)a.Leaves * b.Leaves * PairsOfTwoLeaves;
        return pairs * (isBeyondReach ? pairBeyondReach : pairWithinReach);
    }
}
