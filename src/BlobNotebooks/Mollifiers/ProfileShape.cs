using MathNet.Numerics.Integration;

namespace BlobNotebooks;

/// <summary>
/// Any radial shape, scaled to mass 1. Its integrals over spheres come from quadrature in the polar
/// angle.
/// </summary>
internal sealed class ProfileShape : BlobShape
{
    private const int PeakSamples = 256;

    // Beside the peak: a value at the edge, and a slope at the centre, that are more than rounding.
    // The slope may be that of a series, which has fewer digits.
    private const double LeastJump = 1e-12;
    private const double LeastConeSlope = 1e-9;

    // Each is a quarter as wide as the one outside it.
    private const int PanelsTowardsCone = 10;

    // In extents. Nearer than this, two values of the shape cancel in their difference.
    private const double CancellingDistance = 1.0 / 64;

    private static readonly GaussLegendreRule Rule = new(0, 1, 20);
    private static readonly double[] Nodes = Rule.Abscissas;
    private static readonly double[] Weights = Rule.Weights;

    private readonly Func<double, double> profile;
    private readonly Func<double, double> slope;
    private readonly double scale;

    /// <summary>
    /// The slope, if it is not given, is that of the profile's piecewise Chebyshev series.
    /// </summary>
    public ProfileShape(
        int dimension,
        Func<double, double> profile,
        double extent,
        bool hasEdge,
        Func<double, double>? slope = null
    )
        : base(dimension)
    {
        // The profile need not be defined on the edge itself.
        double inside = Math.BitDecrement(extent);
        var series = new PiecewiseChebyshev(r => profile(Math.Min(r, inside)), [0, extent]);
        this.profile = profile;
        this.slope = slope ?? series.Derivative().Evaluate;
        Extent = extent;
        HasEdge = hasEdge;
        double peak = Enumerable
            .Range(0, PeakSamples)
            .Max(k => Math.Abs(profile(extent * k / PeakSamples)));
        IsContinuous = !series.HasJump && Math.Abs(profile(inside)) <= LeastJump * peak;

        // A cone at the centre is no smooth function of the angle, so panels are graded towards it.
        bool isCone = Math.Abs(this.slope(0)) * extent > LeastConeSlope * peak;
        IEnumerable<double> graded = Enumerable
            .Range(1, isCone ? PanelsTowardsCone : 0)
            .Select(k => series.Breaks[1] * Math.Pow(4, -k));
        Breaks = [.. series.Breaks.Concat(graded).Order()];
        ProfileMass = RadialIntegral(r => profile(Math.Min(r, inside)));
        scale = 1 / ProfileMass;
    }

    public override double Extent { get; }

    public override bool HasEdge { get; }

    public override bool IsContinuous { get; }

    public override double[] Breaks { get; }

    /// <summary>The mass of the profile as it was given.</summary>
    public double ProfileMass { get; }

    public override double Value(double r) => r < Extent ? scale * profile(r) : 0;

    /// <summary>∫ |x|^power |ψ| dx, against which a moment counts as zero or not.</summary>
    public double AbsoluteMoment(int power) =>
        RadialIntegral(r => Math.Pow(r, power) * Math.Abs(Value(r)));

    public override ShellIntegrals Shell(double r, double t, double gap)
    {
        if (Dimension > 1)
            return OverAngles(r, t, gap);

        // The sphere is two points. Their difference cancels when they are close; its integral form
        // does not.
        double near = Value(Math.Abs(gap));
        double far = Value(r + t);
        bool areApart = Math.Min(r, t) > CancellingDistance * Extent;
        double force = areApart ? (near - far) / r : OverAngles(r, t, gap).Force;
        double flux = -Math.Sign(gap) * Slope(Math.Abs(gap)) - Slope(r + t);
        return new(near + far, force, flux);
    }

    private double Slope(double r) => r < Extent ? scale * slope(r) : 0;

    // At angle θ the distance from x is ρ, with ρ² = gap² + 4rt sin²(θ/2). With g = −ψ'(ρ)/ρ, the
    // force is by parts t ∫ g sin²θ/(d − 1) dω, and the flux is ∫ g (t − r cos θ) dω. The variable
    // u = tan(θ/4) makes all of it rational.
    private ShellIntegrals OverAngles(double r, double t, double gap)
    {
        double value = 0;
        double force = 0;
        double flux = 0;
        double from = 0;
        foreach (double edge in Breaks)
        {
            if (edge <= Math.Abs(gap))
                continue;
            double halfSine = Math.Min(1, Math.Sqrt((edge - gap) * (edge + gap) / (4 * r * t)));
            double to = halfSine / (1 + Math.Sqrt(1 - halfSine * halfSine));
            for (int k = 0; k < Nodes.Length; k++)
            {
                double u = from + (to - from) * Nodes[k];
                double inverse = 1 / (1 + u * u);
                double w = 2 * u * inverse;
                double sine = 2 * w * (1 - u * u) * inverse;
                double distance = Math.Sqrt(gap * gap + 4 * r * t * w * w);
                double g = -Slope(distance) / distance;
                double angle = Weights[k] * (to - from) * 4 * inverse;
                double area = Dimension == 3 ? angle * sine : angle;
                value += area * Value(distance);
                force += area * g * (Dimension == 1 ? sine : sine * sine);
                flux += area * g * (gap + 2 * r * w * w);
            }

            from = to;
            if (halfSine == 1)
                break;
        }

        double ring = Dimension == 1 ? 1 : Geometry.SphereArea(Dimension - 1);
        return new(ring * value, ring * t * force / Math.Max(1, Dimension - 1), ring * flux);
    }
}
