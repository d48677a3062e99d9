using Plotly.NET;

namespace BlobNotebooks.Views;

/// <summary>
/// One named curve or set of points, for <see cref="Charts.Lines"/> and its relatives.
/// </summary>
public sealed class Series
{
    private readonly string name;
    private readonly string mode;
    private readonly string dash;

    private Series(
        string name,
        IEnumerable<double> x,
        IEnumerable<double> y,
        string mode,
        string dash = "solid"
    )
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(x);
        ArgumentNullException.ThrowIfNull(y);
        this.name = name;
        this.mode = mode;
        this.dash = dash;
        X = [.. x];
        Y = [.. y];
        Require.That(
            X.Length == Y.Length,
            Y.Length,
            Text.Of($"{X.Length}, as many as x"),
            "y.Length"
        );
    }

    internal double[] X { get; }

    internal double[] Y { get; }

    private bool IsGuide => name == "" && dash != "solid";

    private double MarkerSize =>
        X.Length switch
        {
            > 200 => 3.5,
            > 30 => 5,
            _ => 8,
        };

    /// <summary>A line through the points.</summary>
    public static Series Line(string name, IEnumerable<double> x, IEnumerable<double> y) =>
        new(name, x, y, "lines");

    /// <summary>The graph of a function over an interval.</summary>
    public static Series Line(string name, Func<double, double> function, double from, double to)
    {
        ArgumentNullException.ThrowIfNull(function);
        Require.Finite(to);
        Require.Finite(from);
        Require.That(to > from, to, $"above {Text.Exact(from)}");
        const int Pieces = 400;
        double[] x =
        [
            .. Enumerable.Range(0, Pieces + 1).Select(k => from + (to - from) * k / Pieces),
        ];
        return Line(name, x, x.Select(function));
    }

    /// <summary>Markers, joined by a line or not.</summary>
    public static Series Points(
        string name,
        IEnumerable<double> x,
        IEnumerable<double> y,
        bool joined = false
    ) => new(name, x, y, joined ? "lines+markers" : "markers");

    /// <summary>The same series with a dashed line. Without a name it is a grey guide.</summary>
    public Series Dashed() => new(name, X, Y, mode, "dash");

    /// <inheritdoc/>
    public override string ToString() => $"{name}: {Text.Count(X.Length)} points";

    /// <summary>The same name and look at other points.</summary>
    internal Series At(double[] x, double[] y) => new(name, x, y, mode, dash);

    internal Trace ToTrace(int k)
    {
        var line = new
        {
            color = IsGuide ? Style.Guide : Style.Colour(k),
            width = IsGuide ? 1.2 : 2,
            dash = dash == "solid" ? dash : "6px,4px",
        };
        var marker = new
        {
            color = Style.Colour(k),
            symbol = Style.Symbol(k),
            size = MarkerSize,
        };
        var look = new
        {
            name = Style.Label(name),
            mode,
            showlegend = name != "",
            line,
            marker,
        };
        return Style.Scatter(X, Y, look);
    }
}
