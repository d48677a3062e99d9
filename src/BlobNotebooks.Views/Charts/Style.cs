using System.Globalization;
using System.Net;
using Microsoft.FSharp.Collections;
using Plotly.NET;
using Plotly.NET.LayoutObjects;

namespace BlobNotebooks.Views;

/// <summary>The look that all charts share.</summary>
internal static class Style
{
    public const string Ink = "#222222";
    public const string Guide = "#777777";
    public const string Faded = "#a8a8a8";

    /// <summary>
    /// The width in pixels of a figure of several panels: that of a report's column.
    /// </summary>
    public const int FullWidth = 800;

    // With 17 digits, a double is read back exactly.
    private const int FewestDigits = 7;
    private const int MostDigits = 17;

    // Okabe and Ito's colours, which stay apart for every common colour blindness; their yellow is
    // too faint on white.
    private static readonly string[] Palette =
    [
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
        "#000000",
    ];
    private static readonly string[] Symbols =
    [
        "circle",
        "square",
        "diamond",
        "triangle-up",
        "triangle-down",
        "cross",
        "x",
        "star",
    ];

    /// <summary>Viridis without its last, yellow fifth, for the same reason.</summary>
    public static object[][] Scale =>
        [
            [0, "#440154"],
            [0.25, "#414487"],
            [0.5, "#2a788e"],
            [0.75, "#22a884"],
            [1, "#7ad151"],
        ];

    public static string Colour(int k) => Palette[k % Palette.Length];

    public static string Symbol(int k) => Symbols[k % Symbols.Length];

    /// <summary>
    /// Text that Plotly shows as it is, reading no tags, TeX or %{templates} in it.
    /// </summary>
    public static string Label(string text) =>
        WebUtility
            .HtmlEncode(text)
            .Replace("&quot;", "&#34;", StringComparison.Ordinal)
            .Replace("$", "&#36;", StringComparison.Ordinal)
            .Replace("%", "&#37;", StringComparison.Ordinal);

    public static string Italic(string symbol) => $"<i>{symbol}</i>";

    public static string TimeLabel(double time) => $"<i>t</i> = {Text.Short(time)}";

    /// <summary>
    /// Values rounded to a ten-millionth of their range, which halves a page; what is not finite
    /// leaves a gap.
    /// </summary>
    public static double?[] Compact(IEnumerable<double> values)
    {
        double[] all = [.. values];
        double[] finite = [.. all.Where(double.IsFinite).DefaultIfEmpty()];
        double spread = (finite.Max() - finite.Min()) / finite.Max(Math.Abs);

        // Values that lie close together need as many more digits as they have in common.
        int sharedDigits = spread > 0 ? -(int)Math.Log10(spread) : 0;
        int digits = Math.Clamp(FewestDigits + sharedDigits, FewestDigits, MostDigits);
        string format = Text.Of($"G{digits}");
        return Array.ConvertAll(all, Rounded);

        double? Rounded(double x)
        {
            if (!double.IsFinite(x))
                return null;
            string text = x.ToString(format, CultureInfo.InvariantCulture);
            return double.Parse(text, CultureInfo.InvariantCulture);
        }
    }

    public static Trace Scatter(
        IEnumerable<double> x,
        IEnumerable<double> y,
        object attributes,
        string type = "scatter"
    ) => new Trace2D(type).Set(new { x = Compact(x), y = Compact(y) }).Set(attributes);

    public static Trace Scatter(
        IEnumerable<double> x,
        IEnumerable<double> y,
        IEnumerable<double> z,
        object attributes
    )
    {
        var points = new
        {
            x = Compact(x),
            y = Compact(y),
            z = Compact(z),
        };
        return new Trace3D("scatter3d").Set(points).Set(attributes);
    }

    public static LinearAxis Axis(string title) =>
        new LinearAxis().Set(
            new
            {
                title = new { text = title, standoff = 8 },
                showline = true,
                linecolor = Ink,
                mirror = true,
                ticks = "outside",
                ticklen = 4,
                tickangle = 0,
                showgrid = false,
                zeroline = false,
                exponentformat = "power",
                automargin = true,
            }
        );

