using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// A plan's far pairs: moments go up the tree, are translated across it, and come down as fields.
/// In each pass a box is written by one task alone, in a fixed order.
/// </summary>
internal sealed unsafe class FarSum<TV, TDimension>(
    TreePlan plan,
    PointLoops<TV, TDimension> points,
    Team team
)
    where TV : unmanaged, ILanes<TV>
    where TDimension : struct, IConstant
{
    // The series of so many targets stay in the second-level cache, and their pairs fill batches.
    private static readonly int TargetsPerTask = TDimension.Value == 3 ? 64 : 128;
    private const int TasksPerLevel = 32;

    private readonly BoxSeries series = new(TDimension.Value);
    private readonly Scratch scratch = new();
    private readonly Groups<FarPair> byTranslation = new();
    private readonly Groups<FarPair> byTarget = new();

    private delegate void BoxWork(int index, double* work);

    private BoxTree Tree => plan.Tree;

    /// <summary>Adds the far pairs to the store's sums.</summary>
    public void Add()
    {
        series.Reserve(Tree);
        for (int level = Tree.LevelCount - 1; level >= 0; level--)
            ForEachSeries(level, FindMoments);

        Links links = plan.Links;
        Span<FarPair> pairs = CollectionsMarshal.AsSpan(plan.FarPairs);
        byTranslation.Sort(pairs, links.TranslationCount, pair => links[pair.Link].Number);
        int tasks = Tree.Count / TargetsPerTask + 1;
        byTarget.Sort(byTranslation.All, tasks, pair => pair.Target / TargetsPerTask);
        team.Run(Translate, tasks);

        for (int level = 0; level < Tree.LevelCount; level++)
            ForEachSeries(level, SpreadField);
    }

    private void ForEachSeries(int level, BoxWork work)
    {
        (int first, int end) = Tree.Level(level);
        void Range(int from, int to)
        {
            int degree = -1;
            foreach (ref Node node in Tree.Nodes.AsSpan(first + from, to - from))
                degree = Math.Max(degree, node.Degree);

            using Scratch.Loan loan = scratch.Borrow(points.WorkLength(degree));
            for (int index = first + from; index < first + to; index++)
            {
                if (Tree.Nodes[index].HasSeries)
                    work(index, loan.Start);
            }
        }

        team.RunRanges(end - first, (end - first) / TasksPerLevel + 1, Range);
    }

    private void FindMoments(int index, double* work)
    {
        Node[] nodes = Tree.Nodes;
        ref Node box = ref nodes[index];
        int terms = series.Order.CountUpTo(box.Degree);
        double* moments = series.Moments(index);
        new Span<double>(moments, terms).Clear();
        new Span<Vector256<double>>(series.Field(index), terms).Clear();
        if (!box.HasChildren)
            points.AddMoments(box, box, moments, work);

        for (int child = box.FirstChild; child < box.EndChild; child++)
        {
            if (nodes[child].HasSeries)
                series.PassUp(nodes, child, work);
            else
                points.AddMoments(nodes[child], box, moments, work);
        }
    }

    // A task's pairs stand in runs that share a translation.
    private void Translate(int task)
    {
        ReadOnlySpan<FarPair> rest = byTarget[task];
        while (!rest.IsEmpty)
        {
            Translation translation = plan.Links[rest[0].Link].Translation;
            int run = 1;
            while (run < rest.Length && plan.Links[rest[run].Link].Translation == translation)
                run++;

            using Scratch.Loan loan = scratch.Borrow(
                TranslationLoop<TV, TDimension>.WorkLength(translation)
            );
            TranslationLoop<TV, TDimension>.Apply(
                translation,
                rest[..run],
                plan.Links,
                series,
                loan.Start
            );
            rest = rest[run..];
        }
    }

    // Takes the parent's field, and evaluates the total at the points that no child's series
    // serves.
    private void SpreadField(int index, double* work)
    {
        Node[] nodes = Tree.Nodes;
        ref Node box = ref nodes[index];
        if (index > 0 && nodes[box.Parent].HasSeries)
            series.PassDown(nodes, index, (Vector256<double>*)work);

        Vector256<double>* field = series.Field(index);
        if (!box.HasChildren)
            points.AddField(box, box, field, work);

        foreach (ref Node child in nodes.AsSpan(box.FirstChild..box.EndChild))
        {
            if (!child.HasSeries)
                points.AddField(child, box, field, work);
        }
    }
}
