namespace BlobNotebooks;

/// <summary>A sphere about the origin. It has the one face 0.</summary>
internal sealed class BallWall(double radius) : Walls(Text.Call("Ball", radius), dimension: null)
{
    // Points nearer to the centre than this share of the radius get no image: it would be very
    // heavy, and only blobs as wide as the ball would feel it.
    private const double LeastReflected = 0.1;

    public double Radius => radius;

    public override int[] Faces { get; } = [0];

    public override bool IsCurved => true;

    protected override double Rounding => 1e-14 * radius;

    public override double Gap(int face, ReadOnlySpan<double> point) =>
        radius - Geometry.Length(point);

    public override void Normal(int face, ReadOnlySpan<double> point, Span<double> normal)
    {
        double r = Geometry.Length(point);
        for (int axis = 0; axis < point.Length; axis++)
            normal[axis] = r > 0 ? point[axis] / r : 0;
    }

    public override void SetGap(int face, Span<double> point, double gap)
    {
        Normal(face, point, point);
        foreach (ref double x in point)
            x *= radius - gap;
    }

    internal override (double Low, double High) Range(int axis) => (-radius, radius);

    internal override double FittedSpacing(int axis, double spacing) => spacing;

    // A cell of the grid then ends at the centre and, if h divides the radius, at the wall.
    internal override double GridStart(int axis, double spacing, double offset) => spacing / 2;

    internal override double CopiesWithin(double reach, int dimension) => 2;

    // The image of r is at 2R − r. With the weight ((2R − r)/r)^(d−1), a uniform density goes on
    // uniformly beyond the wall.
    internal override void AddImages(ReadOnlySpan<double> point, double reach, Images images)
    {
        double r = Geometry.Length(point);
        if (radius - r >= reach || r < LeastReflected * radius)
            return;
        double ratio = (2 * radius - r) / r;
        Span<double> image = stackalloc double[point.Length];
        for (int axis = 0; axis < point.Length; axis++)
            image[axis] = ratio * point[axis];
        images.Add(image, Geometry.Power(ratio, point.Length - 1));
    }
}
