using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Vector = System.Runtime.Intrinsics.Vector256<double>;

namespace BlobNotebooks;

/// <summary>
/// The points of a new grid that the cloud covers, each with the particle nearest to it. The grid
/// has a point at the centre of mass, so a symmetric cloud stays symmetric.
/// </summary>
internal sealed class GridCover
{
    // In labels. A particle's own cell reaches ½, and the rest allows for a map that bends. At the
    // cloud's edge the density falls to 0 over one more cell.
    private const double Reach = 0.7;
    private const double ReachAtEdge = 1.1;

    // Only a tail too light to be watched is stretched further, and it is let go.
    private const double MostStretch = 16;

    private readonly Dictionary<GridIndex, (double Distance, int Slot)> nearest;
    private readonly FlowMap map;
    private readonly double ratio;

    /// <param name="map">The cloud.</param>
    /// <param name="ratio">The new spacing over the old.</param>
    public GridCover(FlowMap map, double ratio)
    {
        this.map = map;
        this.ratio = ratio;
        nearest = new(map.Grid.Count);
        foreach (int slot in map.Slots)
        {
            map.Cancellation.ThrowIfCancellationRequested();
            CoverFrom(slot);
        }
    }

    public GridIndex[] SortedIndices()
    {
        if (map.Box is not null)
        {
            // Of the images of a point, the one nearest to a particle has its whole stencil.
            return
            [
                .. nearest
                    .Keys.GroupBy(InBox)
                    .OrderBy(images => images.Key)
                    .Select(images => images.MinBy(index => nearest[index].Distance)),
            ];
        }

        GridIndex[] indices = [.. nearest.Keys];
        Array.Sort(indices);
        return indices;
    }

    /// <summary>The index that a new particle gets.</summary>
    public GridIndex InBox(GridIndex index) =>
        map.Box is { } box ? index.WrappedIn(box, ratio * map.Spacing) : index;

    /// <summary>A grid point, in the map's units.</summary>
    public Vector PointAt(GridIndex index) =>
        ratio * Vector256.Create((double)index.I, index.J, index.K, 0);

    public int SlotNear(GridIndex index) => nearest[index].Slot;

    /// <summary>A particle near any point, or null if the point is beyond the cloud.</summary>
    public int? SlotNear(Vector point)
    {
        // The nearest grid point comes first, but at the edge only another corner of the cell may
        // be covered.
        GridIndex closest = IndexOf(Vector256.Round(point / ratio));
        if (nearest.TryGetValue(closest, out var found))
            return found.Slot;
        GridIndex first = IndexOf(Vector256.Floor(point / ratio));
        for (int corner = 0; corner < 1 << map.Dimension; corner++)
        {
            GridIndex index = first
                .Moved(0, corner % 2)
                .Moved(1, corner / 2 % 2)
                .Moved(2, corner / 4);
            if (nearest.TryGetValue(index, out found))
                return found.Slot;
        }

        return null;
    }

    private static GridIndex IndexOf(Vector whole) =>
        new((long)whole[0], (long)whole[1], (long)whole[2]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CoverFrom(int slot)
    {
        Deformation gradient = map.GradientAt(slot);
        Vector extent = default;
        for (int axis = 0; axis < map.Dimension; axis++)
            extent += Vector256.Abs(gradient[axis]);
        bool isUsable =
            gradient.Determinant > 0
            && Vector256.LessThanAll(extent, Vector256.Create(MostStretch));
        if (!isUsable)
            return;

        double reach = map.IsAtEdge(slot) ? ReachAtEdge : Reach;
        Vector centre = map.Positions[slot];
        GridIndex first = IndexOf(Vector256.Ceiling((centre - reach * extent) / ratio));
        GridIndex last = IndexOf(Vector256.Floor((centre + reach * extent) / ratio));
        Deformation inverse = gradient.InverseTransposed();
        for (long i = first.I; i <= last.I; i++)
        {
            for (long j = first.J; j <= last.J; j++)
            {
                for (long k = first.K; k <= last.K; k++)
                {
                    var index = new GridIndex(i, j, k);
                    Vector offset = inverse.TransposedTimes(PointAt(index) - centre);
                    if (
                        Vector256.LessThanOrEqualAll(Vector256.Abs(offset), Vector256.Create(reach))
                    )
                    {
                        Offer(index, Vector256.Dot(offset, offset), slot);
                    }
                }
            }
        }
    }

    private void Offer(GridIndex index, double distance, int slot)
    {
        ref (double Distance, int Slot) best = ref CollectionsMarshal.GetValueRefOrAddDefault(
            nearest,
            index,
            out bool isTaken
        );
        if (!isTaken || distance < best.Distance)
            best = (distance, slot);
    }
}
