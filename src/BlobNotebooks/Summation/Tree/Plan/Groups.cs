using System.Runtime.CompilerServices;

namespace BlobNotebooks;

/// <summary>Items grouped by a small whole number. Within a group they keep their order.</summary>
internal sealed class Groups<T>
{
    private T[] sorted = [];
    private int[] keys = [];
    private int[] starts = [];

    public int Count { get; private set; }

    public ReadOnlySpan<T> All => sorted.AsSpan(0, starts[Count]);

    public ReadOnlySpan<T> this[int group] => sorted.AsSpan(starts[group]..starts[group + 1]);

    /// <summary>A counting sort, which replaces what was here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(ReadOnlySpan<T> items, int groups, Func<T, int> groupOf)
    {
        Count = groups;
        if (sorted.Length < items.Length)
        {
            sorted = new T[items.Length + items.Length / 8];
            keys = new int[sorted.Length];
        }

        if (starts.Length < groups + 2)
            starts = new int[2 * groups + 2];
        Array.Clear(starts, 0, groups + 2);

        // Each group's start is first kept one place late, and moves up as the group is filled.
        for (int k = 0; k < items.Length; k++)
        {
            keys[k] = groupOf(items[k]);
            starts[keys[k] + 2]++;
        }

        for (int group = 0; group < groups; group++)
            starts[group + 2] += starts[group + 1];
        for (int k = 0; k < items.Length; k++)
            sorted[starts[keys[k] + 1]++] = items[k];
    }
}
