namespace BlobNotebooks;

/// <summary>
/// Where the cells of one axis are: about a centre, and as fine as a spread needs.
/// </summary>
internal sealed record AxisFrame(double Centre, double Spread, int Cells);

/// <summary>
/// A cell or a face near a point, with the value and the slope of its spline there.
/// </summary>
internal readonly record struct SplineWeight(int Index, double Value, double Slope);

/// <summary>
/// The cells along one axis, equally spaced in ξ, where x = centre + scale · sinh ξ. They are
/// fine over the cloud, and reach far beyond it. Face k is the lower face of cell k.
/// </summary>
internal sealed class GridAxis
{
    /// <summary>
    /// The cells on which a quintic spline is not 0. A cubic one shows the particles' grain.
    /// </summary>
    public const int SplineCells = 6;

    private const double EvenWithinSpreads = 2;

    // A cloud with this share of its domain's length as its spread gets even cells throughout.
    private const double EvenFromShare = 0.25;
    private const double LeastConcentration = 1e-4;

    private readonly double scale;
    private readonly double first;
    private readonly double step;
    private readonly double period = double.PositiveInfinity;

    /// <param name="frame">The centre, the spread and the number of cells.</param>
    /// <param name="domain">Its ends cut the axis short. Null for free space.</param>
    /// <param name="axis">Which of the domain's axes this is.</param>
    /// <param name="reach">How many spreads the cells reach to each side.</param>
    public GridAxis(AxisFrame frame, Domain? domain, int axis, double reach)
    {
        Frame = frame;
        (double low, double high) = domain?.Range(axis)
            ?? (double.NegativeInfinity, double.PositiveInfinity);
        if (domain is PeriodicBox && double.IsFinite(high))
        {
            period = high;
            (low, high) = (frame.Centre - period / 2, frame.Centre + period / 2);
        }

        double distance = reach * frame.Spread;
        IsOpen = frame.Centre - distance > low && frame.Centre + distance < high;
        FillsDomain = frame.Centre - distance <= low && frame.Centre + distance >= high;

        // Cells that are all alike do not take the particles' own lattice for an error.
        double concentration = 1 - frame.Spread / (EvenFromShare * (high - low));
        IsEven = concentration <= 0;
        scale = EvenWithinSpreads * frame.Spread / Math.Max(concentration, LeastConcentration);
        first = Math.Asinh(Math.Max(low - frame.Centre, -distance) / scale);
        double last = Math.Asinh(Math.Min(high - frame.Centre, distance) / scale);
        step = (last - first) / Cells;

        Faces = new double[Cells + 1];
        Centres = new double[Cells];
        for (int k = 0; k <= Cells; k++)
            Faces[k] = frame.Centre + scale * Math.Sinh(first + k * step);
        for (int k = 0; k < Cells; k++)
            Centres[k] = (Faces[k] + Faces[k + 1]) / 2;
    }

    public AxisFrame Frame { get; }

    public int Cells => Frame.Cells;

    public double[] Faces { get; }

    public double[] Centres { get; }

    /// <summary>Whether the cells reach neither a wall nor round a period.</summary>
    public bool IsOpen { get; }

    /// <summary>Whether the cells reach from wall to wall, or over a whole period.</summary>
    public bool FillsDomain { get; }

    /// <summary>Whether the cells are all alike.</summary>
    public bool IsEven { get; }

    /// <summary>Whether the last cell is next to the first.</summary>
    public bool Wraps => FillsDomain && double.IsFinite(period);

    /// <summary>The number of cells that would make the finest one this wide.</summary>
    public double CellsFor(double width) => Cells * scale * step / width;

    public double Width(int cell) => Faces[cell + 1] - Faces[cell];

    /// <summary>The distance from a cell's centre to that of the cell below.</summary>
    public double DistanceBelow(int cell) => (Width(cell) + Width(Below(cell))) / 2;

    public int Below(int cell) => (cell + Cells - 1) % Cells;

    /// <summary>
    /// Writes the quintic B-splines of the cells, or of the faces, at a coordinate. At an end they
    /// are reflected, evenly for cells and oddly for faces, so that no mass passes it.
    /// </summary>
    public void Splines(double x, bool areOfFaces, Span<SplineWeight> weights)
    {
        double offset = x - Frame.Centre;
        if (double.IsFinite(period))
            offset = Math.IEEERemainder(offset, period);

        // ξ = asinh q, by its logarithm, which is several times as fast.
        double q = offset / scale;
        double cosh = Math.Sqrt(1 + q * q);
        double xi = Math.CopySign(Math.Log(Math.Abs(q) + cosh), q);
        double place = Math.Clamp((xi - first) / step, 0, Cells);
        double cellsPerLength = 1 / (step * scale * cosh);
        if (!areOfFaces)
            place -= 0.5;

        int nearest = (int)Math.Floor(place);
        for (int k = 0; k < SplineCells; k++)
        {
            int index = nearest - 2 + k;
            (double value, double slope) = Spline(place - index);
            (int inside, int sign) = Folded(index, areOfFaces);
            weights[k] = new(inside, sign * value, sign * slope * cellsPerLength);
        }
    }

    // ((3 − |t|)⁵ − 6 (2 − |t|)⁵ + 15 (1 − |t|)⁵)/120, of which only the positive powers count.
    private static (double Value, double Slope) Spline(double t)
    {
        static double Fourth(double x) => x * x * x * x;
        double outer = 3 - Math.Abs(t);
        double middle = Math.Max(outer - 1, 0);
        double inner = Math.Max(outer - 2, 0);
        double value =
            outer * Fourth(outer) - 6 * middle * Fourth(middle) + 15 * inner * Fourth(inner);
        double fall = Fourth(outer) - 6 * Fourth(middle) + 15 * Fourth(inner);
        return (value / 120, (t > 0 ? -fall : fall) / 24);
    }

    private (int Index, int Sign) Folded(int index, bool isFace)
    {
        if (index > 0 && index < Cells)
            return (index, 1);
        if (Wraps)
            return ((index + Cells) % Cells, 1);
        if (!isFace)
            return (index < 0 ? -1 - index : Math.Min(index, 2 * Cells - 1 - index), 1);
        if (index == 0 || index == Cells)
            return (0, 0);
        return (index < 0 ? -index : 2 * Cells - index, -1);
    }
}
