namespace BlobNotebooks;

/// <summary>The memory that a run works in, beside its snapshots and its mesh or tree.</summary>
internal static class RunMemory
{
    // Copies of the state: the stages of both adaptive methods, the points before and after a
    // step, and the work space of the sums.
    private const int Vectors = 24;

    // The flow map and the cover of the next grid, for each particle.
    private const double BytesToRemesh = 400;

    public static double BytesFor(Settings settings, double points)
    {
        double toStep = Vectors * sizeof(double) * (settings.Dimension + 1);

        // The old particles are kept until the new ones have their rate.
        return points * (settings.Remeshing is null ? toStep : 2 * toStep + BytesToRemesh);
    }

    public static void RequireRoom(Settings settings, int points)
    {
        double bytes = BytesFor(settings, points);
        if (bytes > Require.MemoryBudget)
        {
            throw new InvalidOperationException(
                $"A run of {Text.Count(points)} points would take {Text.Bytes(bytes)}, "
                    + $"and the limit is {Text.Bytes(Require.MemoryBudget)}. "
                    + "Take a larger spacing, or fewer particles."
            );
        }
    }
}
