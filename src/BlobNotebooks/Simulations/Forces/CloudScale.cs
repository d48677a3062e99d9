namespace BlobNotebooks;

/// <summary>
/// The size of the initial cloud. An error of tolerance · (1 + |x|) could exceed a small or a distant cloud itself,
/// so positions are held to the tolerance times its size where that is less.
/// </summary>
internal sealed class CloudScale
{
    private readonly double[] centre;
    private readonly double roundingFloor;

    public CloudScale(Particles particles, double? delta, double tolerance)
    {
        centre = [.. particles.Position.Select(axis => (axis.Min() + axis.Max()) / 2)];
        Length = Math.Max(particles.Position.Max(axis => axis.Max() - axis.Min()), delta ?? 0) is > 0 and var size ? size : 1;
        roundingFloor = 1e-15 / tolerance;
    }

    public double Length { get; }

    public double Unit(int axis, double x) => Math.Min(1 + Math.Abs(x), Math.Max(Length + Math.Abs(x - centre[axis]), roundingFloor * Math.Abs(x)));
}
