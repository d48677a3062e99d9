namespace BlobNotebooks;

/// <summary>
/// A user's K' near the origin, where its own terms cancel. A derivative like e^(−r/2) − e^(−r) is
/// all rounding at small r. If it is smooth, its Chebyshev series over a wider range is not.
/// </summary>
internal sealed class SmoothCore
{
    private const int Degree = 20;

    // In the kernel's length: a radius that stands for 0, and one at which K' still has digits.
    private const double NearZero = 1e-20;
    private const double Small = 1e-3;

    // K' vanishes at the origin if it falls to this share between those two radii.
    private const double VanishingShare = 1e-11;

    // A K' that has kept its digits halves with r, to within this.
    private const double HalvingTolerance = 1e-6;

    // In the kernel's length: the ranges of the series that are tried, each a quarter of the last.
    private const double WidestRange = 4;
    private const double NarrowestRange = 1e-4;

    // The series is resolved if its last terms are this share of all, which is rounding.
    private const double ResolvedTail = 1e-14;

    // K''(0) · range, beside the size of K'. Below this the kernel does not start like r².
    private const double LeastCurvature = 1e-3;

    // The series serves only this first part of its range. Farther out, K' itself has its digits.
    private const double ShareOfRange = 1.0 / 16;

    private readonly PiecewiseChebyshev force;
    private readonly PiecewiseChebyshev curvature;

    private SmoothCore(Func<double, double> secondDerivative, double radius)
    {
        // K'(r)/r = ∫₀¹ K''(ru) du, in which nothing cancels.
        double Force(double r) => Quadrature.Integrate(u => secondDerivative(r * u), [0, 1]);

        Radius = radius;
        force = new(Force, [0, radius]);
        curvature = new(secondDerivative, [0, radius]);
    }

    /// <summary>Below this radius the core takes the place of the user's derivative.</summary>
    public double Radius { get; }

    /// <summary>K' ≈ K''(0) r.</summary>
    public Singularity Origin => new(2, force.Evaluate(0));

    /// <summary>Null if the derivative needs no core, or is not smooth enough for one.</summary>
    public static SmoothCore? Fit(Func<double, double> derivative, double length)
    {
        if (!CancelsAtOrigin(derivative, length))
            return null;

        for (double range = WidestRange * length; range > NarrowestRange * length; range /= 4)
        {
            double RadiusAt(double x) => Math.Max(NearZero * length, range * (x + 1) / 2);
            double[] values = Array.ConvertAll(Chebyshev.Nodes(Degree), x =>
                derivative(RadiusAt(x))
            );
            double[] series = Chebyshev.Interpolate(Chebyshev.Transform(Degree), values);
            double size = Chebyshev.Tail(series, 0);
            bool isResolved = Chebyshev.Tail(series, Degree - 2) <= ResolvedTail * size;
            if (isResolved)
                return FromSeries(series, range, size);
        }

        return null;
    }

    public double Derivative(double r) => r * force.Evaluate(r);

    public double SecondDerivative(double r) => curvature.Evaluate(r);

    private static bool CancelsAtOrigin(Func<double, double> derivative, double length)
    {
        double r = NearZero * length;
        double slope = derivative(r);
        bool vanishes = Math.Abs(slope) < VanishingShare * Math.Abs(derivative(Small * length));
        bool keepsItsDigits = Math.Abs(slope / derivative(2 * r) - 0.5) < HalvingTolerance;
        return vanishes && !keepsItsDigits;
    }

    // The series is that of K' in x = 2r/range − 1.
    private static SmoothCore? FromSeries(double[] series, double range, double size)
    {
        double[] slope = Chebyshev.Derivative(series);
        double Curvature(double r) => 2 * Chebyshev.Evaluate(slope, 2 * r / range - 1) / range;
        bool startsLikeSquare = Math.Abs(Curvature(0)) * range > LeastCurvature * size;
        return startsLikeSquare ? new(Curvature, ShareOfRange * range) : null;
    }
}
