using Plotly.NET;
using Plotly.NET.LayoutObjects;
using static BlobNotebooks.Views.Style;

namespace BlobNotebooks.Views;

/// <summary>
/// Charts in one call. Each returns a Plotly.NET chart, which can be restyled. Names and titles are
/// plain text.
/// </summary>
public static partial class Charts
{
    /// <summary>Curves and points on linear axes.</summary>
    public static GenericChart Lines(
        string xTitle,
        string yTitle,
        params IEnumerable<Series> series
    ) => General(xTitle, yTitle, series, isLogX: false, isLogY: false, slopes: []);

    /// <summary>Curves and points with a logarithmic vertical axis.</summary>
    public static GenericChart SemiLog(
        string xTitle,
        string yTitle,
        params IEnumerable<Series> series
    ) => General(xTitle, yTitle, series, isLogX: false, isLogY: true, slopes: []);

    /// <summary>
    /// Curves and points on logarithmic axes, with a guide for each of some slopes.
    /// </summary>
    public static GenericChart LogLog(
        string xTitle,
        string yTitle,
        IEnumerable<Series> series,
        params IEnumerable<double> slopes
    ) => General(xTitle, yTitle, series, isLogX: true, isLogY: true, slopes);

    /// <summary>A quantity of the snapshots against time, for one or more named runs.</summary>
    public static GenericChart OverTime(
        string title,
        Func<Snapshot, double> quantity,
        params IEnumerable<(string Name, Solution Solution)> runs
    )
    {
        ArgumentNullException.ThrowIfNull(runs);
        (string Name, Solution Solution)[] all = [.. runs];
        Series Curve(string name, Solution run) =>
            Series.Line(name, run.Snapshots.Select(s => s.Time), run.Snapshots.Select(quantity));
        string? Remark(string name, Solution run)
        {
            string? remark = Remarks.OnAnything(run);
            return remark is not null && all.Length > 1 ? $"{name}: {remark}" : remark;
        }

        return Lines("t", title, all.Select(run => Curve(run.Name, run.Solution)))
            .Noted(all.Select(run => Remark(run.Name, run.Solution)));
    }

    private static GenericChart General(
        string xTitle,
        string yTitle,
        IEnumerable<Series> series,
        bool isLogX,
        bool isLogY,
        IEnumerable<double> slopes
    )
    {
        Series[] all = AtLeastOne(series, nameof(series));
        IEnumerable<Trace> traces = all.Select((one, k) => one.ToTrace(k));
        Trace[] guides = SlopeGuides.For(all.Select((one, k) => (one.X, one.Y, Colour(k))), slopes);
        LinearAxis x = TitledAxis(xTitle, isLogX, all.SelectMany(one => one.X));
        LinearAxis y = TitledAxis(yTitle, isLogY, all.SelectMany(one => one.Y));
        return Plane([.. traces, .. guides], (x, y));
    }

    private static LinearAxis TitledAxis(string title, bool isLog, IEnumerable<double> values)
    {
        bool isSymbol = title is [var letter] && char.IsLetter(letter);
        LinearAxis axis = Axis(isSymbol ? Italic(title) : Label(title));
        return isLog ? axis.Logarithmic(values) : axis;
    }

    private static T[] AtLeastOne<T>(IEnumerable<T> items, string name)
    {
        ArgumentNullException.ThrowIfNull(items, name);
        T[] all = [.. items];
        Require.That(all.Length > 0, all.Length, "1 or more", $"{name}.Length");
        return all;
    }
}
