namespace BlobNotebooks;

/// <summary>An interval that holds a positive norm.</summary>
internal readonly record struct Bounds(double Lower, double Upper)
{
    public static Bounds None => new(0, double.PositiveInfinity);

    /// <summary>The width, as a share of the upper end.</summary>
    public double Gap => 1 - Lower / Upper;

    /// <summary>The better of each end. An end that is not a number is ignored.</summary>
    public Bounds Intersect(Bounds other) =>
        new(double.MaxNumber(Lower, other.Lower), double.MinNumber(Upper, other.Upper));
}
