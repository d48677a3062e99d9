namespace BlobNotebooks;

/// <summary>
/// A basis of the transport problem: a spanning tree of sources and sinks, the flow on the arc
/// above each node, and prices such that each of its arcs costs its source's price less its sink's.
/// Sources are numbered first.
/// </summary>
internal sealed class TransportTree
{
    private const int None = -1;

    private readonly int sources;
    private readonly int[] parent;
    private readonly int[] size;
    private readonly int[] firstChild;
    private readonly int[] next;
    private readonly int[] previous;
    private readonly int root;

    /// <summary>
    /// Each source in turn fills the cheapest sinks that have room. No step but the last may
    /// exhaust both.
    /// </summary>
    public TransportTree(
        Int128[] amounts,
        int sources,
        Func<int, int, double> distance,
        Func<int, int, Int128> cost,
        CancellationToken cancellationToken
    )
    {
        int count = amounts.Length;
        int[] Filled(int value) => [.. Enumerable.Repeat(value, count)];
        (this.sources, parent, size, firstChild, next, previous) = (
            sources,
            Filled(None),
            Filled(1),
            Filled(None),
            Filled(None),
            Filled(None)
        );
        (Flow, Price) = (new Int128[count], new Int128[count]);
        Int128[] left = [.. amounts];
        List<int> open = [.. Enumerable.Range(sources, count - sources)];
        List<int> finished = [];
        int source = 0;
        while (source < sources)
        {
            cancellationToken.ThrowIfCancellationRequested();
            int sink = open.MinBy(candidate => distance(source, candidate));
            (int child, root) = left[source] <= left[sink] ? (source++, sink) : (sink, source);
            open.Remove(child);
            Attach(child, root);
            (Flow[child], left[root], size[root]) = (
                left[child],
                left[root] - left[child],
                size[root] + size[child]
            );
            finished.Add(child);
        }

        foreach (int node in Enumerable.Reverse(finished))
        {
            Price[node] =
                Price[parent[node]]
                + (node < sources ? cost(node, parent[node]) : -cost(parent[node], node));
        }
    }

    /// <summary>The flow between each node and its parent.</summary>
    public Int128[] Flow { get; }

    /// <summary>Only differences count, so the prices may drift and wrap round.</summary>
    public Int128[] Price { get; }

    public IEnumerable<(int Source, int Sink, Int128 Flow)> Arcs =>
        Enumerable
            .Range(0, parent.Length)
            .Where(node => node != root)
            .Select(node =>
                (Math.Min(node, parent[node]), Math.Max(node, parent[node]), Flow[node])
            );

    /// <summary>
    /// Sends all that can be sent round the cycle that an arc closes, and swaps it for the arc that
    /// runs dry.
    /// </summary>
    public void Pivot(int source, int sink, Int128 reducedCost)
    {
        // The flow falls above sources on the source's side of the cycle, and above sinks on the
        // sink's side.
        (int a, int b, int leaving, Int128 sent) = (source, sink, None, Int128.MaxValue);
        while (a != b)
        {
            bool isSourceSide = size[a] < size[b];
            ref int node = ref isSourceSide ? ref a : ref b;
            if (node < sources == isSourceSide && Flow[node] < sent)
                (leaving, sent) = (node, Flow[node]);
            node = parent[node];
        }

        (int inner, int outer) = leaving < sources ? (source, sink) : (sink, source);
        int apex = a;
        int moved = size[leaving];
        for (int node = source; node != apex; node = parent[node])
            Flow[node] += node < sources ? -sent : sent;
        for (int node = sink; node != apex; node = parent[node])
            Flow[node] += node < sources ? sent : -sent;
        for (int node = parent[leaving]; node != apex; node = parent[node])
            size[node] -= moved;
        for (int node = outer; node != apex; node = parent[node])
            size[node] += moved;

        Detach(leaving);
        Int128 change = inner == source ? reducedCost : -reducedCost;
        if (2 * moved <= parent.Length)
            ShiftPrices(leaving, change);
        else
            ShiftPrices(root, -change);

        // The part that was cut off now hangs from the new arc, so the path between the two arcs
        // turns over.
        int turned = inner;
        int above = outer;
        int beneath = 0;
        while (above != leaving)
        {
            int old = parent[turned];
            if (turned != leaving)
                Detach(turned);
            Attach(turned, above);
            (Flow[turned], sent, size[turned], beneath) = (
                sent,
                Flow[turned],
                moved - beneath,
                size[turned]
            );
            (above, turned) = (turned, old);
        }
    }

    private void ShiftPrices(int top, Int128 change)
    {
        int node = top;
        while (true)
        {
            Price[node] += change;
            if (firstChild[node] != None)
            {
                node = firstChild[node];
                continue;
            }

            while (node != top && next[node] == None)
                node = parent[node];
            if (node == top)
                return;
            node = next[node];
        }
    }

    private void Attach(int node, int above)
    {
        (parent[node], previous[node], next[node]) = (above, None, firstChild[above]);
        if (next[node] != None)
            previous[next[node]] = node;
        firstChild[above] = node;
    }

    private void Detach(int node)
    {
        (previous[node] == None ? ref firstChild[parent[node]] : ref next[previous[node]]) = next[
            node
        ];
        if (next[node] != None)
            previous[next[node]] = previous[node];
    }
}
