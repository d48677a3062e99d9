using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// For each box that needs them, the moments Σ mⱼ T_β(vⱼ) of its points, and the Chebyshev series
/// of the field that far boxes make in it. Both pass between a box and its children without error.
/// </summary>
internal sealed unsafe class BoxSeries(int dimension)
{
    /// <summary>A moment, and the four components of the field.</summary>
    public const int BytesPerTerm = 5 * sizeof(double);

    private readonly Halving halving = new(TermOrder.In(dimension));
    private AlignedBuffer? moments;
    private AlignedBuffer? fields;
    private long[] starts = [];

    public TermOrder Order { get; } = TermOrder.In(dimension);

    public double* Moments(int node) => moments!.Start + starts[node];

    public Vector256<double>* Field(int node) => (Vector256<double>*)fields!.Start + starts[node];

    /// <summary>Finds each box its place. What is there is left as it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reserve(BoxTree tree)
    {
        if (starts.Length < tree.Count)
            starts = new long[tree.Nodes.Length];

        long terms = 0;
        for (int index = 0; index < tree.Count; index++)
        {
            ref Node node = ref tree.Nodes[index];
            starts[index] = terms;
            terms += node.HasSeries ? Order.CountUpTo(node.Degree) : 0;
        }

        moments = AlignedBuffer.AtLeast(moments, terms);
        fields = AlignedBuffer.AtLeast(fields, 4 * terms);
    }

    /// <summary>Adds a child's moments to its parent's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PassUp(Node[] nodes, int child, double* work)
    {
        ref Node parent = ref nodes[nodes[child].Parent];
        int count = Order.CountUpTo(parent.Degree);
        double* from = Moments(child);
        for (int axis = 0; axis < dimension; axis++)
        {
            bool isLast = axis == dimension - 1;
            double* to = isLast ? Moments(nodes[child].Parent) : work + axis * count;
            if (!isLast)
                new Span<double>(to, count).Clear();

            bool isUpper = nodes[child].Corner[axis] > parent.Corner[axis];
            foreach (Halving.Step step in halving.Steps(parent.Degree, axis, isUpper))
                to[step.Whole] += step.Weight * from[step.Half];
            from = to;
        }
    }

    /// <summary>
    /// Adds a parent's field to its child's: the transpose of <see cref="PassUp"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PassDown(Node[] nodes, int child, Vector256<double>* work)
    {
        ref Node parent = ref nodes[nodes[child].Parent];
        int count = Order.CountUpTo(parent.Degree);
        Vector256<double>* from = Field(nodes[child].Parent);
        for (int axis = 0; axis < dimension; axis++)
        {
            bool isLast = axis == dimension - 1;
            Vector256<double>* to = isLast ? Field(child) : work + axis * count;
            if (!isLast)
                new Span<Vector256<double>>(to, count).Clear();

            bool isUpper = nodes[child].Corner[axis] > parent.Corner[axis];
            foreach (Halving.Step step in halving.Steps(parent.Degree, axis, isUpper))
                to[step.Half] += step.Weight * from[step.Whole];
            from = to;
        }
    }
}
