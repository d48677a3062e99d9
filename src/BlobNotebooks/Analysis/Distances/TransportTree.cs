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
        this.sources = sources;
        parent = Filled(None);
        size = Filled(1);
        firstChild = Filled(None);
        next = Filled(None);
        previous = Filled(None);
        Flow = new Int128[count];
        Price = new Int128[count];

        Int128[] left = [.. amounts];
        List<int> open = [.. Enumerable.Range(sources, count - sources)];
        List<int> finished = [];
        int source = 0;
        while (source < sources)
        {
            cancellationToken.ThrowIfCancellationRequested();
            int sink = open.MinBy(candidate => distance(source, candidate));

            // The one that is exhausted hangs from the other.
            bool isSourceSpent = left[source] <= left[sink];
            int child = isSourceSpent ? source : sink;
            root = isSourceSpent ? sink : source;
            if (isSourceSpent)
                source++;
            else
                open.Remove(sink);
            Attach(child, root);
            Flow[child] = left[child];
            left[root] -= left[child];
            size[root] += size[child];
            finished.Add(child);
        }

        foreach (int node in Enumerable.Reverse(finished))
        {
            int above = parent[node];
            Price[node] = Price[above] + (IsSource(node) ? cost(node, above) : -cost(above, node));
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
        (int apex, int leaving, Int128 sent) = FindCycle(source, sink);

        // The end of the new arc that is cut off with the leaving one, and the end that stays.
        int inner = IsSource(leaving) ? source : sink;
        int outer = IsSource(leaving) ? sink : source;
        int moved = size[leaving];
        for (int node = source; node != apex; node = parent[node])
            Flow[node] += IsSource(node) ? -sent : sent;
        for (int node = sink; node != apex; node = parent[node])
            Flow[node] += IsSource(node) ? sent : -sent;
        for (int node = parent[leaving]; node != apex; node = parent[node])
            size[node] -= moved;
        for (int node = outer; node != apex; node = parent[node])
            size[node] += moved;

        // Only differences of prices count, so the smaller part of the tree takes the change.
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
        Int128 flow = sent;
        while (above != leaving)
        {
            int oldParent = parent[turned];
            Int128 oldFlow = Flow[turned];
            int oldSize = size[turned];
            if (turned != leaving)
                Detach(turned);
            Attach(turned, above);
            Flow[turned] = flow;
            size[turned] = moved - beneath;

            flow = oldFlow;
            beneath = oldSize;
            above = turned;
            turned = oldParent;
        }
    }

    private bool IsSource(int node) => node < sources;

    // Climbs from both ends until they meet. The flow falls above sources on the source's side of
    // the cycle, and above sinks on the sink's side. The least of those flows runs dry first.
    private (int Apex, int Leaving, Int128 Sent) FindCycle(int source, int sink)
    {
        int leaving = None;
        Int128 sent = Int128.MaxValue;
        int a = source;
        int b = sink;
        while (a != b)
        {
            bool isSourceSide = size[a] < size[b];
            int node = isSourceSide ? a : b;
            bool flowFalls = IsSource(node) == isSourceSide;
            if (flowFalls && Flow[node] < sent)
            {
                leaving = node;
                sent = Flow[node];
            }

            if (isSourceSide)
                a = parent[a];
            else
                b = parent[b];
        }

        return (a, leaving, sent);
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
        parent[node] = above;
        previous[node] = None;
        next[node] = firstChild[above];
        if (next[node] != None)
            previous[next[node]] = node;
        firstChild[above] = node;
    }

    private void Detach(int node)
    {
        if (previous[node] == None)
            firstChild[parent[node]] = next[node];
        else
            next[previous[node]] = next[node];
        if (next[node] != None)
            previous[next[node]] = previous[node];
    }
}
