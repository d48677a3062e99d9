namespace BlobNotebooks;

/// <summary>
/// The blob functions ψ that smooth a kernel: K_δ = K ∗ ψ_δ, with ψ_δ(x) = δ^(−d) ψ(x/δ).
/// </summary>
public static class Mollifiers
{
    // From this order on, a Richardson step changes no weight that a double can hold.
    private const int HighestDistinctOrder = 128;

    /// <summary>
    /// The paper's mollifiers, to any even order: Richardson extrapolation of order/2 Gaussians
    /// whose squared widths are 1, 4, 16, … in one dimension and 1, 2, 4, … in two and three.
    /// </summary>
    public static Mollifier OfOrder(int order)
    {
        RequireEven(order);
        return new(Text.Of($"OfOrder({order})"), order, dimension =>
        {
            var blob = new Blob(new GaussianShape(dimension), 2);
            while (blob.Order < Math.Min(order, HighestDistinctOrder))
                blob = blob.RaiseOrder();
            return blob with { Order = order };
        });
    }

    /// <summary>The Gaussian π^(−d/2) e^(−r²), of order 2.</summary>
    public static Mollifier Gaussian() => OfOrder(2);

    /// <summary>
    /// Beale and Majda's mollifier: the Laguerre polynomial L_(order/2−1)^(d/2)(r²) times the
    /// Gaussian.
    /// </summary>
    /// <param name="order">An even number from 2 to 32.</param>
    public static Mollifier BealeMajda(int order)
    {
        RequireEven(order);
        Require.Between(order, 2, CustomProfile.HighestMeasuredOrder);
        return new(Text.Of($"BealeMajda({order})"), order, d => BealeMajdaBlob(order, d));
    }

    /// <summary>
    /// A mollifier of your own. Its mass is measured and scaled to 1, and its order is read from
    /// its moments.
    /// </summary>
    /// <param name="dimension">The dimension that it is for, since moments depend on it.</param>
    /// <param name="profile">
    /// ψ as a function of the radius, up to a factor. It may be called from several threads.
    /// </param>
    /// <param name="radius">
    /// Where its support ends. Without one, the profile must decay at least exponentially.
    /// </param>
    /// <param name="name">What tables and charts call it.</param>
    public static Mollifier Custom(
        int dimension,
        Func<double, double> profile,
        double? radius = null,
        string name = "custom"
    )
    {
        Require.Dimension(dimension);
        ArgumentNullException.ThrowIfNull(profile);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        var custom = new CustomProfile(profile, name);
        ProfileShape shape = custom.ToShape(dimension, radius);
        int order = CustomProfile.MeasureOrder(shape);
        return new($"Custom({Text.Quoted(name)})", order, _ => new(shape, order), dimension)
        {
            IsCustom = true,
        };
    }

    private static Blob BealeMajdaBlob(int order, int dimension)
    {
        int degree = order / 2 - 1;
        double alpha = dimension / 2.0;
        double Profile(double r) => Laguerre(degree, alpha, r * r) * Math.Exp(-r * r);

        // d/dx [L_n^α(x) e^(−x)] = −L_n^(α+1)(x) e^(−x).
        double Slope(double r) => -2 * r * Laguerre(degree, alpha + 1, r * r) * Math.Exp(-r * r);

        // A polynomial of higher degree holds the Gaussian's tail up for longer.
        int extent = 8 + order / 8;
        return new(new ProfileShape(dimension, Profile, extent, hasEdge: false, Slope), order);
    }

    // The three-term recurrence; MathNet has no generalised Laguerre polynomials.
    private static double Laguerre(int degree, double alpha, double x)
    {
        double previous = 0;
        double current = 1;
        for (int k = 0; k < degree; k++)
        {
            double next = ((2 * k + 1 + alpha - x) * current - (k + alpha) * previous) / (k + 1);
            previous = current;
            current = next;
        }

        return current;
    }

    private static void RequireEven(int order) =>
        Require.That(order >= 2 && order % 2 == 0, order, "an even number, 2 or more");
}
