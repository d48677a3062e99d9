namespace BlobNotebooks;

/// <summary>
/// Points that move with a flow, at one time: particles, tracers, or the same points in a reference
/// solution.
/// </summary>
public class FlowState
{
    private readonly Quantities quantities;

    internal FlowState(double time, Quantities quantities)
    {
        Time = time;
        this.quantities = quantities;
    }

    /// <summary>The time.</summary>
    public double Time { get; }

    /// <summary>The number of points.</summary>
    public int Count => Position[0].Count;

    /// <summary>The dimension of space.</summary>
    public int Dimension => Position.Count;

    /// <summary>The positions, as Position[axis][i].</summary>
    public IReadOnlyList<IReadOnlyList<double>> Position => quantities.Position;

    /// <summary>The velocities, as Velocity[axis][i].</summary>
    public IReadOnlyList<IReadOnlyList<double>> Velocity =>
        Defined(quantities.Velocity, "velocity");

    /// <summary>Whether <see cref="Divergence"/> is defined.</summary>
    public bool HasDivergence => quantities.Divergence is not null;

    /// <summary>The divergence of the velocity at each point.</summary>
    /// <exception cref="InvalidOperationException">
    /// It is undefined; the message says why.
    /// </exception>
    public IReadOnlyList<double> Divergence => Defined(quantities.Divergence, "divergence");

    /// <summary>Whether <see cref="Density"/> is defined.</summary>
    public bool HasDensity => quantities.Density is not null;

    /// <summary>
    /// The density carried along each trajectory or, with diffusion, the sum of blobs there. Long
    /// after blow-up it can overflow: see <see cref="LogCompression"/>.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// It is undefined; the message says why.
    /// </exception>
    public IReadOnlyList<double> Density => Defined(quantities.Density, "density");

    /// <summary>
    /// log(ρ/ρ₀) along each trajectory, which is minus the logarithm of the flow's Jacobian
    /// determinant. For remeshed particles it counts from the last remeshing.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// It is undefined; the message says why.
    /// </exception>
    public IReadOnlyList<double> LogCompression =>
        Defined(quantities.LogCompression, "compression");

    internal Quantities Values => quantities;

    /// <inheritdoc/>
    public override string ToString() =>
        Text.Of($"{Text.Count(Count)} points in {Dimension}-D at t = {Text.Short(Time, 7)}")
        + (quantities.Caution is { } caution ? $". {caution}" : "");

    /// <summary>The defined quantities under the names that tables and files give them.</summary>
    internal virtual IEnumerable<(string Name, IReadOnlyList<double> Values)> NamedColumns() =>
        [
            .. Position.Select((values, axis) => (Points.AxisName(axis), values)),
            .. quantities.Velocity?.Select((values, axis) => ("v" + Points.AxisName(axis), values))
                ?? [],
            .. HasDivergence
                ? [("divergence", Divergence)]
                : Array.Empty<(string, IReadOnlyList<double>)>(),
            .. HasDensity ? [("density", Density)] : Array.Empty<(string, IReadOnlyList<double>)>(),
        ];

    private T Defined<T>(T? value, string name)
        where T : class =>
        value
        ?? throw new InvalidOperationException(
            $"The {name} is undefined: {quantities.WhyUndefined}."
        );
}

/// <summary>
/// The columns of a <see cref="FlowState"/>, with null for those that are undefined.
/// </summary>
internal sealed record Quantities(IReadOnlyList<IReadOnlyList<double>> Position)
{
    public IReadOnlyList<IReadOnlyList<double>>? Velocity { get; init; }

    public IReadOnlyList<double>? Divergence { get; init; }

    public IReadOnlyList<double>? LogCompression { get; init; }

    public IReadOnlyList<double>? Density { get; init; }

    public string? WhyUndefined { get; init; }

    /// <summary>
    /// For a reference that is itself a run: the headlines of its warnings, if it has any.
    /// </summary>
    public string? Caution { get; init; }

    /// <summary>Some of the points, in a new order.</summary>
    public Quantities Select(IReadOnlyList<int> indices) =>
        Map(this, (column, _) => [.. indices.Select(i => column[i])]);

    /// <summary>These points followed by others.</summary>
    public Quantities Concat(Quantities other) =>
        Map(other, (mine, theirs) => [.. mine, .. theirs]);

    private Quantities Map(
        Quantities other,
        Func<IReadOnlyList<double>, IReadOnlyList<double>, double[]> map
    )
    {
        Column? One(IReadOnlyList<double>? a, IReadOnlyList<double>? b) =>
            a is null || b is null ? null : new(map(a, b));
        return this with
        {
            Position = [.. Position.Zip(other.Position, (a, b) => One(a, b)!)],
            Velocity =
                Velocity is null || other.Velocity is null
                    ? null
                    : [.. Velocity.Zip(other.Velocity, (a, b) => One(a, b)!)],
            Divergence = One(Divergence, other.Divergence),
            LogCompression = One(LogCompression, other.LogCompression),
            Density = One(Density, other.Density),
        };
    }
}
