namespace BlobNotebooks;

/// <summary>A velocity field and its divergence at some points.</summary>
public sealed class FieldValues
{
    private readonly Column divergence;
    private readonly string? whyNoDivergence;

    /// <summary>It keeps the rate's array, whose compression becomes the divergence.</summary>
    internal FieldValues(ParticleState rate, Range points, string? whyNoDivergence)
    {
        foreach (ref double value in rate.Compression[points])
            value = 0 - value;
        Velocity = rate.AxesOf(points);
        divergence = rate.CompressionOf(points);
        this.whyNoDivergence = whyNoDivergence;
    }

    /// <summary>The velocities, as Velocity[axis][i].</summary>
    public IReadOnlyList<IReadOnlyList<double>> Velocity { get; }

    /// <summary>Whether <see cref="Divergence"/> is defined.</summary>
    public bool HasDivergence => whyNoDivergence is null;

    /// <summary>The divergence of the velocity at each point.</summary>
    /// <exception cref="InvalidOperationException">
    /// It is undefined; the message says why.
    /// </exception>
    public IReadOnlyList<double> Divergence =>
        HasDivergence
            ? divergence
            : throw new InvalidOperationException(
                $"The divergence is undefined: {whyNoDivergence}."
            );

    /// <inheritdoc/>
    public override string ToString() =>
        Text.Of($"A velocity field at {Text.Count(divergence.Count)} points in {Velocity.Count}-D");
}
