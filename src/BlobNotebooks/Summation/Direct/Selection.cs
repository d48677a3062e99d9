using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>Quickselect, with a partition that does not branch.</summary>
internal static unsafe class Selection
{
    /// <summary>Moves the rank points that are lowest along an axis to the front.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Lowest(Vector256<double>* range, int count, int rank, int axis)
    {
        while (rank > 0 && rank < count)
        {
            double* keys = (double*)range + axis;
            double a = keys[4 * (count / 4)];
            double b = keys[4 * (count / 2)];
            double c = keys[4 * (3 * (count / 4))];
            double pivot = Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));
            int below = Partition(range, count, axis, pivot);

            // If the pivot is the least key, all that equal it go first; a grid has many.
            if (below == 0)
            {
                below = Partition(range, count, axis, Math.BitIncrement(pivot));
                if (below >= rank)
                    return;
            }

            if (below > rank)
            {
                count = below;
            }
            else
            {
                range += below;
                count -= below;
                rank -= below;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Partition(Vector256<double>* range, int count, int axis, double pivot)
    {
        nint below = 0;
        for (Vector256<double>* next = range, end = range + count; next < end; next++)
        {
            bool isBelow = ((double*)next)[axis] < pivot;
            (range[below], *next) = (*next, range[below]);
            below += isBelow ? 1 : 0;
        }

        return (int)below;
    }
}
