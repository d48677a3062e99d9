using Point = System.Numerics.Complex;

namespace BlobNotebooks.Views;

/// <summary>
/// Evenly spread streamlines in the unit square, by the method of Jobard and Lefer (1997): new
/// lines start one spacing beside the old, and end where they come within half a spacing of any.
/// Points and velocities are complex numbers.
/// </summary>
/// <remarks>plotly.js has streamlines only as tubes in 3-D.</remarks>
/// <param name="velocities">
/// The velocity on a square lattice, row by row from below; NaN where there is none.
/// </param>
/// <param name="count">The number of points along a side.</param>
/// <param name="spacing">The wanted distance between lines.</param>
internal sealed class StreamlineTracer(Point[] velocities, int count, double spacing)
{
    /// <summary>The number of steps in which a line covers one spacing.</summary>
    public const int StepsPerSpacing = 10;

    // Lines end where the speed is below this share of the typical one, as the direction there is
    // mostly error.
    private const double RestingShare = 1e-3;

    private readonly double step = spacing / StepsPerSpacing;
    private readonly double restingSpeed = RestingShare * TypicalSpeed(velocities);

    // The points of the lines so far, in cells of one spacing. Each knows its line, and its place
    // on it.
    private readonly Dictionary<(int, int), List<(Point Point, int Line, int Place)>> taken = [];

    /// <summary>The lines, each in the direction of the flow.</summary>
    public List<Point[]> Trace()
    {
        var lines = new List<Point[]>();
        var seeds = new Queue<Point>();

        // Every part of the square gets its turn, so that one which no line leads to is filled too.
        int side = (int)Math.Ceiling(1 / spacing);
        IEnumerable<Point> starts = Enumerable
            .Range(0, side * side)
            .Select(k => new Point(k % side + 0.5, k / side + 0.5) / side)
            .OrderBy(start => Math.Abs((start - new Point(0.5, 0.5)).Magnitude - 0.25));
        foreach (Point start in starts)
        {
            seeds.Enqueue(start);
            while (seeds.TryDequeue(out Point seed))
            {
                if (LineThrough(seed, lines.Count) is not { } line)
                    continue;
                lines.Add(line);
                for (int k = 1; k < line.Length; k += StepsPerSpacing / 2)
                {
                    Point aside = Point.ImaginaryOne * spacing * Direction(line[k]);
                    seeds.Enqueue(line[k] + aside);
                    seeds.Enqueue(line[k] - aside);
                }
            }
        }

        return lines;
    }

    // Nine tenths of the speeds are below this one. The largest may be that of a singularity.
    private static double TypicalSpeed(Point[] velocities)
    {
        double[] speeds =
        [
            .. velocities.Select(v => v.Magnitude).Where(double.IsFinite).DefaultIfEmpty().Order(),
        ];
        return speeds[(int)(0.9 * (speeds.Length - 1))];
    }

    // Null if the seed has no room, or its line is too short to show a direction.
    private Point[]? LineThrough(Point seed, int line)
    {
        const double SeedRoom = 0.95;
        if (!Point.IsFinite(Direction(seed)) || IsNear(seed, SeedRoom * spacing, line, 0))
            return null;
        Take(seed, line, 0);
        List<Point> ahead = Follow(seed, line, +1);
        List<Point> behind = Follow(seed, line, -1);
        behind.Reverse();
        Point[] points = [.. behind, seed, .. ahead];
        if (points.Length <= StepsPerSpacing)
        {
            foreach (Point point in points)
                taken[CellOf(point)].RemoveAll(other => other.Line == line);
            return null;
        }

        return points;
    }

    // Classical Runge-Kutta steps along the direction of the flow, or against it.
    private List<Point> Follow(Point seed, int line, int sense)
    {
        // Beside a point of rest the direction turns faster than a step can follow. In radians.
        const double SharpestTurn = 0.3;

        var points = new List<Point>();
        double h = sense * step;
        for (Point here = seed; ; here = points[^1])
        {
            Point k1 = Direction(here);
            Point k2 = Direction(here + h / 2 * k1);
            Point k3 = Direction(here + h / 2 * k2);
            Point k4 = Direction(here + h * k3);
            Point next = here + h / 6 * (k1 + 2 * k2 + 2 * k3 + k4);
            int place = sense * (points.Count + 1);
            bool isGentle = new[] { k2, k3, k4 }.All(k => Math.Abs((k / k1).Phase) < SharpestTurn);
            if (!Point.IsFinite(next) || !isGentle)
                return points;
            if (IsNear(next, spacing / 2, line, place))
                return sense > 0 ? Closed(points, seed, next, line) : points;
            points.Add(next);
            Take(next, line, place);
        }
    }

    // A line that comes round to its own seed, head on, is a closed one and is joined up.
    private List<Point> Closed(List<Point> points, Point seed, Point next, int line)
    {
        const double HeadOn = 0.98;
        Point gap = seed - next;
        Point meanDirection = Direction(seed) + Direction(next);
        double alignment =
            (gap * Point.Conjugate(meanDirection)).Real / (gap.Magnitude * meanDirection.Magnitude);
        bool hasComeRound = points.Count > StepsPerSpacing && gap.Magnitude <= spacing / 2;
        bool isClosed = hasComeRound && alignment > HeadOn;
        if (!isClosed)
            return points;
        Take(next, line, points.Count + 1);
        return [.. points, next, seed];
    }

    // The unit vector along the velocity, interpolated bilinearly. It is NaN outside the square and
    // at rest.
    private Point Direction(Point point)
    {
        if (point is not { Real: >= 0 and <= 1, Imaginary: >= 0 and <= 1 })
            return Point.NaN;
        double x = point.Real * (count - 1);
        double y = point.Imaginary * (count - 1);
        int column = Math.Min((int)x, count - 2);
        int row = Math.Min((int)y, count - 2);
        Point Along(int r) =>
            velocities[r * count + column] * (column + 1 - x)
            + velocities[r * count + column + 1] * (x - column);
        Point velocity = Along(row) * (row + 1 - y) + Along(row + 1) * (y - row);
        return velocity.Magnitude > restingSpeed ? velocity / velocity.Magnitude : Point.NaN;
    }

    // A line's own last few points do not count.
    private bool IsNear(Point point, double distance, int line, int place)
    {
        foreach (var other in TakenAround(point))
        {
            bool isJustBehind =
                other.Line == line && Math.Abs(other.Place - place) <= StepsPerSpacing;
            if (!isJustBehind && (other.Point - point).Magnitude < distance)
                return true;
        }

        return false;
    }

    // What lies in a point's cell and in the eight around it.
    private IEnumerable<(Point Point, int Line, int Place)> TakenAround(Point point)
    {
        (int column, int row) = CellOf(point);
        for (int j = row - 1; j <= row + 1; j++)
        {
            for (int i = column - 1; i <= column + 1; i++)
            {
                foreach (var other in taken.GetValueOrDefault((i, j)) ?? [])
                    yield return other;
            }
        }
    }

    private void Take(Point point, int line, int place)
    {
        taken.TryAdd(CellOf(point), []);
        taken[CellOf(point)].Add((point, line, place));
    }

    private (int Column, int Row) CellOf(Point point) =>
        ((int)Math.Floor(point.Real / spacing), (int)Math.Floor(point.Imaginary / spacing));
}
