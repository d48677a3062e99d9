namespace BlobNotebooks;

/// <summary>
/// The centre and the covariance of one species. On a periodic axis, distances go the short way
/// round.
/// </summary>
internal sealed class CloudShape
{
    // A cloud with a larger share of the period as its spread has no centre to follow.
    private const double WidestFollowed = 0.125;

    private readonly Particles particles;
    private readonly PeriodicBox? box;
    private readonly double leastSpread;

    /// <param name="particles">The species.</param>
    /// <param name="box">The periodic box, if any.</param>
    /// <param name="leastSpread">A spread that is added in every direction.</param>
    public CloudShape(Particles particles, PeriodicBox? box, double leastSpread)
    {
        this.particles = particles;
        this.box = box;
        this.leastSpread = leastSpread;
        Mass = particles.Masses.Sum();
        int d = particles.Dimension;
        Centre = [.. Enumerable.Range(0, d).Select(CentreAlong)];
        double[][] arms = [.. Centre.Select((centre, axis) => Arms(axis, centre))];
        Covariance = new double[d, d];
        for (int a = 0; a < d; a++)
        {
            for (int b = 0; b < d; b++)
                Covariance[a, b] = Mean(VectorAlgebra.Product(arms[a], arms[b]));
            Covariance[a, a] += leastSpread * leastSpread;
        }
    }

    public double Mass { get; }

    public double[] Centre { get; }

    public double[,] Covariance { get; }

    public double Spread(int axis) => Math.Sqrt(Covariance[axis, axis]);

    /// <summary>A coordinate, as seen from the centre.</summary>
    public double Arm(int axis, double x) => Shortest(axis, x - Centre[axis]);

    /// <summary>The mean of a number at each particle, weighted by mass.</summary>
    public double Mean(ReadOnlySpan<double> values) =>
        VectorAlgebra.Dot(particles.Masses, values) / Mass;

    /// <summary>
    /// The frame that follows an earlier one, whose centre has drifted by a distance since. The
    /// centre on a circle can jump, so there the frame only drifts until the cloud is near it.
    /// </summary>
    public AxisFrame Following(AxisFrame earlier, int axis, double drifted)
    {
        if (box?.IsPeriodic(axis) != true)
            return earlier with { Centre = Centre[axis], Spread = Spread(axis) };

        double centre = earlier.Centre + drifted;
        double[] arms = Arms(axis, centre);
        double meanSquare = Mean(VectorAlgebra.Product(arms, arms));
        double spread = Math.Sqrt(meanSquare + leastSpread * leastSpread);
        if (spread < WidestFollowed * box.Lengths[axis])
            (centre, spread) = (centre + Mean(arms), Spread(axis));
        return earlier with { Centre = centre, Spread = spread };
    }

    private double CentreAlong(int axis)
    {
        ReadOnlySpan<double> x = Column.SpanOf(particles.Position[axis]);
        return box?.IsPeriodic(axis) == true
            ? box.CircularMean(axis, x, particles.Masses) ?? 0
            : Mean(x);
    }

    private double[] Arms(int axis, double centre)
    {
        double[] arms = Column.SpanOf(particles.Position[axis]).ToArray();
        foreach (ref double arm in arms.AsSpan())
            arm = Shortest(axis, arm - centre);
        return arms;
    }

    private double Shortest(int axis, double difference) =>
        box?.Shortest(axis, difference) ?? difference;
}
