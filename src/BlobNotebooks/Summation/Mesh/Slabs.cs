using System.Runtime.CompilerServices;

namespace BlobNotebooks;

/// <summary>
/// The points of a cloud sorted into slabs of the mesh along the first axis, and within a slab by
/// blocks along the other axes, which keeps the mesh in the cache.
/// </summary>
internal sealed class Slabs(int dimension, double spacing)
{
    private const int BlockBits = 5;

    // A slab is thicker than a window. On a line it is much thicker, to be worth a task.
    private readonly int slabBits = dimension == 1 ? 12 : 4;
    private int[] order = [];
    private int[] keys = [];
    private int[] ends = [];
    private int blocksPerSlab;

    public int Count { get; private set; }

    /// <summary>The indices of the points in a slab.</summary>
    public ReadOnlySpan<int> this[int slab]
    {
        get
        {
            int start = slab == 0 ? 0 : ends[slab * blocksPerSlab - 1];
            int end = ends[(slab + 1) * blocksPerSlab - 1];
            return order.AsSpan(start..end);
        }
    }

    /// <summary>A stable counting sort.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(in TransferJob job)
    {
        if (order.Length < job.Count)
        {
            order = new int[job.Count];
            keys = new int[job.Count];
        }

        Span<int> key = keys.AsSpan(0, job.Count);
        FindBlocks(job, key);
        int blocks = Count * blocksPerSlab;
        if (ends.Length < blocks)
            ends = new int[2 * blocks];

        Span<int> next = ends.AsSpan(0, blocks);
        next.Clear();
        foreach (int block in key)
            next[block]++;

        int start = 0;
        for (int block = 0; block < next.Length; block++)
        {
            int size = next[block];
            next[block] = start;
            start += size;
        }

        for (int i = 0; i < key.Length; i++)
            order[next[key[i]]++] = i;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindBlocks(in TransferJob job, Span<int> key)
    {
        key.Clear();
        Count = (job.Used[0] >> slabBits) + 1;
        blocksPerSlab = 1;
        double width = spacing;
        for (int axis = 0; axis < dimension; axis++)
        {
            int bits = axis == 0 ? slabBits : BlockBits;
            int blocks = axis == 0 ? 1 : (job.Used[Extent.MeshAxis(axis, dimension)] >> bits) + 1;
            double firstCell = job.FirstCell[axis];
            ReadOnlySpan<double> x = job.Positions.AsSpan(axis * job.Count, job.Count);
            for (int i = 0; i < x.Length; i++)
            {
                int cell = double.ConvertToIntegerNative<int>(Math.Floor(x[i] / width) - firstCell);
                key[i] = key[i] * blocks + (cell >> bits);
            }

            blocksPerSlab *= blocks;
        }
    }
}
