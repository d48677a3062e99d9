using System.Runtime.CompilerServices;

namespace BlobNotebooks;

/// <summary>
/// What the parts of a tree's sum take, in about nanoseconds on one core. They are fixed numbers,
/// measured once, so that a plan never depends on the machine's load.
/// </summary>
internal sealed class TreeCosts(RadialProfile profile, double tolerance)
{
    public static double K(string n, double v) => double.TryParse(Environment.GetEnvironmentVariable(n), out double x) ? x : v;
    private const int PairsOfTwoLeaves = SortedCloud.LeafSize * SortedCloud.LeafSize;

    // A translation's multiplications, and fetching and adding each of its terms.
    private static readonly double Product = K("PROD", 0.027);
    private static readonly double Term = K("TERM", 3.0);
    private const double Overhead = 20;

    private readonly double squaredReach = profile.Reach * profile.Reach;
    private readonly double nearPair = profile.ClosedForm == ClosedForm.None ? K("NEAR", profile.Dimension == 3 ? 1.0 : 1.3) : 0.65;
    private readonly double farPair = profile.Dimension == 3 ? 0.6 : 0.35;

    /// <summary>A direct sum cheaper than this is not worth asking for a translation.</summary>
    public double LeastForTranslation { get; } = K("LEAST", 0.5) * TypicalTranslation(profile.Dimension, tolerance);

    /// <summary>A direct sum cheaper than this is not worth splitting its boxes.</summary>
    public double LeastForSplitting { get; } = Math.Max(K("MINSPLIT", 4000), K("SPLIT", 70) * TypicalTranslation(profile.Dimension, tolerance));

    public static double Of(Translation translation) =>
        Overhead + Product * translation.Products + Term * translation.Terms.Length;

    /// <summary>Summing two boxes pair by pair, when their points are at least so far apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Direct(in Node a, in Node b, double squaredGap) =>
        (double)a.Leaves * b.Leaves * PairsOfTwoLeaves * (squaredGap > squaredReach || squaredReach == 0 ? farPair : nearPair);

    private static double TypicalTranslation(int dimension, double tolerance)
    {
        double digits = -Math.Log10(tolerance);
        return dimension switch
        {
            1 => 50,
            2 => 30 + 200 * Math.Pow(digits / 6, 2.5),
            _ => 100 + 1500 * Math.Pow(digits / 6, 3.5),
        };
    }
}
