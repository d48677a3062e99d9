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
    internal virtual IEnumerable<(string Name, IReadOnlyList<double> Values)> NamedColumns()
    {
        foreach ((int axis, IReadOnlyList<double> values) in Position.Index())
            yield return (Points.AxisName(axis), values);
        foreach ((int axis, IReadOnlyList<double> values) in (quantities.Velocity ?? []).Index())
            yield return ("v" + Points.AxisName(axis), values);
        if (HasDivergence)
            yield return ("divergence", Divergence);
        if (HasDensity)
            yield return ("density", Density);
    }

    private T Defined<T>(T? value, string name)
        where T : class =>
        value
        ?? throw new InvalidOperationException(
            $"The {name} is undefined: {quantities.WhyUndefined}."
        );
}
