namespace BlobNotebooks;

/// <summary>
/// Checks that V(b) − V(a) = ∫ ∇V·dx for a user's potential, along each axis from a few points of a
/// cloud.
/// </summary>
/// <param name="potential">The user's functions.</param>
/// <param name="box">Where the cloud is.</param>
/// <param name="unit">The unit of length.</param>
internal sealed class GradientCheck(CustomPotential potential, CloudBox box, double unit)
{
    // The mismatch that is allowed, as shares of ∫ |∇V|, of |V|, and of the coordinate's own size.
    private const double ShareOfVariation = 1e-6;
    private const double ShareOfSize = 1e-10;
    private const double CoordinateRounding = 1e-14;

    // In the cloud's radius. They are no round numbers, at which a potential could be singular or
    // symmetric.
    private static readonly double[] Places = [0.173, -0.611, 0.829];
    private const double StepAside = 0.0173;
    private const double SegmentLength = 0.25;

    private double Radius => box.Width > 0 ? box.Width / 2 : unit;

    /// <summary>Checks at some places in the box.</summary>
    public void RequireMatchInBox()
    {
        foreach (double place in Places)
        {
            RequireMatchFrom([
                .. box.Centre.Select((centre, axis) => centre + Radius * place * (1 - 0.37 * axis)),
            ]);
        }
    }

    /// <summary>Checks beside some of the cloud's points.</summary>
    public void RequireMatchBeside(IReadOnlyList<IReadOnlyList<double>> position)
    {
        int count = position[0].Count;
        foreach (int i in new[] { 0, count / 3, count - 1 }.Distinct())
        {
            double[] point = Column.Point(position, i);
            RequireMatchFrom([
                .. point.Select(
                    (x, axis) => x + Inwards(point, axis) * StepAside * Math.Min(Radius, unit)
                ),
            ]);
        }
    }

    private static bool Fails(Stretch stretch)
    {
        double farthest = Math.Max(Math.Abs(stretch.From), Math.Abs(stretch.To));
        double share =
            ShareOfVariation + CoordinateRounding * farthest / Math.Abs(stretch.To - stretch.From);
        return stretch.Mismatch > share * stretch.Variation + ShareOfSize * stretch.Size;
    }

    // Terms that cancel, as in 1 − cos x on a tiny cloud, make the value a staircase of rounding.
    // That is no fault if the two functions match on a far longer segment, whose values are large
    // enough to explain the stairs.
    private static bool IsRounding(
        Stretch fault,
        Func<double, double> value,
        Func<double, double> slope
    )
    {
        const double ShareOfTerms = 1e-13;
        const double MostStairs = 100;
        double noise = Chebyshev.Roughness(value, fault.From, fault.To).Tail;
        bool isStaircase = fault.Change == 0 || fault.Mismatch <= MostStairs * noise;
        for (double factor = 1e2; isStaircase && factor <= 1e20; factor *= 1e2)
        {
            var longer = new Stretch(
                value,
                slope,
                fault.From,
                fault.From + factor * (fault.To - fault.From)
            );
            if (fault.Mismatch <= ShareOfTerms * longer.Size && !Fails(longer))
                return true;
        }

        return false;
    }

    private int Inwards(double[] point, int axis) => point[axis] > box.Centre[axis] ? -1 : 1;

    private void RequireMatchFrom(double[] start)
    {
        for (int axis = 0; axis < start.Length; axis++)
            RequireMatchAlong(axis, start);
        if (potential.GivenLaplacian(start) is { } given)
            RequireLaplacian(given, start);
    }

    private void RequireMatchAlong(int axis, double[] start)
    {
        double[] At(double x) => [.. start.Select((coordinate, k) => k == axis ? x : coordinate)];
        double Value(double x) => potential.Value(At(x));
        double Slope(double x) => potential.Gradient(At(x))[axis];

        double end = start[axis] + Inwards(start, axis) * SegmentLength * Radius;
        Stretch? fault = new Stretch(Value, Slope, start[axis], end).FindFault(Fails);
        if (fault is null || IsRounding(fault, Value, Slope))
            return;
        string place = string.Join(", ", At(fault.From).Select(x => Text.Short(x, 7)));
        throw new ArgumentException(
            $"The gradient of the potential {potential.QuotedName} does not match its value: "
                + $"along {Points.AxisName(axis)} from ({place}) to {Text.Short(fault.To, 7)} "
                + $"{fault.Describe("gradient")}."
        );
    }

    private void RequireLaplacian(double given, double[] point)
    {
        if (
            DifferencedDivergence.Contradiction(given, potential.Gradient, point, unit)
            is not { } found
        )
        {
            return;
        }
        throw new ArgumentException(
            $"The Laplacian of the potential {potential.QuotedName} is {Text.Short(given, 9)} "
                + $"where its gradient gives {Text.Short(found, 9)}."
        );
    }
}
