using System.Collections;

namespace BlobNotebooks;

/// <summary>
/// The checks that end a notebook, each with the verdict that was established for it.
/// </summary>
public sealed class Claims : IReadOnlyList<Claim>
{
    private readonly Claim[] claims;

    private Claims(Claim[] claims) => this.claims = claims;

    /// <inheritdoc/>
    public int Count => claims.Length;

    /// <inheritdoc/>
    public Claim this[int index] => claims[index];

    /// <summary>
    /// Gathers claims for display, and fails if any has another verdict than the established one.
    /// </summary>
    /// <exception cref="VerdictChangedException">
    /// A verdict differs from the established one.
    /// </exception>
    public static Claims Check(params IEnumerable<Claim> claims)
    {
        ArgumentNullException.ThrowIfNull(claims);
        var all = new Claims([.. claims]);
        if (all.Count == 0)
        {
            throw new ArgumentException(
                "There are no claims to check: give at least one.",
                nameof(claims)
            );
        }

        return all.All(claim => claim.IsAsEstablished)
            ? all
            : throw new VerdictChangedException(all);
    }

    /// <inheritdoc/>
    public IEnumerator<Claim> GetEnumerator() => claims.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <inheritdoc/>
    public override string ToString() => string.Join('\n', this);
}

/// <summary>A run gave a claim another verdict than the one established for it.</summary>
public sealed class VerdictChangedException : Exception
{
    internal VerdictChangedException(Claims claims)
        : base(
            "This run's verdict is not the established one:\n"
                + string.Join('\n', claims.Where(claim => !claim.IsAsEstablished))
        ) => Claims = claims;

    /// <summary>All the claims that were checked, the unchanged ones too.</summary>
    public Claims Claims { get; }
}
