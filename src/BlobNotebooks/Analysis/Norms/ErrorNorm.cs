namespace BlobNotebooks;

/// <summary>
/// The errors of one run; null where a quantity is undefined or the norm does not measure it.
/// </summary>
internal readonly record struct Errors(double? Trajectory, double? Velocity, double? Density)
{
    /// <summary>The velocity's place in <see cref="All"/>.</summary>
    public const int VelocityIndex = 1;

    /// <summary>The places in <see cref="All"/>.</summary>
    public static IEnumerable<int> Indices => Enumerable.Range(0, 3);

    public double?[] All => [Trajectory, Velocity, Density];
}

/// <summary>
/// A run and a reference at the same grid points: the particles, and after them any massless
/// points.
/// </summary>
internal sealed record Comparison(
    Simulation Simulation,
    GridIndex[] Indices,
    Quantities Computed,
    Quantities Exact
)
{
    public CancellationToken CancellationToken { get; init; }

    public GridFunction TrajectoryError =>
        Difference(Computed.Position, Exact.Position, isZeroElsewhere: false);

    public GridFunction? VelocityError =>
        Computed.Velocity is null || Exact.Velocity is null
            ? null
            : Difference(Computed.Velocity, Exact.Velocity, isZeroElsewhere: false);

    public GridFunction? DensityError =>
        Computed.Density is null || Exact.Density is null
            ? null
            : Difference([Computed.Density], [Exact.Density], isZeroElsewhere: Grid is null);

    private DomainGrid? Grid =>
        Simulation.Settings is { Domain: { } domain, Spacing: { } spacing } settings
            ? new(domain, settings.Dimension, spacing, settings.Offset)
            : null;

    private GridFunction Difference(
        IReadOnlyList<IReadOnlyList<double>> a,
        IReadOnlyList<IReadOnlyList<double>> b,
        bool isZeroElsewhere
    ) =>
        new(
            Simulation.Dimension,
            Simulation.Spacing!.Value,
            Simulation.Settings.Offset,
            Indices,
            GridFunction.Difference(a, b),
            isZeroElsewhere
        )
        {
            UnitLength = Simulation.Settings.UnitLength,
            Grid = Grid,
            Cancellation = CancellationToken,
        };
}

/// <summary>
/// How a convergence study measures its errors. Make one with <see cref="Norms"/>.
/// </summary>
public abstract class ErrorNorm
{
    private protected ErrorNorm(string name) => Name = name;

    /// <summary>What tables call it, such as "L^1".</summary>
    public string Name { get; }

    /// <summary>
    /// The radius of the ball whose massless grid points must be carried as tracers; 0 for none.
    /// </summary>
    internal virtual double BallRadius => 0;

    /// <summary>
    /// A norm that is no smaller and is quick to compute, for estimates of rounding.
    /// </summary>
    internal virtual ErrorNorm Majorant => this;

    /// <summary>
    /// Whether it measures one distance between clouds, in place of the errors along trajectories.
    /// </summary>
    internal virtual bool IsDistance => false;

    /// <summary>
    /// The power of the cell's volume h^d in the norm: 1/p for a sum over the grid, and 0 for a
    /// mean.
    /// </summary>
    internal virtual double VolumePower => 0;

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>Refuses a grid that is too large to measure, before anything is run.</summary>
    internal virtual void RequireFits(Simulation finest) { }

    internal abstract Errors Measure(Comparison comparison);
}

/// <summary>
/// One of the discrete norms of the paper's section 3. A vector counts by its Euclidean length.
/// </summary>
public abstract class GridNorm : ErrorNorm
{
    private protected GridNorm(string name)
        : base(name) { }

    /// <summary>The norm of a grid function.</summary>
    public double Of(GridFunction function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Evaluate(function);
    }

    /// <summary>
    /// The norm over the grid points in a set. In a study, these are the particles that start
    /// there.
    /// </summary>
    public GridNorm On(Func<double[], bool> contains, string name = "Ω")
    {
        ArgumentNullException.ThrowIfNull(contains);
        return new SubsetNorm(this, contains, name, BallRadius);
    }

    /// <summary>
    /// The norm over the open ball about the origin. A study carries the ball's massless grid
    /// points as tracers.
    /// </summary>
    public GridNorm OnBall(double radius) =>
        new SubsetNorm(
            this,
            x => Geometry.Length(x) < radius * (1 - Densities.EdgeTolerance),
            $"B_{Text.Short(Require.Positive(radius))}",
            radius
        );

    internal override Errors Measure(Comparison comparison) =>
        new(
            Evaluate(comparison.TrajectoryError),
            OfDefined(comparison.VelocityError),
            OfDefined(comparison.DensityError)
        );

    internal double? OfDefined(GridFunction? function) =>
        function is null ? null : Evaluate(function);

    private protected abstract double Evaluate(GridFunction function);

    private sealed class SubsetNorm(
        GridNorm whole,
        Func<double[], bool> contains,
        string setName,
        double ballRadius
    ) : GridNorm($"{whole.Name}({setName})")
    {
        internal override double BallRadius => ballRadius;

        internal override void RequireFits(Simulation finest) => whole.RequireFits(finest);

        internal override double VolumePower => whole.VolumePower;

        private protected override double Evaluate(GridFunction function) =>
            whole.Evaluate(function.On(contains));
    }
}
