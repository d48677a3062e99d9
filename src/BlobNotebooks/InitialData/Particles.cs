using System.Diagnostics.CodeAnalysis;

namespace BlobNotebooks;

/// <summary>
/// Point masses in one, two or three dimensions, optionally with the density at each.
/// </summary>
public sealed partial class Particles
{
    /// <summary>The most particles that the arrays of a run can index.</summary>
    internal const int MostParticles = 100_000_000;

    private readonly Column? density;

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
        density = densities is null ? null : new(densities);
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
        density
        ?? throw new InvalidOperationException(
            "These particles carry no densities: give them with WithDensities."
        );

    /// <summary>The positions as [axis * Count + i].</summary>
    internal double[] Coordinates { get; }

    internal double[] Masses { get; }

    internal double[]? Densities { get; }

    /// <summary>Each particle's place on its grid, if it came from one.</summary>
    internal GridIndex[]? Indices { get; }

    /// <summary>Whether the masses were made up, because a file had none.</summary>
    internal bool HasAssumedMasses { get; init; }

    /// <summary>For a file with no header: how it was read, and how else it can be.</summary>
    internal string? NoteOnColumns { get; init; }

    /// <summary>
    /// The particles of each species, if these are those of several, one after another.
    /// </summary>
    internal Particles[]? Parts { get; private init; }

    /// <summary>
    /// The periodic box that they were taken from, in which distances go the short way.
    /// </summary>
    internal PeriodicBox? Box { get; init; }

    internal bool IsSigned => Points.HasNegative(Masses);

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
        RequireCount(copy.Length, "masses.Length");
        Require.Positive(copy.Sum(), "masses.Sum()");
        return new(Points.FromAxes(x, y, z, count: copy.Length), copy);
    }

    /// <summary>
    /// Particles whose masses may have either sign, such as vortices with their circulations. The
    /// values are copied.
    /// </summary>
    [SuppressMessage("Naming", "CA1720", Justification = "A signed measure, and no type.")]
    public static Particles Signed(
        IEnumerable<double> strengths,
        IEnumerable<double> x,
        IEnumerable<double>? y = null,
        IEnumerable<double>? z = null
    )
    {
        double[] copy = Require.AllFinite(strengths);
        RequireCount(copy.Length, "strengths.Length");
        Require.Positive(copy.Sum(Math.Abs), "strengths.Sum(Math.Abs)");
        return new(Points.FromAxes(x, y, z, count: copy.Length), copy);
    }

    /// <summary>
    /// The same particles with the initial density at each, which a run then carries along the
    /// trajectories. It may be infinite, as it is at a particle that has reached a wall.
    /// </summary>
    public Particles WithDensities(IEnumerable<double> values)
    {
        double[] copy = IsSigned
            ? Require.Each(values, value => !double.IsNaN(value), "a number")
            : Require.Each(values, value => value >= 0, "a number, 0 or more");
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

    /// <summary>The particles of several species, one after another.</summary>
    internal static Particles Joined(Particles[] parts)
    {
        IEnumerable<int> axes = Enumerable.Range(0, parts[0].Dimension);
        bool haveDensities = parts.All(part => part.HasDensity);
        return new(
            Points.Flatten(axes.SelectMany(axis => parts.Select(part => part.Position[axis]))),
            [.. parts.SelectMany(part => part.Masses)],
            haveDensities ? [.. parts.SelectMany(part => part.Densities!)] : null
        )
        {
            Parts = parts,
        };
    }

    /// <summary>The same particles at other places.</summary>
    internal Particles At(double[] coordinates) =>
        new(coordinates, Masses, Densities, Indices) { HasAssumedMasses = HasAssumedMasses };

    /// <summary>Some successive particles.</summary>
    internal Particles Slice(Range range)
    {
        (int first, int count) = range.GetOffsetAndLength(Count);
        var position = Column.Axes(Coordinates, Dimension, Count, first, count);
        return new(Points.Flatten(position), Masses[range], Densities?[range], Indices?[range]);
    }

    internal Particles In(int dimension, string name) =>
        Dimension == dimension
            ? this
            : throw new ArgumentException(
                Text.Of($"The particles are {Dimension}-dimensional, ")
                    + Text.Of($"but must be {dimension}-dimensional like the simulation.")
                    + NoteOnColumns,
                name
            );

    private static void RequireCount(int count, string name)
    {
        Require.That(count > 0, count, "1 or more: there are no particles", name);
        Require.That(count <= MostParticles, count, $"at most {Text.Count(MostParticles)}", name);
    }
}
