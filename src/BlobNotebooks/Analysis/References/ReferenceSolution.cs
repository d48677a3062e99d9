namespace BlobNotebooks;

/// <summary>
/// A solution to measure errors against. Make one with <see cref="ReferenceSolutions"/>.
/// </summary>
public abstract class ReferenceSolution
{
    // The time of blow-up is computed, so a time within this share of it is that time.
    private const double TimeRounding = 1e-12;

    private protected ReferenceSolution(string name, int dimension)
    {
        Name = name;
        Dimension = dimension;
    }

    /// <summary>What tables call it.</summary>
    public string Name { get; }

    internal int Dimension { get; }

    /// <summary>The last time at which the solution exists.</summary>
    internal virtual double LastTime => double.PositiveInfinity;

    /// <summary>
    /// For a reference that is itself a run: its spacing, and the same run on a grid twice as
    /// coarse, to show its own error.
    /// </summary>
    internal virtual (double Spacing, ReferenceSolution Cruder)? Discretisation => null;

    /// <summary>
    /// Where the points that start at the given coordinates are at a time, with their velocity and
    /// density.
    /// </summary>
    public FlowState At(
        double time,
        IEnumerable<double> x,
        IEnumerable<double>? y = null,
        IEnumerable<double>? z = null
    ) => At(time, Points.FromAxes(x, y, z, Dimension), null, default);

    /// <summary>
    /// The same for the starting points of some particles, such as a simulation's initial ones.
    /// </summary>
    public FlowState At(double time, Particles start)
    {
        ArgumentNullException.ThrowIfNull(start);
        return At(time, start.In(Dimension, nameof(start)).Coordinates, null, default);
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal bool Exists(double time) => time <= LastTime * (1 + TimeRounding);

    internal bool BlowsUpAt(double time) => time >= LastTime * (1 - TimeRounding);

    internal void RequireExists(double time, string advice = "") =>
        Require.That(
            Exists(Require.NonNegative(time)),
            time,
            $"at most {Text.Short(LastTime, 7)}, when the {Name} blows up{advice}"
        );

    internal void RequireDimension(int dimension, string name) =>
        Require.That(
            Dimension == dimension,
            Dimension,
            "that of the simulation",
            $"{name}.Dimension"
        );

    internal FlowState At(
        double time,
        double[] labels,
        Action<RunProgress>? report,
        CancellationToken cancellationToken
    )
    {
        RequireExists(time);
        return new(time, Follow(time, labels, report, cancellationToken));
    }

    /// <summary>The flow of starting points stored as [axis * count + i].</summary>
    private protected abstract Quantities Follow(
        double time,
        double[] labels,
        Action<RunProgress>? report,
        CancellationToken cancellationToken
    );
}

/// <summary>What a formula gives for one starting point.</summary>
internal readonly record struct Trajectory(
    double[] Position,
    double[]? Velocity,
    double? Density,
    double? Divergence = null,
    double? LogCompression = null
)
{
    public static Quantities Gather(Trajectory[] all, int dimension, string whyUndefined = "")
    {
        // A quantity is undefined unless every trajectory has it.
        Column? Scalar(Func<Trajectory, double?> of) =>
            all.All(t => of(t) is not null) ? new([.. all.Select(t => of(t)!.Value)]) : null;

        IEnumerable<int> axes = Enumerable.Range(0, dimension);
        Column[] position = [.. axes.Select(axis => Scalar(t => t.Position[axis])!)];
        Column?[] velocity = [.. axes.Select(axis => Scalar(t => t.Velocity?[axis]))];
        return new(position)
        {
            Velocity = velocity[0] is null ? null : [.. velocity.OfType<Column>()],
            Density = Scalar(t => t.Density),
            Divergence = Scalar(t => t.Divergence),
            LogCompression = Scalar(t => t.LogCompression),
            WhyUndefined = whyUndefined,
        };
    }
}

/// <summary>A reference with a formula for each trajectory.</summary>
internal sealed class FormulaReference(
    string name,
    int dimension,
    Func<double[], double, Trajectory> formula,
    double lastTime = double.PositiveInfinity
) : ReferenceSolution(name, dimension)
{
    internal override double LastTime => lastTime;

    private protected override Quantities Follow(
        double time,
        double[] labels,
        Action<RunProgress>? report,
        CancellationToken cancellationToken
    )
    {
        IReadOnlyList<IReadOnlyList<double>> axes = Column.Axes(labels, Dimension);
        var all = new Trajectory[axes[0].Count];
        for (int i = 0; i < all.Length; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            all[i] = formula(Column.Point(axes, i), time);
        }

        return Trajectory.Gather(
            all,
            Dimension,
            $"the reference {Text.Quoted(Name)} does not give it"
        );
    }
}
