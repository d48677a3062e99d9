namespace BlobNotebooks;

/// <summary>
/// The points that a disturbance can move, and the coordinates in which the flow is linearised: a
/// point's displacement times the root of its share of the mass. A gradient flow's Jacobian is
/// symmetric in these.
/// </summary>
internal sealed class MovingPoints
{
    // A lighter point is weighted as if it had this share of the largest mass. Otherwise its
    // displacements would be so large that those of the heavy points were lost in rounding.
    private const double LeastWeight = 1e-4;

    private readonly int dimension;

    // For each particle, the point that it moves with, or −1; and for each point, its first
    // particle.
    private readonly int[] pointOf;
    private readonly int[] leaders;
    private readonly double[] scales;

    /// <param name="state">The particles.</param>
    /// <param name="unitesCoincident">Whether those at one place are one point.</param>
    public MovingPoints(ParticleState state, bool unitesCoincident)
    {
        dimension = state.Dimension;
        double[] masses = state.Masses;
        double[] firstAtPlace = [.. Enumerable.Range(0, state.Count).Select(i => (double)i)];
        if (unitesCoincident)
        {
            var coincidence = new Coincidence(state);
            coincidence.Unite(firstAtPlace);
            masses = coincidence.GroupMass;
        }

        IEnumerable<int> all = Enumerable.Range(0, state.Count);
        leaders = [.. all.Where(i => firstAtPlace[i] == i && masses[i] > 0)];
        pointOf = [.. firstAtPlace.Select(i => Math.Max(-1, Array.BinarySearch(leaders, (int)i)))];

        double heaviest = masses.Max();
        double[] weights = [.. leaders.Select(i => Math.Max(masses[i] / heaviest, LeastWeight))];
        double total = weights.Sum();
        scales = [.. weights.Select(weight => Math.Sqrt(weight / total))];
        HasTrueWeights = leaders.All(i => masses[i] / heaviest >= LeastWeight);
    }

    public int Count => leaders.Length;

    /// <summary>The number of coordinates.</summary>
    public int Size => dimension * Count;

    /// <summary>Whether every point is weighted by its own mass.</summary>
    public bool HasTrueWeights { get; }

    /// <summary>
    /// The coordinates of a vector at each particle, given as [axis * count + i].
    /// </summary>
    public double[] FromParticles(double[] vectors)
    {
        var coordinates = new double[Size];
        for (int axis = 0; axis < dimension; axis++)
        {
            for (int k = 0; k < Count; k++)
            {
                coordinates[axis * Count + k] =
                    scales[k] * vectors[axis * pointOf.Length + leaders[k]];
            }
        }

        return coordinates;
    }

    /// <summary>The displacement of each particle, which is 0 for one that takes no part.</summary>
    public double[] ToParticles(double[] coordinates)
    {
        var vectors = new double[dimension * pointOf.Length];
        for (int axis = 0; axis < dimension; axis++)
        {
            for (int i = 0; i < pointOf.Length; i++)
            {
                int k = pointOf[i];
                if (k >= 0)
                    vectors[axis * pointOf.Length + i] = coordinates[axis * Count + k] / scales[k];
            }
        }

        return vectors;
    }
}
