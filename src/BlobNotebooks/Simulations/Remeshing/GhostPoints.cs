using System.Runtime.CompilerServices;
using Vector = System.Runtime.Intrinsics.Vector256<double>;

namespace BlobNotebooks;

/// <summary>
/// Continues a flow map past the cloud's edge, by extrapolation along the grid's lines. Moving
/// massless points instead would cost as much again in space, and under diffusion they would not
/// move smoothly.
/// </summary>
internal static class GhostPoints
{
    // Parabolas: a higher degree would magnify the roughness of the last particles.
    private const int MostPoints = 3;

    /// <summary>
    /// Fills in the positions that are not known. Each round uses the longest runs of known points
    /// that there are. It returns the points that had to be guessed, because the cloud beside them
    /// is only one particle thick.
    /// </summary>
    public static HashSet<int> Fill(
        SparseGrid grid,
        Vector[] positions,
        bool[] isKnown,
        CancellationToken cancellation
    )
    {
        List<int> open = [.. Enumerable.Range(0, grid.Count).Where(i => !isKnown[i])];
        HashSet<int>? guessed = null;
        var found = new List<int>();
        int points = MostPoints;
        while (open.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            if (points == 1)
                guessed ??= [.. open];
            found.Clear();
            foreach (int ghost in open)
            {
                if (TryExtrapolate(ghost, points, grid, positions, isKnown))
                    found.Add(ghost);
            }

            foreach (int ghost in found)
                isKnown[ghost] = true;
            open.RemoveAll(ghost => isKnown[ghost]);
            points = found.Count > 0 ? MostPoints : points - 1;
        }

        return guessed ?? [];
    }

    // The mean over all directions that have so many known points in a row.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryExtrapolate(
        int ghost,
        int points,
        SparseGrid grid,
        Vector[] positions,
        bool[] isKnown
    )
    {
        Span<Vector> row = stackalloc Vector[MostPoints];
        Vector sum = default;
        int directions = 0;
        for (int direction = 0; direction < 2 * grid.Dimension; direction++)
        {
            int axis = direction / 2;
            bool isForward = direction % 2 == 0;
            int[] links = isForward ? grid.Next(axis) : grid.Previous(axis);
            int length = 0;
            for (
                int i = links[ghost];
                length < points && i != SparseGrid.None && isKnown[i];
                i = links[i]
            )
            {
                row[length++] = positions[i];
            }
            if (length < points)
                continue;

            // Positions are in spacings, so beside a lone point the grid goes on undeformed.
            sum += points switch
            {
                3 => 3 * (row[0] - row[1]) + row[2],
                2 => 2 * row[0] - row[1],
                _ => row[0] + (isForward ? -1 : 1) * Deformation.Unit(axis),
            };
            directions++;
        }

        if (directions > 0)
            positions[ghost] = sum / directions;
        return directions > 0;
    }
}
