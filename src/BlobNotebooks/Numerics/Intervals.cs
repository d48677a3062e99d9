namespace BlobNotebooks;

/// <summary>The intervals between some places in increasing order.</summary>
internal static class Intervals
{
    /// <summary>
    /// The index of the last place at or before x, or −1 if there is none, from the result of a
    /// binary search for x. A search that misses returns the complement of the next index.
    /// </summary>
    public static int Holding(int found) => found < 0 ? ~found - 1 : found;
}
