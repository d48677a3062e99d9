namespace BlobNotebooks;

/// <summary>
/// Checks a user's profile for a mollifier, and measures its extent and its order.
/// </summary>
internal sealed class CustomProfile(Func<double, double> profile, string name)
{
    public const int HighestMeasuredOrder = 32;

    // A moment this small beside that of |ψ| is rounding.
    private const double VanishingMoment = 1e-12;

    // The most that ∫ |ψ| may be, for mass 1. Beyond it the mass is what is left of a cancellation.
    private const double MostAbsoluteMass = 1e6;

    // The extent is sought among radii from 2⁻²⁰ to 2⁸, with eight to an octave.
    private const int FirstOctave = -20;
    private const int LastOctave = 8;
    private const int RadiiPerOctave = 8;

    // The profile ends where it adds less than rounding even to its eighth moment.
    private const int WatchedMoment = 8;
    private const double NegligibleShare = 1e-17;

    private readonly Func<double, double> named = UserFunctions.Named(
        profile,
        $"The profile of the mollifier {Text.Quoted(name)}"
    );

    /// <summary>The degree of the first moment that does not vanish.</summary>
    public static int MeasureOrder(ProfileShape shape)
    {
        bool Vanishes(int power) =>
            Math.Abs(shape.Moment(power)) <= VanishingMoment * shape.AbsoluteMoment(power);

        int order = 2;
        while (order < HighestMeasuredOrder && Vanishes(order))
            order += 2;
        return order;
    }

    /// <summary>The profile scaled to mass 1. Without a radius, its end is sought.</summary>
    public ProfileShape ToShape(int dimension, double? radius)
    {
        double extent = radius is null
            ? FindExtent(dimension)
            : Require.Positive(radius.Value, nameof(radius));
        bool hasEdge = radius is not null || Value(extent) == 0;
        var shape = new ProfileShape(dimension, Value, extent, hasEdge);
        bool hasClearMass = shape.ProfileMass > 0 && shape.AbsoluteMoment(0) < MostAbsoluteMass;
        if (!hasClearMass)
        {
            throw Refusal(
                $"has mass {Text.Short(shape.ProfileMass)}, but needs a clearly positive one."
            );
        }

        return shape;
    }

    private double Value(double r)
    {
        double value = named(r);
        if (!double.IsFinite(value))
            throw Refusal($"is {Text.Exact(value)} at r = {Text.Exact(r)}, but must be finite.");
        return value;
    }

    private double FindExtent(int dimension)
    {
        int count = (LastOctave - FirstOctave) * RadiiPerOctave + 1;
        IEnumerable<int> steps = Enumerable.Range(FirstOctave * RadiiPerOctave, count);
        double[] radii = [.. steps.Select(k => Math.Pow(2, (double)k / RadiiPerOctave))];
        double Share(double r) => Math.Abs(Value(r)) * Math.Pow(r, dimension + WatchedMoment);
        double[] shares = Array.ConvertAll(radii, Share);
        double negligible = NegligibleShare * shares.Max();
        int last = Array.FindLastIndex(shares, share => share > negligible);
        if (last == radii.Length - 1)
        {
            throw Refusal(
                $"is still {Text.Short(Value(radii[last]))} at r = {Text.Exact(radii[last])}. "
                    + "It must decay at least exponentially, or be given a radius at which it ends."
            );
        }

        // A profile that drops to zero has its edge there.
        double inside = radii[Math.Max(last, 0)];
        double outside = radii[last + 1];
        return Value(outside) == 0 ? FirstZero(inside, outside) : outside;
    }

    // Bisects until the two radii are neighbouring doubles.
    private double FirstZero(double inside, double outside)
    {
        while (true)
        {
            double middle = (inside + outside) / 2;
            if (middle == inside || middle == outside)
                return outside;
            if (Value(middle) == 0)
                outside = middle;
            else
                inside = middle;
        }
    }

    private static ArgumentException Refusal(string fault, string argument = nameof(profile)) =>
        new($"The mollifier's profile {fault}", argument);
}
