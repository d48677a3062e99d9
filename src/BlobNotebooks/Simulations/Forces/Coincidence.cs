namespace BlobNotebooks;

/// <summary>
/// The groups of points that stand at exactly the same place. In the particle method each group
/// must move as one: if rounding parted two of its points, a singular kernel would act between
/// them.
/// </summary>
internal sealed class Coincidence
{
    private readonly int count;
    private readonly List<(int Follower, int Leader)> followers = [];

    /// <summary>
    /// Finds the groups among points stored as [axis * count + i], of which the first have masses.
    /// </summary>
    public Coincidence(double[] positions, double[] masses, int count, int dimension)
    {
        this.count = count;
        GroupMass = new double[count];
        var leaders = new Dictionary<(double, double, double), int>(count);
        for (int i = 0; i < count; i++)
        {
            var place = (
                positions[i],
                dimension > 1 ? positions[count + i] : 0,
                dimension > 2 ? positions[2 * count + i] : 0
            );
            int leader = leaders.TryAdd(place, i) ? i : leaders[place];
            GroupMass[leader] += i < masses.Length ? masses[i] : 0;
            if (leader != i)
                followers.Add((i, leader));
        }

        Unite(GroupMass);
    }

    /// <summary>For each point, the mass at its place, its own included.</summary>
    public double[] GroupMass { get; }

    /// <summary>
    /// Gives every point the values of its group's first, in each block of the array.
    /// </summary>
    public void Unite(double[] values)
    {
        for (int start = 0; start < values.Length; start += count)
        {
            foreach ((int follower, int leader) in followers)
                values[start + follower] = values[start + leader];
        }
    }
}
