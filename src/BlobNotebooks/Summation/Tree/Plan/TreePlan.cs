using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// Decides how each pair of points is summed. It starts with the root paired with itself. A pair of
/// boxes is translated if a series resolves the kernel between them and that is cheaper, summed
/// directly if it is small, and otherwise replaced by the pairs of their children. So the tree
/// grows only where the cloud and the kernel need it, and the boxes of a pair always have one size.
/// </summary>
internal sealed class TreePlan(RadialProfile profile, double tolerance, Team team)
{
    // A larger box is split, and its children get series, only so that threads can share it.
    private const int MostPointsInTask = 16_384;

    // A kernel that is rough everywhere would fill the memory with pairs of boxes. Beyond this many
    // they are summed directly instead of being split.
    private const int MostPairsPerPoint = 32;

    // Farther offsets arise only along a kink, and would not be worth their translations.
    private const double LargestOffset = 1 << 20;

    private readonly TreeCosts costs = new(profile, tolerance);
    private readonly double squaredCutOff =
        profile.Beyond == FarField.Zero ? profile.Reach * profile.Reach : double.PositiveInfinity;

    // The pairs that wait for the next level, and those of the level before, by their first box.
    private List<BoxPair> waiting = [];
    private List<BoxPair> parents = [];
    private SumRequest request;

    public PolynomialCache NearTable { get; } = profile.Translations(tolerance).NearTable;

    public BoxTree Tree { get; } = new(profile.Dimension, team);

    public Links Links { get; } = new(profile.Translations(tolerance), profile.Dimension);

    /// <summary>In the order of their first box, and then of their second.</summary>
    public List<BoxPair> NearPairs { get; } = [];

    public List<FarPair> FarPairs { get; } = [];

    public int LeafCount { get; private set; }

    /// <summary>The number of terms in the series of all the boxes.</summary>
    public long SeriesTerms { get; private set; }

    /// <summary>
    /// What it takes to follow the plan, in the units of <see cref="TreeCosts"/>.
    /// </summary>
    public double Cost { get; private set; }

    public void Make(SumRequest newRequest)
    {
        request = newRequest;
        Tree.Plant(request);
        Links.Clear();
        NearPairs.Clear();
        FarPairs.Clear();
        waiting.Clear();
        Cost = request.Count * TreeCosts.Point;

        StartLevel();
        Place(0, 0);
        while (Tree.Grow())
        {
            StartLevel();
            PlaceChildren();
        }

        ChooseSeries();
        CostBoxes();
        LeafCount = NumberLeaves(0, 0);
    }

