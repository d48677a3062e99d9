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
            next[axis] = Find(Shifted(indices, axis, 1));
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

    /// <summary>The place of each of some sorted indices, or None.</summary>
    public int[] Find(GridIndex[] wanted)
    {
        var places = new int[wanted.Length];
        int place = 0;
        for (int k = 0; k < wanted.Length; k++)
        {
            while (place < Count && Indices[place].CompareTo(wanted[k]) < 0)
                place++;
            places[k] = place < Count && Indices[place] == wanted[k] ? place : None;
        }

        return places;
    }

    /// <summary>These points, and all that are within a margin of one along every axis.</summary>
    public SparseGrid Padded(int margin)
    {
        GridIndex[] padded = Indices;
        for (int axis = 0; axis < Dimension; axis++)
        {
            // Each point stands for a run along the axis, whose length doubles until it is long
            // enough.
            padded = Shifted(padded, axis, -margin);
            int wanted = 2 * margin + 1;
            for (int length = 1; length < wanted; length *= 2)
                padded = Union(padded, Shifted(padded, axis, Math.Min(length, wanted - length)));
        }

        return new(padded, Dimension);
    }

    private static GridIndex[] Shifted(GridIndex[] indices, int axis, int by)
    {
        var shifted = new GridIndex[indices.Length];
        for (int i = 0; i < shifted.Length; i++)
            shifted[i] = indices[i].Moved(axis, by);
        return shifted;
    }

    private static GridIndex[] Union(GridIndex[] a, GridIndex[] b)
    {
        var union = new List<GridIndex>(a.Length + a.Length / 2);
        int j = 0;
        foreach (GridIndex index in a)
        {
            while (j < b.Length && b[j].CompareTo(index) < 0)
                union.Add(b[j++]);
            if (j < b.Length && b[j] == index)
                j++;
            union.Add(index);
        }

        union.AddRange(b.AsSpan(j));
        return [.. union];
    }
}