    /// <summary>
    /// Makes an axis logarithmic, with about half a dozen labels for the given values.
    /// </summary>
    public static LinearAxis Logarithmic(this LinearAxis axis, IEnumerable<double> values)
    {
        double[] positive =
        [
            .. values.Where(value => value > 0 && double.IsFinite(value)).DefaultIfEmpty(1),
        ];
        double decades = Math.Log10(positive.Max() / positive.Min());
        axis.Set(
            new
            {
                type = "log",
                showgrid = true,
                gridcolor = "#ececec",
            }
        );
        if (decades > 2)
        {
            double decadesPerTick = Math.Ceiling(decades / 7);
            return axis.Set(
                new
                {
                    tickmode = "linear",
                    dtick = decadesPerTick,
                    minexponent = 0,
                }
            );
        }

        int least = (int)Math.Floor(Math.Log10(positive.Min())) - 1;
        double[] steps = decades > 0.7 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 7];
        IEnumerable<int> powers = Enumerable.Range(least, 5);
        double[] ticks = [.. powers.SelectMany(k => steps.Select(step => step * Math.Pow(10, k)))];

        // If any label needs an exponent, all get one.
        bool needsExponent = positive.Min() < 1e-3 || positive.Max() > 1e4;
        int minexponent = needsExponent ? 0 : 4;
        return axis.Set(
            new
            {
                tickmode = "array",
                tickvals = ticks,
                minexponent,
            }
        );
    }

    /// <summary>
    /// Gives two axes the same scale and the same extent, so that a circle looks like one.
    /// </summary>
    public static (LinearAxis X, LinearAxis Y) EqualAxes(double[][] ranges)
    {
        var common = new { constrain = "domain", nticks = 6 };
        LinearAxis x = Axis(Italic("x")).Set(new { range = ranges[0] }).Set(common);
        LinearAxis y = Axis(Italic("y")).Set(new { range = ranges[1] }).Set(common);
        return (x, y.Set(new { scaleanchor = "x" }));
    }

    public static GenericChart Plane(
        IEnumerable<Trace> traces,
        (LinearAxis X, LinearAxis Y) axes,
        int width = 640,
        int height = 440
    ) => Figure(traces, width, height, new { xaxis = axes.X, yaxis = axes.Y });

    public static GenericChart Space(IEnumerable<Trace> traces, string height, double[][] ranges)
    {
        LinearAxis Edge(string title, int k) =>
            new LinearAxis().Set(
                new
                {
                    title = new { text = title },
                    range = ranges[k],
                    nticks = 5,
                    tickfont = new { size = 11 },
                    gridcolor = "#dddddd",
                    linecolor = Ink,
                    showline = true,
                    zeroline = false,
                    showbackground = false,
                }
            );
        var center = new
        {
            x = 0,
            y = 0,
            z = -0.15,
        };
        var scene = new Scene().Set(
            new
            {
                xaxis = Edge("x", 0),
                yaxis = Edge("y", 1),
                zaxis = Edge(height, 2),
                aspectmode = "cube",
                camera = new { eye = Eye(1), center },
            }
        );
        var margin = new
        {
            l = 10,
            r = 10,
            t = 40,
            b = 10,
        };
        return Figure(traces, width: 560, height: 520, new { scene, margin });
    }

    /// <summary>Where the camera of a scene stands, at a multiple of its usual distance.</summary>
    public static object Eye(double distance) =>
        new
        {
            x = 1.35 * distance,
            y = -1.75 * distance,
            z = 0.7 * distance,
        };

    public static GenericChart Figure(
        IEnumerable<Trace> traces,
        int width,
        int height,
        object attributes
    )
    {
        var font = new
        {
            family = "Helvetica, Arial, Liberation Sans, sans-serif",
            size = 14,
            color = Ink,
        };
        var margin = new
        {
            l = 70,
            r = 30,
            t = 40,
            b = 55,
        };
        var legend = new
        {
            orientation = "h",
            x = 0.5,
            xanchor = "center",
            y = 0,
            yanchor = "bottom",
            yref = "container",
            traceorder = "normal",
        };
        var usual = new
        {
            width,
            height,
            font,
            paper_bgcolor = "white",
            plot_bgcolor = "white",
            colorway = Palette,
            margin,
            legend,
            hovermode = "closest",
        };
        Layout layout = new Layout().Set(usual).Set(attributes);
        Config config = new Config().Set(new { displaylogo = false, responsive = false });
        GenericChart chart = GenericChart.ofTraceObjects(false, ListModule.OfSeq(traces));
        return GenericChart.setConfig(config, GenericChart.setLayout(layout, chart));
    }
}
