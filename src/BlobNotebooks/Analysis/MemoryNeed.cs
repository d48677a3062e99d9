namespace BlobNotebooks;

/// <summary>Refuses an analysis that would outgrow the memory, before it starts.</summary>
internal static class MemoryNeed
{
    public static void RequireFits(double bytes, string work, string remedy)
    {
        if (bytes > Require.MemoryBudget)
        {
            throw new InvalidOperationException(
                $"{work} needs about {Text.Bytes(bytes)}, and the limit is "
                    + $"{Text.Bytes(Require.MemoryBudget)}, half of this machine's memory. "
                    + $"{remedy}."
            );
        }
    }
}
