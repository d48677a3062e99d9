namespace BlobNotebooks;

/// <summary>
/// The smallest box that holds a cloud, from which its unit of length is guessed if none is given.
/// </summary>
internal sealed class CloudBox
{
    // A cloud far wider than this many δ may be small groups far apart, and must not be followed
    // more loosely for that.
    private const double MostBlobsInUnit = 100;

    private readonly double farthest;

    private CloudBox(double[] low, double[] high)
    {
        Centre = [.. low.Zip(high, (a, b) => (a + b) / 2)];
        Width = low.Zip(high, (a, b) => b - a).Max();
        farthest = low.Concat(high).Max(Math.Abs);
    }

    public double[] Centre { get; }

    /// <summary>The longest side.</summary>
    public double Width { get; }

    public static CloudBox Of(IReadOnlyList<IReadOnlyList<double>> position) =>
        new([.. position.Select(axis => axis.Min())], [.. position.Select(axis => axis.Max())]);

    /// <summary>
    /// The box of the initial data, without sampling them; null if there are none.
    /// </summary>
    public static CloudBox? Of(Settings settings)
    {
        if (settings.Particles is { } particles)
            return Of(particles.Position);
        SupportBox[] parts = [.. settings.Density?.Support(settings.Dimension) ?? []];
        if (parts.Length == 0)
            return null;
        IEnumerable<int> axes = Enumerable.Range(0, settings.Dimension);
        double[] low = [.. axes.Select(axis => parts.Min(part => part.Low[axis]))];
        double[] high = [.. axes.Select(axis => parts.Max(part => part.High[axis]))];
        return new(low, high);
    }

    /// <summary>L as given, or as guessed from this box.</summary>
    public double UnitFor(Settings settings) =>
        settings.LengthScale ?? GuessUnit(settings.Delta ?? settings.Spacing);

    /// <summary>
    /// What stands for the length scale where none is given: 1 for a cloud of a size near 1, and
    /// otherwise about its radius.
    /// </summary>
    public double GuessUnit(double? delta)
    {
        // A lone particle with no blob has no size but its distance from the origin.
        double radius = Math.Max(Width / 2, delta ?? 0);
        if (radius == 0)
            return Magnitudes.UnitFor(farthest);

        double unit = Math.Min(radius, MostBlobsInUnit * delta ?? radius);
        bool isNearOne = radius >= Magnitudes.LeastNearOne && unit <= Magnitudes.GreatestNearOne;
        return isNearOne ? 1 : unit;
    }
}
