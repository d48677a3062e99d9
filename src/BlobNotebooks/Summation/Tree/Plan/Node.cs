using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>One box of a <see cref="BoxTree"/>: a cube whose side is a power of two.</summary>
internal struct Node
{
    /// <summary>The lowest corner. Unlike the centre, it is always a double exactly.</summary>
    public Vector256<double> Corner;

    /// <summary>The box around its points. The fourth axis is the range of their indices.</summary>
    public Box Bounds;

    public double Side;
    public int FirstPoint;
    public int Count;
    public int Parent;
    public int FirstChild;
    public int EndChild;

    /// <summary>Its points' place in the <see cref="LeafStore"/>.</summary>
    public int FirstLeaf;
    public int EndLeaf;

    /// <summary>The highest degree that it or an ancestor translates, or −1.</summary>
    public int Degree;

    /// <summary>Whether all its points are at one place. They are then summed as one.</summary>
    public bool IsHeap;

    public bool MustSplit;

    /// <summary>Whether it or an ancestor is in a pair that is summed directly.</summary>
    public bool HasNearPairs;

    /// <summary>
    /// Whether it keeps moments and a series. If not, an ancestor's serve its points.
    /// </summary>
    public bool HasSeries;

    public readonly bool CanSplit => Side > BoxTree.LeastSide;

    public readonly bool HasChildren => EndChild > FirstChild;

    /// <summary>The leaves that its points would fill.</summary>
    public readonly int Leaves => IsHeap ? 1 : LeafStore.LeavesFor(Count);
}
