using Plotly.NET;
using static BlobNotebooks.Views.Style;

namespace BlobNotebooks.Views;

public static partial class Charts
{
    /// <summary>
    /// The consistency errors of the velocity and the divergence against the spacing, with one
    /// panel for the regularisation part and one for the quadrature part, on the same scale.
    /// </summary>
    /// <param name="table">
    /// The study. A part that is no larger than ten times its uncertainty is left out.
    /// </param>
    /// <param name="slopes">The slopes to draw guides for, beside the regularisation part.</param>
    public static GenericChart Errors(ConsistencyTable table, params IEnumerable<double> slopes)
    {
        const int Regularisation = 1;
        const int Quadrature = 2;
        const int MostTicks = 4;

        // The factors by which the axes reach beyond the points. Guides lie below the curves.
        const double RoomBeside = 1.3;
        const double RoomAbove = 3;
        const double RoomBelow = 10;

        ArgumentNullException.ThrowIfNull(table);
        Series[] regularisation = ConsistencyCurves(table, Regularisation);
        Series[] quadrature = ConsistencyCurves(table, Quadrature);
        double[] spacings = [.. table.Rows.Select(row => row.Spacing)];
        Series[] both = [.. regularisation, .. quadrature];
        double[] errors = [.. both.SelectMany(curve => curve.Y).DefaultIfEmpty(1)];

        // Every second spacing is labelled, or every third, so that the labels stand apart.
        int stride = (spacings.Length + MostTicks - 1) / MostTicks;
        double[] ticks = [.. spacings.Where((_, k) => k % stride == 0)];

        double[] across =
        [
            Math.Log10(spacings[^1] / RoomBeside),
            Math.Log10(spacings[0] * RoomBeside),
        ];
        double[] up = [Math.Log10(errors.Min() / RoomBelow), Math.Log10(errors.Max() * RoomAbove)];

        GenericChart Panel(Series[] curves, IEnumerable<double> guides)
        {
            string[] labels = Array.ConvertAll(ticks, h => Text.Short(h, 3));
            var look = new
            {
                type = "log",
                tickvals = ticks,
                ticktext = labels,
                range = across,
            };
            var horizontal = Axis($"spacing {Italic("h")}").Set(look);
            var vertical = Axis("consistency error").Logarithmic(errors).Set(new { range = up });
            var points = curves.Select((curve, k) => (curve.X, curve.Y, Colour(k)));
            var traces = curves.Select((curve, k) => curve.ToTrace(k));
            return Plane([.. traces, .. SlopeGuides.For(points, guides)], (horizontal, vertical));
        }

        return Panels(
            2,
            (ConsistencyTable.PartNames[Regularisation], Panel(regularisation, slopes)),
            (ConsistencyTable.PartNames[Quadrature], Panel(quadrature, []))
        );
    }

    // One part of the error, with a curve for the velocity and one for the divergence.
    private static Series[] ConsistencyCurves(ConsistencyTable table, int part)
    {
        const double LeastOverUncertainty = 10;
        Series Curve(string name, ErrorSplit[] splits)
        {
            bool IsShown(int row) =>
                splits[row].Parts[part] > LeastOverUncertainty * splits[row].Uncertainty;
            int[] shown = [.. Enumerable.Range(0, splits.Length).Where(IsShown)];
            IEnumerable<double> spacings = shown.Select(row => table.Rows[row].Spacing);
            IEnumerable<double> errors = shown.Select(row => splits[row].Parts[part]);
            return Series.Points(name, spacings, errors, joined: true);
        }

        return [.. table.Fields.Select(field => Curve(field.Name, field.Splits))];
    }
}
