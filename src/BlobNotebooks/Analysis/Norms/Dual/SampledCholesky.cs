using System.Runtime.InteropServices;
using MathNet.Numerics.Random;

namespace BlobNotebooks;

/// <summary>
/// An approximate factorisation L D Lᵀ of a grounded graph Laplacian, after Kyng and Sachdeva:
/// eliminating a node joins its neighbours by a random tree whose mean is the exact clique. On a
/// path it is exact.
/// </summary>
/// <remarks>
/// MathNet has no sparse Cholesky, and incomplete LU is poor when weights range over many powers of
/// ten.
/// </remarks>
internal sealed class SampledCholesky
{
    private readonly int[] starts;
    private readonly double[] pivots;
    private readonly List<(int Node, double Share)> entries;

    public SampledCholesky(int count, Link[] links, double[] weights)
    {
        starts = new int[count + 1];
        pivots = new double[count];
        entries = new(3 * links.Length);
        var graph = new Graph(count, links.Length);
        for (int e = 0; e < links.Length; e++)
            graph.Join(links[e].From, links[e].To, weights[e]);

        var random = new MersenneTwister(1, threadSafe: false);
        var neighbours = new int[count];
        var ties = new double[count];

        // sums[k] is the sum of the ties from k on.
        var sums = new double[count + 1];
        for (int node = 0; node < count; node++)
        {
            int degree = graph.Remove(node, neighbours, ties);
            Array.Sort(ties, neighbours, 0, degree);

            // Each neighbour is joined to one with a heavier tie, drawn in proportion to it.
            sums[degree] = 0;
            for (int k = degree - 1; k >= 0; k--)
                sums[k] = sums[k + 1] + ties[k];
            pivots[node] = sums[0] + graph.Ground[node];
            for (int k = 0; k < degree; k++)
            {
                double share = ties[k] / pivots[node];
                entries.Add((neighbours[k], share));
                graph.Ground[neighbours[k]] += share * graph.Ground[node];
                if (k == degree - 1)
                    break;
                double draw = random.NextDouble() * sums[k + 1];
                int other = degree - 1;
                while (other > k + 1 && sums[other] <= draw)
                    other--;

                graph.Join(neighbours[k], neighbours[other], share * sums[k + 1]);
            }

            starts[node + 1] = entries.Count;
        }
    }

    /// <summary>Replaces b with (L D Lᵀ)⁻¹ b.</summary>
    public void Solve(double[] b)
    {
        ReadOnlySpan<(int Node, double Share)> all = CollectionsMarshal.AsSpan(entries);
        for (int i = 0; i < b.Length; i++)
        {
            double value = b[i];
            foreach ((int node, double share) in all[starts[i]..starts[i + 1]])
                b[node] += share * value;
        }

        for (int i = b.Length - 1; i >= 0; i--)
        {
            double value = b[i] / pivots[i];
            foreach ((int node, double share) in all[starts[i]..starts[i + 1]])
                value += share * b[node];
            b[i] = value;
        }
    }

    // Each edge is listed at its earlier end. Slot 0 ends a list; slots are reused, since
    // elimination adds fewer than it frees.
    private sealed class Graph(int count, int edges)
    {
        private readonly Slot[] slots = new Slot[edges + 1];
        private readonly int[] heads = new int[count];
        private readonly int[] places = new int[count];
        private readonly Stack<int> free = new(Enumerable.Range(1, edges).Reverse());

        public double[] Ground { get; } = new double[count];

        public void Join(int a, int b, double weight)
        {
            (a, b) = (Math.Min(a, b), Math.Max(a, b));
            if (b == count)
            {
                Ground[a] += weight;
                return;
            }

            int slot = free.Pop();
            slots[slot] = new(To: b, Next: heads[a], weight);
            heads[a] = slot;
        }

        /// <summary>
        /// Takes out the earliest node, and returns how many neighbours it had, with parallel edges
        /// added up.
        /// </summary>
        public int Remove(int node, int[] neighbours, double[] ties)
        {
            int degree = 0;
            for (int slot = heads[node]; slot != 0; slot = slots[slot].Next)
            {
                (int to, _, double weight) = slots[slot];
                bool isListed = places[to] < degree && neighbours[places[to]] == to;
                if (isListed)
                {
                    ties[places[to]] += weight;
                }
                else
                {
                    neighbours[degree] = to;
                    ties[degree] = weight;
                    places[to] = degree;
                    degree++;
                }

                free.Push(slot);
            }

            return degree;
        }

        private readonly record struct Slot(int To, int Next, double Weight);
    }
}
