namespace BlobNotebooks;

/// <summary>
/// The Wasserstein distances W₁ and W₂: the least (∫ |x − y|^p dγ)^(1/p) over all ways γ to move
/// one measure onto another.
/// </summary>
/// <remarks>
/// Each side is first scaled to mass 1, so the distance is a length, and a difference of total mass
/// does not show in it. If a cloud is from a periodic box, mass may go the short way round.
/// </remarks>
public static class Distances
{
    // A support about the origin touches 2^d cells, however wide they are.
    private const int FewestCells = 8;

    /// <summary>
    /// W_p between two clouds, exact but for rounding. In 2-D and 3-D they may have 20,000 points
    /// together.
    /// </summary>
    /// <param name="p">1 or 2.</param>
    /// <param name="first">One cloud. It is scaled to mass 1, and tracers do not count.</param>
    /// <param name="second">The other, likewise.</param>
    /// <param name="cancellationToken">Cancelling throws.</param>
    public static double Wasserstein(
        double p,
        Particles first,
        Particles second,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        Require.That(
            second.Dimension == first.Dimension,
            second.Dimension,
            Text.Of($"{first.Dimension}, like the first cloud's"),
            "second.Dimension"
        );
        using var supervision = new Supervision(null, cancellationToken);
        return Between(Exponent(p), first, second, supervision.Token);
    }

    /// <inheritdoc cref="Wasserstein(double, Particles, Particles, CancellationToken)"/>
    public static double Wasserstein(
        double p,
        Snapshot first,
        Particles second,
        CancellationToken cancellationToken = default
    ) => Wasserstein(p, Cloud(first, nameof(first)), second, cancellationToken);

    /// <inheritdoc cref="Wasserstein(double, Particles, Particles, CancellationToken)"/>
    public static double Wasserstein(
        double p,
        Particles first,
        Snapshot second,
        CancellationToken cancellationToken = default
    ) => Wasserstein(p, first, Cloud(second, nameof(second)), cancellationToken);

    /// <inheritdoc cref="Wasserstein(double, Particles, Particles, CancellationToken)"/>
    public static double Wasserstein(
        double p,
        Snapshot first,
        Snapshot second,
        CancellationToken cancellationToken = default
    ) =>
        Wasserstein(
            p,
            Cloud(first, nameof(first)),
            Cloud(second, nameof(second)),
            cancellationToken
        );

    /// <summary>
    /// W_p between a cloud on a line and a density, each scaled to mass 1, to near rounding.
    /// </summary>
    /// <param name="p">1 or 2.</param>
    /// <param name="cloud">
    /// A one-dimensional cloud. For others there is <c>WassersteinBracket</c>.
    /// </param>
    /// <param name="density">The density.</param>
    public static double Wasserstein(double p, Particles cloud, InitialDensity density)
    {
        ArgumentNullException.ThrowIfNull(cloud);
        ArgumentNullException.ThrowIfNull(density);
        Require.That(
            cloud.Dimension == 1,
            cloud.Dimension,
            "1 for an exact distance to a density: use Distances.WassersteinBracket",
            "cloud.Dimension"
        );
        if (cloud.Box is not null)
        {
            throw new InvalidOperationException(
                "In a periodic box the distance to a density has only bounds: use "
                    + "Distances.WassersteinBracket."
            );
        }

        RequirePositive(cloud, density);
        int exponent = Exponent(p);
        var line = new LineMass(density.In(1, nameof(density)));
        return LineTransport.Distance(exponent, cloud, line, CancellationToken.None);
    }

    /// <inheritdoc cref="Wasserstein(double, Particles, InitialDensity)"/>
    public static double Wasserstein(double p, Snapshot cloud, InitialDensity density) =>
        Wasserstein(p, Cloud(cloud, nameof(cloud)), density);

    /// <summary>
    /// Bounds on W_p between a cloud and a density, each scaled to mass 1. The density is gathered
    /// at the centres of mass of square cells, and the exact distance to those is widened by how
    /// far the gathering moves it. On a line both bounds are the distance.
    /// </summary>
    /// <param name="p">1 or 2.</param>
    /// <param name="cloud">The cloud.</param>
    /// <param name="density">
    /// The density. It is sampled at about four million points, which must resolve it.
    /// </param>
    /// <param name="cells">
    /// The most cells to use. With the cloud's points they may number 20,000. The bracket's width
    /// falls like cells^(−1/d).
    /// </param>
    /// <param name="cancellationToken">Cancelling throws.</param>
    public static (double Lower, double Upper) WassersteinBracket(
        double p,
        Particles cloud,
        InitialDensity density,
        int cells = 5000,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(cloud);
        ArgumentNullException.ThrowIfNull(density);
        int exponent = Exponent(p);
        Require.AtLeast(cells, FewestCells);
        RequirePositive(cloud, density);
        using var supervision = new Supervision(null, cancellationToken);
        if (cloud is { Dimension: 1, Box: null })
        {
            var line = new LineMass(density.In(1, nameof(density)));
            double exact = LineTransport.Distance(exponent, cloud, line, supervision.Token);
            return (exact, exact);
        }

        RequireFits(cloud.Dimension, cloud.Count, cells);
        var gathered = new GatheredDensity(
            density.In(cloud.Dimension, nameof(density)).Within(cloud.Box),
            cloud.Dimension,
            cells,
            supervision.Token
        );
        double distance = Between(exponent, cloud, gathered.Centres, supervision.Token);

        // The triangle inequality; but for p = 2 the cross term vanishes above, as each cell is
        // spread about its centre of mass.
        double upper =
            exponent == 2 ? double.Hypot(distance, gathered.Spread) : distance + gathered.Spread;
        double lower = distance - gathered.Spread;
        return (Math.Max(0, lower - gathered.PixelRadius), upper + gathered.PixelRadius);
    }