    private void StartLevel()
    {
        (int first, int end) = Tree.Level(Tree.LevelCount - 1);
        Links.StartLevel(Tree.Nodes[first].Side);
        foreach (ref Node node in Tree.Nodes.AsSpan(first..end))
            node.MustSplit = node.Count > MostPointsInTask && !node.IsHeap && node.CanSplit;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceChildren()
    {
        (parents, waiting) = (waiting, parents);
        waiting.Clear();
        ReadOnlySpan<BoxPair> rest = CollectionsMarshal.AsSpan(parents);
        Node[] nodes = Tree.Nodes;
        while (!rest.IsEmpty)
        {
            int parent = rest[0].First;
            int partners = 1;
            while (partners < rest.Length && rest[partners].First == parent)
                partners++;

            for (int a = nodes[parent].FirstChild; a < nodes[parent].EndChild; a++)
            {
                foreach (BoxPair pair in rest[..partners])
                {
                    ref Node partner = ref nodes[pair.Second];
                    for (int b = Math.Max(a, partner.FirstChild); b < partner.EndChild; b++)
                        Place(a, b);
                }
            }

            rest = rest[partners..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(int first, int second)
    {
        ref Node a = ref Tree.Nodes[first];
        ref Node b = ref Tree.Nodes[second];
        double squaredGap = a.Bounds.InSpace.NearestSquared(b.Bounds.InSpace);
        bool isNeeded = Pulls(a, b) || Pulls(b, a);
        if (!isNeeded || squaredGap > squaredCutOff)
            return;

        double direct = costs.Direct(a, b, squaredGap);
        if (direct > costs.LeastForTranslation && TryTranslate(first, second, direct))
            return;

        bool areHeaps = a.IsHeap && b.IsHeap;
        if (direct > costs.LeastForSplitting && !areHeaps && a.CanSplit && HasRoomToSplit())
        {
            a.MustSplit = true;
            b.MustSplit = true;
            waiting.Add(new(first, second));
            return;
        }

        a.HasNearPairs = true;
        b.HasNearPairs = true;
        NearPairs.Add(new(first, second));
        Cost += first == second ? direct / 2 : direct;
    }

    private bool HasRoomToSplit()
    {
        long promised = (long)waiting.Count << (2 * profile.Dimension);
        return NearPairs.Count + FarPairs.Count + promised
            < (long)MostPairsPerPoint * request.Count;
    }

    // Whether one box has sources, and the other has points whose sums are wanted.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Pulls(in Node source, in Node target)
    {
        bool hasSources = source.Bounds.Low[3] < request.SourceCount;
        bool isWanted = !request.IsForTargetsOnly || target.Bounds.High[3] >= request.SourceCount;
        return hasSources && isWanted;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryTranslate(int first, int second, double costToBeat)
    {
        ref Node a = ref Tree.Nodes[first];
        ref Node b = ref Tree.Nodes[second];
        Vector256<double> apart = (a.Corner - b.Corner) / a.Side;
        if (Vector256.GreaterThanAny(Vector256.Abs(apart), Vector256.Create(LargestOffset)))
            return false;

        var offset = new Offset((int)apart[0], (int)apart[1], (int)apart[2]);
        if (offset.IsTouching && !SpanTheirBoxes(a, b))
            return false;

        int link = Links.IndexOf(offset);
        if (link < 0)
            return false;

        Translation translation = Links[link].Translation;
        double cost = TreeCosts.Of(translation);
        if (2 * cost > costToBeat)
            return false;

        bool isNegligible = translation.Degree < 0;
        if (isNegligible)
            return true;

        if (Pulls(b, a))
            AddFarPair(new(first, second, link), translation, cost);
        if (first != second && Pulls(a, b))
            AddFarPair(new(second, first, link ^ 1), translation, cost);
        return true;
    }

    // The velocities within a cluster shrink with it, so its series must be made at its own size.
    private static bool SpanTheirBoxes(in Node a, in Node b)
    {
        Box both = a.Bounds.Join(b.Bounds).InSpace;
        return both.Diameter >= ErrorBudget.LeastSpan * a.Side;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddFarPair(FarPair pair, Translation translation, double cost)
    {
        FarPairs.Add(pair);
        Cost += cost;
        foreach (int end in (ReadOnlySpan<int>)[pair.Target, pair.Source])
        {
            ref Node node = ref Tree.Nodes[end];
            node.Degree = Math.Max(node.Degree, translation.Degree);
            node.HasSeries = true;
        }
    }

    // Besides the boxes that translate, those between two of them need series to pass them on.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChooseSeries()
    {
        Node[] nodes = Tree.Nodes;
        for (int index = Tree.Count - 1; index > 0; index--)
        {
            ref Node node = ref nodes[index];
            ref Node parent = ref nodes[node.Parent];
            if (parent.Degree < 0)
                continue;

            node.HasSeries |= parent.Count > MostPointsInTask && !parent.IsHeap;
            parent.HasSeries |= node.HasSeries;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CostBoxes()
    {
        TermOrder order = TermOrder.In(profile.Dimension);
        SeriesTerms = 0;
        foreach (ref Node node in Tree.Nodes.AsSpan(0, Tree.Count))
        {
            int terms = order.CountUpTo(node.Degree);
            SeriesTerms += node.HasSeries ? terms : 0;
            double sorting = node.HasNearPairs ? TreeCosts.PointInLeaf : 0;
            double asLastBox = sorting + TreeCosts.TermAtPoint * terms;
            int points = node.IsHeap ? 1 : node.Count;
            Cost += points * (node.HasChildren ? TreeCosts.PointInLevel : asLastBox);
        }

        Cost += TreeCosts.TermInBox * SeriesTerms;
    }

    // Depth first, so that the leaves of each box stand together. Returns the next free leaf.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int NumberLeaves(int index, int firstLeaf)
    {
        ref Node node = ref Tree.Nodes[index];
        node.FirstLeaf = firstLeaf;
        node.EndLeaf = node.HasChildren ? firstLeaf : firstLeaf + node.Leaves;
        for (int child = node.FirstChild; child < node.EndChild; child++)
            node.EndLeaf = NumberLeaves(child, node.EndLeaf);
        return node.EndLeaf;
    }
}
