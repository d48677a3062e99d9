namespace BlobNotebooks;

/// <summary>
/// The norms of a consistency error and of its two parts, with their observed orders from the row
/// before. An order is null in the first row, and where either error is less than 1000 times its
/// <see cref="Uncertainty"/>.
/// </summary>
public sealed class ErrorSplit
{
    // Three digits of an error stand if it is this many times its uncertainty.
    private const double ThreeDigits = 1000;

    private readonly double spacing;

    internal ErrorSplit(double spacing, double[] parts, double uncertainty, ErrorSplit? previous)
    {
        this.spacing = spacing;
        Parts = parts;
        Uncertainty = uncertainty;

        // log(e₁/e₂) / log(h₁/h₂).
        double? Order(double part, int k)
        {
            if (previous is null || !previous.IsSure(k) || !IsSure(k))
                return null;
            return Math.Log(previous.Parts[k] / part) / Math.Log(previous.spacing / spacing);
        }

        Orders = [.. parts.Select(Order)];
    }

    /// <summary>The exact field less the blob sum over the exact trajectories.</summary>
    public double Total => Parts[0];

    /// <summary>Its observed order.</summary>
    public double? TotalOrder => Orders[0];

    /// <summary>The exact field less its convolution with the mollifier: of order δ^m.</summary>
    public double Regularisation => Parts[1];

    /// <summary>Its observed order in h.</summary>
    public double? RegularisationOrder => Orders[1];

    /// <summary>That convolution less the blob sum.</summary>
    public double Quadrature => Parts[2];

    /// <summary>Its observed order.</summary>
    public double? QuadratureOrder => Orders[2];

    /// <summary>
    /// An estimate of how far off each may be, from rounding and from the last refinement of the
    /// convolution.
    /// </summary>
    public double Uncertainty { get; }

    internal double[] Parts { get; }

    internal double?[] Orders { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Text.Short(Total, 3)} (regularisation {Text.Short(Regularisation, 3)}, "
        + $"quadrature {Text.Short(Quadrature, 3)})";

    /// <summary>Whether three digits of a part stand.</summary>
    internal bool IsSure(int part) => Parts[part] > ThreeDigits * Uncertainty;
}
