namespace BlobNotebooks;

/// <summary>
/// What a walk over a user's kernel shows, from 1e-9 to 100 times the kernel's own length. It
/// refuses a derivative that does not match: there at once, and at other distances when a sum first
/// meets them.
/// </summary>
internal sealed class KernelSurvey
{
    // Each stretch ends at this multiple of its start.
    private const double Ratio = 1.37;

    // In the kernel's length. Nearer than the first kink, the rounding of terms that cancel could
    // pass for one.
    private const double Nearest = 1e-9;
    private const double Farthest = 100;
    private const double NearestKink = 1e-4;

    // The mismatch that is allowed, as shares of ∫ |K'| and of |K|.
    private const double ShareOfVariation = 1e-8;
    private const double ShareOfSize = 1e-10;

    // Far from the kernel's length, formulas lose more digits.
    private const double LenienceOutside = 1e4;

    // A jump in K' is a kink if it shows beside K' there, and is more than the rounding of the
    // kernel as a whole.
    private const double LeastKink = 1e-6;
    private const double KinkRounding = 1e-12;

    private readonly string name;
    private readonly Func<double, double> value;
    private readonly Func<double, double> derivative;
    private readonly double rounding;
    private readonly double variationNearLength;
    private readonly bool hasKinkInWalk;
    private readonly double endOfWalk;
    private readonly Lock turn = new();
    private double checkedFrom;
    private double checkedTo;

    public KernelSurvey(
        string name,
        Func<double, double> value,
        Func<double, double> derivative,
        double length
    )
    {
        this.name = name;
        this.value = value;
        this.derivative = derivative;

        Func<double, double> definedValue = RequireNumber(value, "value");
        Func<double, double> definedSlope = RequireNumber(derivative, "derivative");
        var stretches = new List<Stretch>();
        checkedFrom = Nearest * length;
        for (checkedTo = checkedFrom; checkedTo < Farthest * length; checkedTo *= Ratio)
        {
            if (Measure(checkedTo, definedValue, definedSlope) is { } stretch)
                stretches.Add(stretch);
        }

        endOfWalk = checkedTo;
        rounding = RoundingOfValues(stretches, length);

        // The mismatch that is reported is the one nearest to the kernel's length.
        double Remoteness(Stretch stretch) => Math.Abs(Math.Log(stretch.From / length));
        foreach (Stretch stretch in stretches.OrderBy(Remoteness))
            RequireMatch(stretch, lenience: 1);

        variationNearLength = stretches
            .Where(stretch => stretch.From > length / 100 && stretch.From < length)
            .Sum(stretch => stretch.Variation);
        hasKinkInWalk = stretches
            .Where(stretch => stretch.From > NearestKink * length)
            .Any(stretch => HasKink(stretch, lenience: 1));
        Wells = FindWells(stretches);
    }

    /// <summary>The radii at which |K'|/r has a sharp peak, with its size there.</summary>
    public IReadOnlyList<(double Radius, double Force)> Wells { get; }

    /// <summary>
    /// Whether K' jumps away from the origin, so that ΔK has a point mass there: within the walk,
    /// or up to a distance.
    /// </summary>
    public bool HasKinkWithin(double distance)
    {
        if (hasKinkInWalk)
            return true;
        for (double from = endOfWalk; from < distance; from *= Ratio)
        {
            Stretch? stretch = Measure(from, value, derivative);
            if (stretch is not null && HasKink(stretch, LenienceOutside))
                return true;
        }

        return false;
    }

    /// <summary>Extends the check of the derivative to a distance that a sum has met.</summary>
    public void RequireMatchAsFarAs(double r)
    {
        bool isChecked = r >= Volatile.Read(ref checkedFrom) && r <= Volatile.Read(ref checkedTo);
        if (isChecked || !double.IsNormal(r))
            return;
        lock (turn)
        {
            while (checkedTo < r)
            {
                RequireMatch(Measure(checkedTo, value, derivative), LenienceOutside);
                Volatile.Write(ref checkedTo, checkedTo * Ratio);
            }

            while (checkedFrom > r)
            {
                RequireMatch(Measure(checkedFrom / Ratio, value, derivative), LenienceOutside);
                Volatile.Write(ref checkedFrom, checkedFrom / Ratio);
            }
        }
    }

    // Null where the kernel overflows or is not defined.
    private static Stretch? Measure(
        double from,
        Func<double, double> value,
        Func<double, double> derivative
    )
    {
        double to = from * Ratio;
        double sumAtEnds = value(from) + value(to) + derivative(from) + derivative(to);
        return double.IsFinite(sumAtEnds) ? new(value, derivative, from, to) : null;
    }

    private static (double Radius, double Force)[] FindWells(List<Stretch> stretches)
    {
        // The mean of |K'| over the stretch, divided by r.
        static double Force(Stretch stretch) =>
            stretch.Variation / ((Ratio - 1) * stretch.From * stretch.From);

        double[] forces = [.. stretches.Select(Force)];
        var wells = new List<(double Radius, double Force)>();
        for (int k = 1; k < forces.Length - 1; k++)
        {
            bool risesSharply = forces[k] > 2 * forces[k - 1];
            bool isPeak = forces[k] >= forces[k + 1];
            if (risesSharply && isPeak)
                wells.Add((stretches[k].From, forces[k]));
        }

        return [.. wells];
    }

    private Func<double, double> RequireNumber(Func<double, double> f, string what) =>
        r => CustomTerm.Defined(f(r), name, what, r);

    // Terms that cancel, as in 1 − e^(−r²), leave their rounding in a small value. They show their
    // size near the kernel's length; and in the natural unit they may be of size 1 without showing
    // it.
    private double RoundingOfValues(List<Stretch> stretches, double length)
    {
        const double ShareOfTerms = 1e-13;
        const double RoundingOfOne = 4e-15;
        const double FarBelowOne = 1e-12;
        const double Underflow = 1e-300;
        double terms = Math.Max(Math.Abs(value(length)), Math.Abs(value(4 * length)));
        if (!double.IsFinite(terms))
            terms = 0;
        bool mayHideOne = length == 1 && stretches.Any(stretch => stretch.Size > FarBelowOne);
        return ShareOfTerms * terms + (mayHideOne ? RoundingOfOne : Underflow);
    }

    private void RequireMatch(Stretch? stretch, double lenience)
    {
        bool Fails(Stretch part) =>
            part.Mismatch
            > lenience * (ShareOfVariation * part.Variation + rounding) + ShareOfSize * part.Size;
        if (stretch?.FindFault(Fails) is { } fault)
        {
            throw new ArgumentException(
                $"The derivative of the kernel {Text.Quoted(name)} does not match its value: "
                    + $"from r = {Text.Short(fault.From)} to {Text.Short(fault.To)} "
                    + $"{fault.Describe("derivative")}."
            );
        }
    }

    private bool HasKink(Stretch stretch, double lenience)
    {
        const int Samples = 32;
        const double Underflow = 1e-290;
        double leastChange =
            LeastKink * stretch.Variation
            + lenience * KinkRounding * variationNearLength
            + Underflow;
        double leastJump = leastChange / (stretch.To - stretch.From);
        return Edges
            .Find(derivative, stretch.From, stretch.To, Samples)
            .Any(edge => Math.Abs(derivative(edge.After) - derivative(edge.Before)) > leastJump);
    }
}
