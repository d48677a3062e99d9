namespace BlobNotebooks;

/// <summary>
/// The size of the initial cloud. An error of tolerance · (L + |x|) could exceed a small or a
/// distant cloud itself, so positions are held to the tolerance times its size where that is less.
/// </summary>
internal sealed class CloudScale
{
    // No step can be more exact than a few roundings of a coordinate.
    private const double CoordinateRounding = 1e-15;

    private readonly double[] centre;
    private readonly double roundingFloor;

    public CloudScale(
        Particles particles,
        double? delta,
        double tolerance,
        double? lengthScale = null
    )
    {
        CloudBox box = CloudBox.Of(particles.Position);
        double size = Math.Max(box.Width, delta ?? 0);
        centre = box.Centre;
        UnitLength = lengthScale ?? box.GuessUnit(delta);
        Length = size > 0 ? size : UnitLength;
        roundingFloor = CoordinateRounding / tolerance;
    }

    /// <summary>The cloud's width, or δ if that is more.</summary>
    public double Length { get; }

    /// <summary>L, as given or as guessed from the cloud.</summary>
    public double UnitLength { get; }

    public double Unit(int axis, double x)
    {
        double byOrigin = UnitLength + Math.Abs(x);
        double byCloud = Length + Math.Abs(x - centre[axis]);
        return Math.Min(byOrigin, Math.Max(byCloud, roundingFloor * Math.Abs(x)));
    }
}
