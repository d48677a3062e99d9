namespace BlobNotebooks;

/// <summary>
/// The grid in a domain. Its spacing along each axis is fitted, so that whole cells fill a period
/// or the space between two walls.
/// </summary>
internal sealed class DomainGrid
{
    private readonly Domain domain;
    private readonly double[] spacings;
    private readonly double[] starts;

    public DomainGrid(Domain domain, int dimension, double spacing, double offset)
    {
        this.domain = domain;
        double first = domain.FittedSpacing(spacing);
        IEnumerable<int> axes = Enumerable.Range(0, dimension);
        spacings = [.. axes.Select(axis => domain.FittedSpacing(axis, first))];
        starts = [.. spacings.Select((h, axis) => domain.GridStart(axis, h, offset))];
    }

    public double CellVolume => spacings.Aggregate((a, b) => a * b);

    /// <summary>Whether the spacing is the same along all axes, but for rounding.</summary>
    public bool IsSquare =>
        spacings.Max() - spacings.Min() <= Densities.EdgeTolerance * spacings[0];

    /// <summary>Calls back for each grid point of the domain at which a density is not 0.</summary>
    public void Visit(InitialDensity density, Action<GridIndex, double> visit)
    {
        InitialDensity inDomain = density.Within(domain);
        SupportBox[] support = [.. density.Support(spacings.Length)];
        SupportBox[] boxes = [.. support.SelectMany(InCells)];

        // The terms of a sum may overlap.
        SupportBox[] hull = support.Length > 1 ? [.. InCells(SupportBox.Around(support))] : boxes;
        if (hull.Sum(CountOfCells) < boxes.Sum(CountOfCells))
            boxes = hull;
        Lattice.RequireFits(
            boxes.Select(box => box.Map(Coordinate)),
            spacings.Min(),
            spacings.Length
        );
        Lattice.Visit(boxes, spacing: 1, offset: 0, (index, x) =>
        {
            for (int axis = 0; axis < x.Length; axis++)
                x[axis] = Coordinate(index[axis], axis);
            bool isOutside = domain is Walls walls && walls.Excess(x) > 0;
            if (!isOutside && inDomain.At(x) is not 0 and var value)
                visit(index, value);
        });
    }

    /// <summary>
    /// A particle of mass ρ₀ times a cell's volume at each point where ρ₀ is not 0.
    /// </summary>
    public Particles Sample(InitialDensity density)
    {
        var found = new List<(GridIndex Index, double Density)>();
        Visit(density, (index, value) => found.Add((index, value)));
        if (found.Count == 0)
        {
            throw new InvalidOperationException(
                $"There are no particles: {density} is zero at every point of the grid in "
                    + $"{domain}. Move it into the domain, or use a smaller spacing."
            );
        }

        IEnumerable<double> Along(int axis) =>
            found.Select(point => Coordinate(point.Index[axis], axis));
        found.Sort((a, b) => a.Index.CompareTo(b.Index));
        return Lattice.ParticlesOf(
            found,
            [.. Enumerable.Range(0, spacings.Length).SelectMany(Along)],
            CellVolume
        );
    }

    public double[] PointAt(GridIndex index) =>
        [.. spacings.Select((_, axis) => Coordinate(index[axis], axis))];

    private double Coordinate(double index, int axis) => starts[axis] + index * spacings[axis];

    private static double CountOfCells(SupportBox box) =>
        box.Low.Zip(box.High, (low, high) => high - low + 1).Aggregate((a, b) => a * b);

    // A periodic side may cut a box in two.
    private IEnumerable<SupportBox> InCells(SupportBox box)
    {
        IEnumerable<SupportBox> pieces = [new([], [])];
        for (int axis = 0; axis < spacings.Length; axis++)
        {
            (double First, double Last)[] ranges = CellsBetween(
                box.Low[axis],
                box.High[axis],
                axis
            );
            pieces =
                from piece in pieces
                from range in ranges
                select new SupportBox([.. piece.Low, range.First], [.. piece.High, range.Last]);
        }

        return pieces;
    }

    private (double First, double Last)[] CellsBetween(double from, double to, int axis)
    {
        (double low, double high) = domain.Range(axis);
        double Cell(double x) => (x - starts[axis]) / spacings[axis];
        if (domain is not PeriodicBox periodic || !periodic.IsPeriodic(axis))
            return [(Cell(Math.Clamp(from, low, high)), Cell(Math.Clamp(to, low, high)))];

        // A period has the cells from 0 up to their number. One more at each end covers rounding.
        double cells = Math.Round(high / spacings[axis]);
        double first = Math.Floor(Cell(from)) - 1;
        double count = Math.Ceiling(Cell(to)) + 2 - first;
        if (count >= cells)
            return [(0, cells - 1)];
        first = (first % cells + cells) % cells;
        double last = first + count - 1;
        return last < cells ? [(first, last)] : [(0, last - cells), (first, cells - 1)];
    }
}
