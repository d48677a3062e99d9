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

    private readonly Point[][] curves;
    private readonly List<Point> taken;
    private readonly double width;
    private readonly double height;

    private SlopeGuides(Point[][] curves)
    {
        this.curves = curves;
        taken =
        [
            .. curves.SelectMany(curve =>
                curve.Zip(curve.Skip(1), (a, b) => Between(a, b)).SelectMany(points => points)
            ),
        ];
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
        (Point[] Points, string Colour)[] logs =
            wanted.Length == 0
                ? []
                :
                [
                    .. curves
                        .Select(curve =>
                            (
                                Points: Logarithms(curve.X, curve.Y),
                                Colour: wanted.Length > 1 ? curve.Colour : Style.Guide
                            )
                        )
                        .Where(curve => curve.Points.Length > 1),
                ];
        if (logs.Length == 0)
            return [];
        var guides = new SlopeGuides([.. logs.Select(curve => curve.Points)]);
        return
        [
            .. wanted.Select(slope =>
            {
                // A power law shows where the values are small: on the left if it rises, and on the
                // right if it falls.
                (Point[] points, string colour) = logs.Select(curve =>
                        slope >= 0 ? curve : curve with { Points = [.. curve.Points.Reverse()] }
                    )
                    .MinBy(curve =>
                        (
                            Math.Round(
                                2 * Math.Abs(Slope(curve.Points[0], curve.Points[1]) - slope)
                            ),
                            curve.Points[0].Y
                        )
                    );
                return guides.Place(slope, points, colour);
            }),
        ];
    }

    private static Point[] Logarithms(double[] x, double[] y) =>
        [
            .. x.Zip(y, (a, b) => (X: Math.Log10(a), Y: Math.Log10(b)))
                .Where(p => double.IsFinite(p.X + p.Y))
                .DistinctBy(p => p.X)
                .Order(),
        ];

    private static double Slope(Point a, Point b) => (b.Y - a.Y) / (b.X - a.X);

    private static IEnumerable<Point> Between(Point a, Point b) =>
        Enumerable
            .Range(0, 17)
            .Select(k => (a.X + (b.X - a.X) * k / 16, a.Y + (b.Y - a.Y) * k / 16));

    private Trace Place(double slope, Point[] curve, string colour)
    {
        var choices =
            from start in new[] { 0, 0.3, 0.6 }
            from side in new[] { -1, 1 }
            select Beside(curve, slope, start, side);
        (Point a, Point b, int chosenSide) = choices.MinBy(choice =>
            Crowding(choice.From, choice.To, choice.Side, slope)
        );
        Point middle = ((a.X + b.X) / 2, (a.Y + b.Y) / 2);
        Point label = LabelCentre(a, b, chosenSide, slope);
        taken.AddRange([
            .. Between(a, b),
            .. Between(
                label with
                {
                    X = label.X - LabelWidth * width / 2,
                },
                label with
                {
                    X = label.X + LabelWidth * width / 2,
                }
            ),
        ]);
        return Style.Scatter(
            new[] { a.X, middle.X, b.X }.Select(double.Exp10),
            new[] { a.Y, middle.Y, b.Y }.Select(double.Exp10),
            new
            {
                // An unseen marker holds the label clear of the line.
                mode = "lines+markers+text",
                marker = new { size = 6, opacity = 0 },
                text = new[] { "", $"slope {Text.Short(slope, 3).Replace('-', '−')}", "" },
                textposition = (chosenSide < 0 ? "bottom " : "top ")
                    + (label.X > middle.X ? "right" : "left"),
                textfont = new { size = 12, color = colour },
                line = new
                {
                    color = colour,
                    width = 1.2,
                    dash = "5px,3px",
                },
                cliponaxis = false,
                showlegend = false,
                hoverinfo = "skip",
            }
        );
    }

    // A guide along two fifths of a curve, just below it (side −1) or above it (side 1).
    private (Point From, Point To, int Side) Beside(
        Point[] curve,
        double slope,
        double start,
        int side
    )
    {
        double length = curve[^1].X - curve[0].X;
        double from = curve[0].X + start * length;
        double to = from + 0.4 * length;
        double level =
            side
            * curve
                .Zip(curve.Skip(1), (a, b) => Between(a, b))
                .SelectMany(points => points)
                .Where(p => (p.X - from) * (p.X - to) <= 0)
                .Max(p => side * (p.Y - slope * (p.X - from)));
        level += side * Math.Max(0.05 * height, Math.Min(0.25, 0.12 * height));
        return ((from, level), (to, level + slope * (to - from)), side);
    }

    private Point LabelCentre(Point a, Point b, int side, double slope) =>
        (
            (a.X + b.X) / 2 - (slope >= 0 ? side : -side) * LabelWidth * width / 2,
            (a.Y + b.Y) / 2 + side * 0.7 * LabelHeight * height
        );

    // What lies under the label counts for more than what touches the line.
    private int Crowding(Point a, Point b, int side, double slope)
    {
        bool IsTaken(Point centre, double across, double up) =>
            taken.Any(p =>
                Math.Abs(p.X - centre.X) < across * width && Math.Abs(p.Y - centre.Y) < up * height
            );
        Point label = LabelCentre(a, b, side, slope);
        bool isOutside =
            Math.Abs(label.X - curves.Min(curve => curve[0].X) - width / 2)
            > (0.55 - LabelWidth / 2) * width;
        return (isOutside || IsTaken(label, LabelWidth / 2, 0.6 * LabelHeight) ? 20 : 0)
            + Between(a, b).Count(p => IsTaken(p, 0.01, 0.02));
    }
}