    /// <inheritdoc cref="WassersteinBracket(double, Particles, InitialDensity, int, CancellationToken)"/>
    public static (double Lower, double Upper) WassersteinBracket(
        double p,
        Snapshot cloud,
        InitialDensity density,
        int cells = 5000,
        CancellationToken cancellationToken = default
    ) => WassersteinBracket(p, Cloud(cloud, nameof(cloud)), density, cells, cancellationToken);

    /// <summary>
    /// (Σ |mᵢ| |xᵢ − Xᵢ|^p / Σ |mᵢ|)^(1/p), where Xᵢ is particle i's place in a reference at the
    /// same time, and p is 1 or 2. It is the cost of one way to move the mass, so W_p between the
    /// two clouds is never larger.
    /// </summary>
    public static double AlongTrajectories(double p, Snapshot snapshot, ReferenceSolution reference)
    {
        ArgumentNullException.ThrowIfNull(snapshot);
        ArgumentNullException.ThrowIfNull(reference);
        Particles start = snapshot.Simulation.FirstParticlesFor(nameof(AlongTrajectories));
        int exponent = Exponent(p);
        FlowState exact = reference.At(snapshot.Time, start);
        return Paired(exponent, start.Masses, snapshot.Values, exact.Values);
    }

    internal static double Paired(int p, double[] masses, Quantities first, Quantities second)
    {
        double Length(int i) =>
            Geometry.Distance(Column.Point(first.Position, i), Column.Point(second.Position, i));
        masses = Points.Weights(masses);
        double cost = masses.Select((mass, i) => mass * Geometry.Power(Length(i), p)).Sum();
        return Math.Pow(cost / masses.Sum(), 1.0 / p);
    }

    internal static int Exponent(double p) => (int)Require.That(p is 1 or 2, p, "1 or 2");

    internal static double Between(
        int p,
        Particles first,
        Particles second,
        CancellationToken cancellationToken
    )
    {
        RequirePositive(first);
        RequirePositive(second);
        RequireFits(first.Dimension, first.Count, second.Count);
        if ((first.Box ?? second.Box) is { } box)
            return InBox(p, first, second, box, cancellationToken);
        return first.Dimension == 1
            ? LineTransport.Distance(p, first, second, cancellationToken)
            : GroupedTransport.Distance(p, first, second, cancellationToken);
    }

    internal static void RequireFits(int dimension, int first, int second)
    {
        if (dimension > 1 && (long)first + second > NetworkSimplex.MostPoints)
        {
            throw new ArgumentException(
                Text.Of($"A Wasserstein distance in {dimension}-D can take ")
                    + $"{Text.Count(NetworkSimplex.MostPoints)} points on both sides "
                    + $"together, and there are {Text.Count(first)} and "
                    + $"{Text.Count(second)}."
            );
        }
    }

    private static double InBox(
        int p,
        Particles first,
        Particles second,
        PeriodicBox box,
        CancellationToken cancellationToken
    )
    {
        if (second.Box is { } other && other.Expression != box.Expression)
            throw new ArgumentException($"The clouds are in different boxes, {box} and {other}.");
        Require.That(
            first.Count + second.Count <= NetworkSimplex.MostPoints,
            first.Count + second.Count,
            $"at most {Text.Count(NetworkSimplex.MostPoints)} for a distance in a periodic box",
            "the number of points"
        );
        Particles Wrapped(Particles cloud) =>
            cloud.At(box.Placed(cloud.Coordinates, cloud.Dimension));
        return NetworkSimplex
            .Plan(p, Wrapped(first), Wrapped(second), cancellationToken, box)
            .Distance;
    }

    private static void RequirePositive(Particles cloud, InitialDensity? density = null)
    {
        const string Why =
            "it moves one positive measure onto another. Compare the two signs apart";
        SignFaults.RequirePositive(cloud.Masses, "A Wasserstein distance", Why);
        if (density is { MayBeNegative: true })
        {
            throw new InvalidOperationException(
                $"{density} may be negative, and then has no Wasserstein distance: {Why}. Give its "
                    + "particles instead."
            );
        }
    }

    private static Particles Cloud(Snapshot snapshot, string name)
    {
        ArgumentNullException.ThrowIfNull(snapshot, name);
        return snapshot.ToParticles();
    }
}
