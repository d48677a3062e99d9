using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// The points sorted into nested cubes, one level at a time. Below the root, corners are whole
/// multiples of the side, so a particle's boxes do not move when other particles do.
/// </summary>
internal sealed unsafe class BoxTree(int dimension, Team team)
{
    /// <summary>The pair loop takes points that are closer than this for coincident.</summary>
    public const double LeastSide = 1e-70;

    private const int PointsPerTask = 16_384;

    private readonly List<int> levelStarts = [];
    private readonly List<int> parents = [];
    private Vector256<double>[] points = [];

    // For each box that is being split, a place for each child that it could have.
    private Node[] children = [];

    /// <summary>Level by level from the root. A box's children stand together.</summary>
    public Node[] Nodes { get; private set; } = new Node[64];

    public int Count { get; private set; }

    public int LevelCount => levelStarts.Count;

    private int MostChildren => 1 << dimension;

    public (int First, int End) Level(int level) =>
        (levelStarts[level], level + 1 < LevelCount ? levelStarts[level + 1] : Count);

    public Span<Vector256<double>> PointsOf(in Node node) =>
        points.AsSpan(node.FirstPoint, node.Count);

    /// <summary>Starts again, with one box around all the points.</summary>
    public void Plant(SumRequest request)
    {
        if (points.Length < request.Count)
            points = GC.AllocateUninitializedArray<Vector256<double>>(request.Count);
        team.RunRanges(request.Count, PointsPerTask, (first, end) => Copy(request, first, end));

        Box box = request.Box;
        double extent = box.Size[box.LongestAxis()];
        double half = Math.ScaleB(2, Math.ILogB(Math.Max(extent, LeastSide)));
        Nodes[0] = new()
        {
            Corner = Vector256.Floor(box.Low / half) * half,
            Side = 2 * half,
            Bounds = new(box.Low, box.High.WithElement(3, request.Count - 1)),
            Count = request.Count,
            Degree = -1,
            IsHeap = extent == 0,
        };
        Count = 1;
        levelStarts.Clear();
        levelStarts.Add(0);
    }

    /// <summary>
    /// Splits the last level's boxes that must be split. False if there are none.
    /// </summary>
    public bool Grow()
    {
        parents.Clear();
        long moved = 0;
        for (int node = levelStarts[^1]; node < Count; node++)
        {
            if (!Nodes[node].MustSplit)
                continue;
            parents.Add(node);
            moved += Nodes[node].Count;
        }

        if (parents.Count == 0)
            return false;

        int places = parents.Count * MostChildren;
        if (children.Length < places)
            children = new Node[places + places / 4];
        int parentsPerTask = (int)(1 + (long)PointsPerTask * parents.Count / moved);
        team.RunRanges(parents.Count, parentsPerTask, Split);
        Adopt();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Copy(SumRequest request, int first, int end)
    {
        for (int i = first; i < end; i++)
            points[i] = LeafStore.Point(request.Positions, dimension, request.Count, i);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(int first, int end)
    {
        for (int k = first; k < end; k++)
        {
            ref Node parent = ref Nodes[parents[k]];
            var whole = new Node
            {
                Corner = parent.Corner,
                Side = parent.Side / 2,
                Bounds = parent.Bounds,
                FirstPoint = parent.FirstPoint,
                Count = parent.Count,
                Parent = parents[k],
                Degree = parent.Degree,
                HasNearPairs = parent.HasNearPairs,
            };
            Span<Node> places = children.AsSpan(k * MostChildren, MostChildren);
            places.Clear();
            Halve(whole, 0, places);
        }
    }

    // Cuts a part of a box along one axis, and each half along the next.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Halve(in Node part, int axis, Span<Node> places)
    {
        if (part.Count == 0)
            return;
        if (axis == dimension)
        {
            places[0] = part;
            if (part.Count < Nodes[part.Parent].Count)
                places[0].Bounds = Box.Around(PointsOf(part));
            places[0].IsHeap = places[0].Bounds.InSpace.Size == Vector256<double>.Zero;
            return;
        }

        double middle = part.Corner[axis] + part.Side;
        Node lower = part;
        lower.Count = MoveBelow(part, axis, middle);
        Node upper = part;
        upper.Corner = part.Corner.WithElement(axis, middle);
        upper.FirstPoint += lower.Count;
        upper.Count -= lower.Count;
        Halve(lower, axis + 1, places[..(places.Length / 2)]);
        Halve(upper, axis + 1, places[(places.Length / 2)..]);
    }

    // Moves the points below the middle to the front, and counts them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int MoveBelow(in Node part, int axis, double middle)
    {
        if (part.Bounds.High[axis] < middle)
            return part.Count;
        if (part.Bounds.Low[axis] >= middle)
            return 0;
        fixed (Vector256<double>* first = PointsOf(part))
            return Selection.Partition(first, part.Count, axis, middle);
    }

    // The children that hold points become the next level.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Adopt()
    {
        levelStarts.Add(Count);
        int most = Count + parents.Count * MostChildren;
        if (Nodes.Length < most)
        {
            var larger = new Node[most + most / 4];
            Array.Copy(Nodes, larger, Count);
            Nodes = larger;
        }

        for (int k = 0; k < parents.Count; k++)
        {
            Nodes[parents[k]].FirstChild = Count;
            foreach (ref Node child in children.AsSpan(k * MostChildren, MostChildren))
            {
                if (child.Count > 0)
                    Nodes[Count++] = child;
            }

            Nodes[parents[k]].EndChild = Count;
        }
    }
}
