using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// Carries out a <see cref="TreePlan"/>: a fast multipole method that needs nothing of the kernel
/// but its values. Its bits do not depend on the number of threads.
/// </summary>
internal abstract class TreeSum
{
    public static TreeSum For(RadialProfile profile, TreePlan plan, Team team, bool isWide) =>
        isWide ? For<WideLanes>(profile, plan, team) : For<PortableLanes>(profile, plan, team);

    /// <summary>Writes the sums for the request that the plan was last made for.</summary>
    public abstract void Evaluate(SumRequest request, double[] sums);

    private static TreeSum For<TV>(RadialProfile profile, TreePlan plan, Team team)
        where TV : unmanaged, ILanes<TV> =>
        profile.Dimension switch
        {
            1 => new TreeSum<TV, One>(profile, plan, team),
            2 => new TreeSum<TV, Two>(profile, plan, team),
            _ => new TreeSum<TV, Three>(profile, plan, team),
        };
}

internal sealed class TreeSum<TV, TDimension> : TreeSum
    where TV : unmanaged, ILanes<TV>
    where TDimension : struct, IConstant
{
    private const int Tasks = 64;

    // Up to so many masses are added one by one.
    private const int FewMasses = 32;

    private readonly RadialProfile profile;
    private readonly TreePlan plan;
    private readonly Team team;
    private readonly LeafStore store = new(TDimension.Value, TV.Count);
    private readonly NearSum<TV, TDimension> near;
    private readonly FarSum<TV, TDimension> far;

    public TreeSum(RadialProfile profile, TreePlan plan, Team team)
    {
        this.profile = profile;
        this.plan = plan;
        this.team = team;
        near = new(profile, plan, store, team);
        far = new(plan, new(store, near.ScalarFactor), team);
    }

    public override void Evaluate(SumRequest request, double[] sums)
    {
        store.Reserve(plan.LeafCount);
        ForEachLastBox(index => Load(plan.Tree.Nodes[index], request.Masses));
        near.Add();
        far.Add();

        double scale = profile.Scale;
        var output = new SumOutput(sums, request.Count, scale, scale * near.ScalarFactor);
        ForEachLastBox(index => Unload(plan.Tree.Nodes[index], output));
    }

    // By halves, so that the rounding of a million equal masses does not pile up.
    private static double TotalMass(ReadOnlySpan<Vector256<double>> points, double[] masses)
    {
        int half = points.Length / 2;
        if (points.Length > FewMasses)
            return TotalMass(points[..half], masses) + TotalMass(points[half..], masses);

        double total = 0;
        foreach (Vector256<double> point in points)
            total += LeafStore.MassOf(point, masses);
        return total;
    }

    // The boxes that have no children.
    private void ForEachLastBox(Action<int> work)
    {
        BoxTree tree = plan.Tree;
        void Range(int first, int end)
        {
            for (int index = first; index < end; index++)
            {
                if (!tree.Nodes[index].HasChildren)
                    work(index);
            }
        }

        team.RunRanges(tree.Count, tree.Count / Tasks + 1, Range);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(in Node node, double[] masses)
    {
        Span<Vector256<double>> points = plan.Tree.PointsOf(node);
        Span<Vector256<double>> stored = node.IsHeap ? points[..1] : points;
        if (node.HasNearPairs)
            store.Sort(stored, node.FirstLeaf);
        store.Write(stored, node.FirstLeaf, masses);
        if (node.IsHeap)
            store.SetFirstMass(node.FirstLeaf, TotalMass(points, masses));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Unload(in Node node, in SumOutput output)
    {
        Span<Vector256<double>> points = plan.Tree.PointsOf(node);
        if (!node.IsHeap)
        {
            store.Read(points, node.FirstLeaf, output);
            return;
        }

        for (int k = 0; k < points.Length; k++)
            store.Read(points.Slice(k, 1), node.FirstLeaf, output);
    }
}
