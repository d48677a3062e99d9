using Plotly.NET;
using Point = (double X, double Y);

namespace BlobNotebooks.Views;

/// <summary>
/// Dashed lines of given slopes on logarithmic axes, each beside the curve nearest to its slope,
/// where its label has room.
/// </summary>
internal sealed class SlopeGuides
{
    // A label's size, as a share of a small plot.
    private const double LabelWidth = 0.24;
    private const double LabelHeight = 0.08;

    // A guide runs along this share of its curve, and may start at these shares of it.
    private const double GuideLength = 0.4;
    private static readonly double[] Starts = [0, 0.3, 0.6];

    private const int Below = -1;
    private const int Above = 1;
    private const int PiecesOfSegment = 16;

    // A covered label counts for more than a line that is touched at all its points.
    private const int CostOfCoveredLabel = 20;

    private readonly Point[][] curves;
    private readonly List<Point> taken;
    private readonly double width;
    private readonly double height;

    private SlopeGuides(Point[][] curves)
    {
        this.curves = curves;
        taken = [.. curves.SelectMany(Along)];
        width = taken.Max(p => p.X) - taken.Min(p => p.X);
        height = Math.Max(0.1, taken.Max(p => p.Y) - taken.Min(p => p.Y));
    }

    /// <summary>
    /// A trace for each slope. If there are several, each takes the colour of its curve.
    /// </summary>
    public static Trace[] For(
        IEnumerable<(double[] X, double[] Y, string Colour)> curves,
        IEnumerable<double> slopes
    )
    {
        double[] wanted = [.. Require.AllFinite(slopes).DistinctBy(slope => Math.Round(slope, 6))];
        if (wanted.Length == 0)
            return [];
        var logs = new List<Curve>();
        foreach ((double[] x, double[] y, string colour) in curves)
        {
            Point[] points = Logarithms(x, y);
            if (points.Length > 1)
                logs.Add(new(points, wanted.Length > 1 ? colour : Style.Guide));
        }

        if (logs.Count == 0)
            return [];
        var guides = new SlopeGuides([.. logs.Select(curve => curve.Points)]);
        return [.. wanted.Select(slope => guides.Place(slope, Nearest(logs, slope)))];
    }

    // The curve whose slope is nearest, to half a unit. Of several, the lowest.
    private static Curve Nearest(IEnumerable<Curve> curves, double slope)
    {
        // A power law shows where the values are small: on the left if it rises, and on the right
        // if it falls.
        if (slope < 0)
            curves = curves.Select(curve => curve with { Points = [.. curve.Points.Reverse()] });
        double Mismatch(Point[] points) =>
            Math.Round(2 * Math.Abs(Slope(points[0], points[1]) - slope));
        return curves.MinBy(curve => (Mismatch(curve.Points), curve.Points[0].Y))!;
    }

    private static Point[] Logarithms(double[] x, double[] y)
    {
        IEnumerable<Point> all = x.Zip(y, (a, b) => (Math.Log10(a), Math.Log10(b)));
        return [.. all.Where(p => double.IsFinite(p.X + p.Y)).DistinctBy(p => p.X).Order()];
    }

    private static double Slope(Point a, Point b) => (b.Y - a.Y) / (b.X - a.X);

    private static IEnumerable<Point> Between(Point a, Point b)
    {
        for (int k = 0; k <= PiecesOfSegment; k++)
        {
            double x = a.X + (b.X - a.X) * k / PiecesOfSegment;
            double y = a.Y + (b.Y - a.Y) * k / PiecesOfSegment;
            yield return (x, y);
        }
    }

    private static IEnumerable<Point> Along(Point[] curve) =>
        curve.Zip(curve.Skip(1), Between).SelectMany(points => points);

    private Trace Place(double slope, Curve curve)
    {
        var choices = new List<Guide>();
        foreach (double start in Starts)
        {
            choices.Add(Beside(curve.Points, slope, start, Below));
            choices.Add(Beside(curve.Points, slope, start, Above));
        }

        Guide guide = choices.MinBy(Crowding)!;
        Point label = LabelCentre(guide);
        double half = LabelWidth * width / 2;
        taken.AddRange(Between(guide.From, guide.To));
        taken.AddRange(Between((label.X - half, label.Y), (label.X + half, label.Y)));
        return Drawn(guide, label, curve.Colour);
    }

    private static Trace Drawn(Guide guide, Point label, string colour)
    {
        string vertical = guide.Side == Below ? "bottom" : "top";
        string horizontal = label.X > guide.Middle.X ? "right" : "left";
        var line = new
        {
            color = colour,
            width = 1.2,
            dash = "5px,3px",
        };
        var look = new
        {
            // An unseen marker holds the label clear of the line.
            mode = "lines+markers+text",
            marker = new { size = 6, opacity = 0 },
            text = new[] { "", $"slope {Text.Short(guide.Slope, 3).Replace('-', '−')}", "" },
            textposition = $"{vertical} {horizontal}",
            textfont = new { size = 12, color = colour },
            line,
            cliponaxis = false,
            showlegend = false,
            hoverinfo = "skip",
        };
        Point[] points = [guide.From, guide.Middle, guide.To];
        IEnumerable<double> x = points.Select(p => double.Exp10(p.X));
        IEnumerable<double> y = points.Select(p => double.Exp10(p.Y));
        return Style.Scatter(x, y, look);
    }

    // The line of this slope that touches a stretch of the curve from one side, moved clear of it.
    private Guide Beside(Point[] curve, double slope, double start, int side)
    {
        double length = curve[^1].X - curve[0].X;
        double from = curve[0].X + start * length;
        double to = from + GuideLength * length;
        IEnumerable<Point> stretch = Along(curve).Where(p => (p.X - from) * (p.X - to) <= 0);
        double touching = side * stretch.Max(p => side * (p.Y - slope * (p.X - from)));
        double clearance = Math.Max(0.05 * height, Math.Min(0.25, 0.12 * height));
        double level = touching + side * clearance;
        return new((from, level), (to, level + slope * (to - from)), side, slope);
    }

    private Point LabelCentre(Guide guide)
    {
        int leftwards = guide.Slope >= 0 ? guide.Side : -guide.Side;
        double x = guide.Middle.X - leftwards * LabelWidth * width / 2;
        double y = guide.Middle.Y + guide.Side * 0.7 * LabelHeight * height;
        return (x, y);
    }

    private int Crowding(Guide guide)
    {
        Point label = LabelCentre(guide);
        double left = curves.Min(curve => curve[0].X);
        double offCentre = Math.Abs(label.X - left - width / 2);
        bool isOutside = offCentre > (0.55 - LabelWidth / 2) * width;
        bool isCovered = isOutside || IsTaken(label, LabelWidth / 2, 0.6 * LabelHeight);
        int touches = Between(guide.From, guide.To).Count(p => IsTaken(p, 0.01, 0.02));
        return touches + (isCovered ? CostOfCoveredLabel : 0);
    }

    // Whether anything is drawn near a point. The distances are shares of the plot.
    private bool IsTaken(Point centre, double across, double up) =>
        taken.Any(p =>
            Math.Abs(p.X - centre.X) < across * width && Math.Abs(p.Y - centre.Y) < up * height
        );

    private sealed record Curve(Point[] Points, string Colour);

    private sealed record Guide(Point From, Point To, int Side, double Slope)
    {
        public Point Middle => ((From.X + To.X) / 2, (From.Y + To.Y) / 2);
    }
}
