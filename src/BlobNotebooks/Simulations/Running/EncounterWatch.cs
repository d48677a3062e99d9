namespace BlobNotebooks;

/// <summary>
/// Two points that draw together, and how long they would take to meet at their present speed.
/// </summary>
internal readonly record struct Approach(
    int First,
    int Second,
    double Distance,
    double Speed,
    double Scale
)
{
    public double Wait => Distance / Speed;
}

/// <summary>
/// Looks out for particles of the particle method that are about to meet, so that no step carries
/// them through each other.
/// </summary>
internal sealed class EncounterWatch(int dimension, double[] masses, int count)
{
    private readonly int[] order = new int[count];
    private readonly double[] keys = new double[count];

    /// <summary>The pair that would meet first, if any would within a time.</summary>
    public Approach? Soonest(double[] state, double[] rate, double within)
    {
        for (int i = 0; i < count; i++)
            (order[i], keys[i]) = (i, state[i]);
        Array.Sort(keys, order);
        double spread = Math.Sqrt(
            Enumerable
                .Range(0, dimension)
                .Select(axis => new Column(rate, axis * count, count))
                .Sum(v => Math.Pow(v.Max() - v.Min(), 2))
        );

        // A sweep along the first axis: pairs farther apart than the fastest relative speed can
        // close need no look.
        Approach? soonest = null;
        for (int a = 0; a < count; a++)
        {
            for (int b = a + 1; b < count && keys[b] - keys[a] < spread * within; b++)
            {
                (int i, int j) = (order[a], order[b]);
                double squared = 0;
                double closing = 0;
                for (int k = 0; k < dimension * count; k += count)
                {
                    double gap = state[k + i] - state[k + j];
                    squared += gap * gap;
                    closing -= gap * (rate[k + i] - rate[k + j]);
                }

                if (squared < closing * within && Mass(i) + Mass(j) > 0)
                {
                    double distance = Math.Sqrt(squared);
                    double scale = Enumerable
                        .Range(0, dimension)
                        .Max(axis => Math.Abs(state[axis * count + order[a]]));
                    soonest = new(
                        Math.Min(i, j),
                        Math.Max(i, j),
                        distance,
                        closing / distance,
                        scale
                    );
                    within = squared / closing;
                }
            }
        }

        return soonest;
    }

    /// <summary>
    /// Moves the two points, and all that stand with them, to their common centre of mass.
    /// </summary>
    public void Merge(Approach pair, double[] state)
    {
        bool StandsWith(int i, int j) =>
            Enumerable
                .Range(0, dimension)
                .All(axis => state[axis * count + i] == state[axis * count + j]);
        int[] group =
        [
            .. Enumerable
                .Range(0, count)
                .Where(i => StandsWith(i, pair.First) || StandsWith(i, pair.Second)),
        ];
        for (int k = 0; k < dimension * count; k += count)
        {
            double centre = group.Sum(i => Mass(i) * state[k + i]) / group.Sum(Mass);
            foreach (int i in group)
                state[k + i] = centre;
        }
    }

    /// <summary>
    /// A point with no mass cannot collide: it stays with the particle that it meets.
    /// </summary>
    public bool HasMasslessPoint(Approach pair) => Mass(pair.First) == 0 || Mass(pair.Second) == 0;

    public static string Name(int i) => Text.Of($"particle {i}");

    private double Mass(int i) => i < masses.Length ? masses[i] : 0;
}
