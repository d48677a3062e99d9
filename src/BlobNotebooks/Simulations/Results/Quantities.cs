namespace BlobNotebooks;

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
