namespace BlobNotebooks;

/// <summary>
/// The blob functions ψ that smooth a kernel: K_δ = K ∗ ψ_δ, with ψ_δ(x) = δ^(−d) ψ(x/δ).
/// </summary>
public static class Mollifiers
{
    // A moment this small beside that of |ψ| is rounding.
    private const double VanishingMoment = 1e-12;
    private const int HighestMeasuredOrder = 32;
    private const double WidestExtent = 256;

    /// <summary>
    /// The paper's mollifiers, to any even order: Richardson extrapolation of order/2 Gaussians
    /// whose squared widths are 1, 4, 16, … in one dimension and 1, 2, 4, … in two and three.
    /// </summary>
    public static Mollifier OfOrder(int order)
    {
        RequireEven(order);
        return new(Text.Of($"OfOrder({order})"), order, dimension =>
        {
            // From order 128 on, a step changes no weight that a double can hold.
            var blob = new Blob(new GaussianShape(dimension), 2);
            while (blob.Order < Math.Min(order, 128))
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
        Require.Between(order, 2, HighestMeasuredOrder);
        int degree = order / 2 - 1;

        // d/dx [L_n^α(x) e^(−x)] = −L_n^(α+1)(x) e^(−x).
        return new(Text.Of($"BealeMajda({order})"), order, dimension =>
            new(
                new ProfileShape(
                    dimension,
                    r => Laguerre(degree, dimension / 2.0, r * r) * Math.Exp(-r * r),
                    extent: 8 + order / 8,
                    hasEdge: false,
                    r => -2 * r * Laguerre(degree, dimension / 2.0 + 1, r * r) * Math.Exp(-r * r)
                ),
                order
            )
        );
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
        double Checked(double r) =>
            profile(r) is var value && double.IsFinite(value)
                ? value
                : throw new ArgumentException(
                    $"The mollifier's profile is {Text.Exact(value)} at r = {Text.Exact(r)}, but must be finite.",
                    nameof(profile)
                );

        double extent = radius is { } given
            ? Require.Positive(given, nameof(radius))
            : FindExtent(Checked, dimension);
        var shape = new ProfileShape(
            dimension,
            Checked,
            extent,
            hasEdge: radius is not null || Checked(extent) == 0
        );
        if (!(shape.ProfileMass > 0 && shape.AbsoluteMoment(0) < 1e6))
        {
            throw new ArgumentException(
                $"The mollifier's profile has mass {Text.Short(shape.ProfileMass)}, but needs a clearly positive one.",
                nameof(profile)
            );
        }

        int order = 2;
        while (
            order < HighestMeasuredOrder
            && Math.Abs(shape.Moment(order)) <= VanishingMoment * shape.AbsoluteMoment(order)
        )
        {
            order += 2;
        }

        return new($"Custom({Text.Quoted(name)})", order, _ => new(shape, order), dimension);
    }

    // The radius past which the profile no longer counts, even in its eighth moment.
    private static double FindExtent(Func<double, double> profile, int dimension)
    {
        double[] radii = [.. Enumerable.Range(-160, 225).Select(k => Math.Pow(2, k / 8.0))];
        double[] shares = [.. radii.Select(r => Math.Abs(profile(r)) * Math.Pow(r, dimension + 8))];
        double negligible = 1e-17 * shares.Max();
        int last = Array.FindLastIndex(shares, share => share > negligible);
        if (last == radii.Length - 1)
        {
            throw new ArgumentException(
                $"The mollifier's profile is still {Text.Short(profile(WidestExtent))} at r = {Text.Exact(WidestExtent)}. "
                    + "It must decay at least exponentially, or be given a radius at which it ends.",
                nameof(profile)
            );
        }

        // A profile that drops to zero has its edge there.
        double inside = radii[Math.Max(last, 0)];
        double outside = radii[last + 1];
        while (
            profile(outside) == 0
            && (inside + outside) / 2 is var middle
            && middle > inside
            && middle < outside
        )
        {
            (inside, outside) = profile(middle) == 0 ? (inside, middle) : (middle, outside);
        }

        return outside;
    }

    // The three-term recurrence; MathNet has no generalised Laguerre polynomials.
    private static double Laguerre(int degree, double alpha, double x)
    {
        double previous = 0;
        double current = 1;
        for (int k = 0; k < degree; k++)
        {
            (previous, current) = (
                current,
                ((2 * k + 1 + alpha - x) * current - (k + alpha) * previous) / (k + 1)
            );
        }

        return current;
    }

    private static void RequireEven(int order) =>
        Require.That(order >= 2 && order % 2 == 0, order, "an even number, 2 or more");
}
