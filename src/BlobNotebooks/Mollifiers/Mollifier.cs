namespace BlobNotebooks;

/// <summary>A radial blob function ψ of mass 1. Make one with <see cref="Mollifiers"/>.</summary>
public sealed class Mollifier
{
    private readonly Lazy<Blob>[] blobs;

    internal Mollifier(
        string expression,
        int order,
        Func<int, Blob> inDimension,
        int? dimension = null
    )
    {
        Expression = expression;
        Order = order;
        Dimension = dimension;
        blobs = [.. Enumerable.Range(1, 3).Select(d => new Lazy<Blob>(() => inDimension(d)))];
    }

    /// <summary>The order m: the moments of degree 1 to m − 1 vanish.</summary>
    public int Order { get; }

    /// <summary>The call that makes this mollifier, without its class name.</summary>
    internal string Expression { get; }

    /// <summary>
    /// The one dimension that a custom mollifier was made for; null for the built-in ones.
    /// </summary>
    internal int? Dimension { get; }

    /// <summary>Whether this only stands in for a user's mollifier in a loaded solution.</summary>
    internal bool IsAbsent { get; init; }

    /// <summary>Whether it is made from a user's function, or stands in for one that is.</summary>
    internal bool IsCustom { get; init; }

    /// <summary>
    /// The mollifier of the next order, by a Richardson step with width ratio 2 in 1-D and √2
    /// otherwise.
    /// </summary>
    public Mollifier RaiseOrder() =>
        new($"{Expression}.RaiseOrder()", Order + 2, d => In(d).RaiseOrder(), Dimension)
        {
            IsCustom = IsCustom,
        };

    /// <summary>ψ at distance r from its centre.</summary>
    public double Value(double r, int dimension) => In(dimension).Value(Require.NonNegative(r));

    /// <summary>The moment ∫ |x|^power ψ(x) dx. Power 0 gives the mass.</summary>
    public double Moment(int power, int dimension) =>
        In(dimension).Moment(Require.AtLeast(power, 0));

    /// <inheritdoc/>
    public override string ToString() => $"Mollifiers.{Expression}";

    internal Blob In(int dimension)
    {
        Require.Dimension(dimension);
        Require.That(
            dimension == (Dimension ?? dimension),
            dimension,
            Text.Of($"{Dimension}, for which {this} was made")
        );
        return blobs[dimension - 1].Value;
    }
}
