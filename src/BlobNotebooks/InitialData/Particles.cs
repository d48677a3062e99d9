namespace BlobNotebooks;

/// <summary>
/// Point masses in one, two or three dimensions, optionally with the density at each.
/// </summary>
public sealed partial class Particles
{
    /// <summary>The most particles that the arrays of a run can index.</summary>
    internal const int MostParticles = 100_000_000;

    internal Particles(
        double[] coordinates,
        double[] masses,
        double[]? densities = null,
        GridIndex[]? indices = null
    )
    {
        Coordinates = coordinates;
        Masses = masses;
        Densities = densities;
        Indices = indices;
        Position = Column.Axes(coordinates, coordinates.Length / masses.Length);
        Mass = new Column(masses);
    }

    /// <summary>The number of particles.</summary>
    public int Count => Masses.Length;

    /// <summary>The dimension of space.</summary>
    public int Dimension => Position.Count;

    /// <summary>The masses.</summary>
    public IReadOnlyList<double> Mass { get; }

    /// <summary>The positions, as Position[axis][i].</summary>
    public IReadOnlyList<IReadOnlyList<double>> Position { get; }

    /// <summary>Whether <see cref="Density"/> is known.</summary>
    public bool HasDensity => Densities is not null;

    /// <summary>The density at each particle.</summary>
    /// <exception cref="InvalidOperationException">None was given.</exception>
    public IReadOnlyList<double> Density =>
        new Column(
            Densities
                ?? throw new InvalidOperationException(
                    "These particles carry no densities: give them with WithDensities."
                )
        );

    /// <summary>The positions as [axis * Count + i].</summary>
    internal double[] Coordinates { get; }

    internal double[] Masses { get; }

    internal double[]? Densities { get; }

    /// <summary>Each particle's place on its grid, if it came from one.</summary>
    internal GridIndex[]? Indices { get; }

    /// <summary>Whether the masses were made up, because a file had none.</summary>
    internal bool HasAssumedMasses { get; init; }

    internal string Fingerprint => Points.Fingerprint(Coordinates, Masses, Densities ?? []);

    /// <summary>
    /// Particles from their masses and one list of coordinates for each axis. The values are
    /// copied.
    /// </summary>
    public static Particles FromArrays(
        IEnumerable<double> masses,
        IEnumerable<double> x,
        IEnumerable<double>? y = null,
        IEnumerable<double>? z = null
    )
    {
        double[] copy = Require.AllNonNegative(masses);
        Require.That(
            copy.Length > 0,
            copy.Length,
            "1 or more: there are no particles",
            "masses.Length"
        );
        Require.That(
            copy.Length <= MostParticles,
            copy.Length,
            $"at most {Text.Count(MostParticles)}",
            "masses.Length"
        );
        Require.Positive(copy.Sum(), "masses.Sum()");
        return new(Points.FromAxes(x, y, z, count: copy.Length), copy);
    }

    /// <summary>
    /// The same particles with the initial density at each, which a run then carries along the
    /// trajectories.
    /// </summary>
    public Particles WithDensities(IEnumerable<double> values)
    {
        double[] copy = Require.AllNonNegative(values);
        Require.That(
            copy.Length == Count,
            copy.Length,
            Text.Of($"{Count}, one for each particle"),
            "values.Length"
        );
        return new(Coordinates, Masses, copy, Indices) { HasAssumedMasses = HasAssumedMasses };
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string note = HasAssumedMasses ? " (equal masses, as none were given)" : "";
        string mass = Text.Short(Masses.Sum(), 6);
        return Text.Of(
            $"{Text.Count(Count)} particles in {Dimension}-D, of total mass {mass}{note}"
        );
    }

    /// <summary>
    /// Particles of total mass 1, whose summary says that the masses were assumed.
    /// </summary>
    internal static Particles WithEqualMasses(double[] x, double[]? y, double[]? z)
    {
        Particles equal = FromArrays(Enumerable.Repeat(1.0 / x.Length, x.Length), x, y, z);
        return new(equal.Coordinates, equal.Masses) { HasAssumedMasses = true };
    }

    internal Particles In(int dimension, string name) =>
        Dimension == dimension
            ? this
            : throw new ArgumentException(
                Text.Of($"The particles are {Dimension}-dimensional, ")
                    + Text.Of($"but must be {dimension}-dimensional like the simulation."),
                name
            );
}
