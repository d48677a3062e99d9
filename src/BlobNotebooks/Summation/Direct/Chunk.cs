namespace BlobNotebooks;

/// <summary>Successive tiles of a cloud: the unit of work that threads share out.</summary>
internal readonly record struct Chunk(SortedCloud Cloud, int FirstTile, int EndTile, Box Box)
{
    public int FirstLeaf => FirstTile * SortedCloud.LeavesPerTile;

    public int EndLeaf => Math.Min(EndTile * SortedCloud.LeavesPerTile, Cloud.LeafCount);
}
