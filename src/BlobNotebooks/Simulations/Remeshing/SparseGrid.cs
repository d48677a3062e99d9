namespace BlobNotebooks;

/// <summary>
/// Some points of a grid in their sorted order, each with links to its neighbours. The work is
/// linear in their number, however far apart they lie.
/// </summary>
internal sealed class SparseGrid
{
    /// <summary>The link to a neighbour that is not there.</summary>
    public const int None = -1;

    private readonly int[][] next;
    private readonly int[][] previous;

    public SparseGrid(GridIndex[] indices, int dimension)
    {
        Indices = indices;
        next = new int[dimension][];
        previous = new int[dimension][];
        for (int axis = 0; axis < dimension; axis++)
        {
            next[axis] = Find(indices, axis, shift: 1);
            previous[axis] = new int[Count];
            Array.Fill(previous[axis], None);
            for (int i = 0; i < Count; i++)
            {
                if (next[axis][i] != None)
                    previous[axis][next[axis][i]] = i;
            }
        }
    }

    public GridIndex[] Indices { get; }

    public int Count => Indices.Length;

    public int Dimension => next.Length;

    /// <summary>For each point, the one after it along an axis.</summary>
    public int[] Next(int axis) => next[axis];

    public int[] Previous(int axis) => previous[axis];

    /// <summary>The point some steps along an axis, or None if the way there has a gap.</summary>
    public int Walk(int from, int axis, int steps)
    {
        int[] links = steps > 0 ? next[axis] : previous[axis];
        for (int left = Math.Abs(steps); left > 0 && from != None; left--)
            from = links[from];
        return from;
    }

    /// <summary>
    /// The place of each of some sorted indices, perhaps shifted along an axis, or None.
    /// </summary>
    public int[] Find(GridIndex[] wanted, int axis = 0, int shift = 0)
    {
        var places = new int[wanted.Length];
        int place = 0;
        for (int k = 0; k < wanted.Length; k++)
        {
            GridIndex index = wanted[k].Moved(axis, shift);
            while (place < Count && Indices[place].CompareTo(index) < 0)
                place++;
            places[k] = place < Count && Indices[place] == index ? place : None;
        }

        return places;
    }

    /// <summary>These points, and all that are within a margin of one along every axis.</summary>
    public SparseGrid Padded(int margin, CancellationToken cancellation)
    {
        List<GridIndex> padded = new(2 * Count);
        List<GridIndex> spare = new(2 * Count);
        padded.AddRange(Indices);
        for (int axis = 0; axis < Dimension; axis++)
        {
            // Each point stands for a run along the axis, whose length doubles until it is long
            // enough.
            for (int i = 0; i < padded.Count; i++)
                padded[i] = padded[i].Moved(axis, -margin);
            int wanted = 2 * margin + 1;
            for (int length = 1; length < wanted; length *= 2)
            {
                cancellation.ThrowIfCancellationRequested();
                JoinWithShifted(padded, axis, Math.Min(length, wanted - length), spare);
                (padded, spare) = (spare, padded);
            }
        }

        return new([.. padded], Dimension);
    }

    // The points and their copies further along an axis, in order and each once.
    private static void JoinWithShifted(
        List<GridIndex> points,
        int axis,
        int shift,
        List<GridIndex> union
    )
    {
        union.Clear();
        int next = 0;
        foreach (GridIndex point in points)
        {
            // The copies come later in the order, so the points themselves run out first.
            GridIndex copy = point.Moved(axis, shift);
            while (next < points.Count && points[next].CompareTo(copy) < 0)
                union.Add(points[next++]);
            if (next < points.Count && points[next] == copy)
                next++;
            union.Add(copy);
        }
    }
}
