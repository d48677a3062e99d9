using System.Globalization;
using System.Net;
using Plotly.NET;
using Plotly.NET.LayoutObjects;
using Plotly.NET.TraceObjects;

namespace BlobNotebooks.Views;

/// <summary>
/// The look that all charts share, and the means to write Plotly's attributes briefly.
/// </summary>
internal static class Style
{
    public const string Ink = "#222222";
    public const string Guide = "#777777";
    public const string Faded = "#a8a8a8";

    /// <summary>
    /// The width in pixels of a figure of several panels: that of a report's column.
    /// </summary>
    public const int FullWidth = 800;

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
        string format = Text.Of(
            $"G{(spread > 0 ? Math.Clamp(7 - (int)Math.Log10(spread), 7, 17) : 7)}"
        );
        return
        [
            .. all.Select(x =>
                double.IsFinite(x)
                    ? double.Parse(
                        x.ToString(format, CultureInfo.InvariantCulture),
                        CultureInfo.InvariantCulture
                    )
                    : (double?)null
            ),
        ];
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
    ) =>
        new Trace3D("scatter3d")
            .Set(
                new
                {
                    x = Compact(x),
                    y = Compact(y),
                    z = Compact(z),
                }
            )
            .Set(attributes);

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
            return axis.Set(
                new
                {
                    tickmode = "linear",
                    dtick = Math.Ceiling(decades / 7),
                    minexponent = 0,
                }
            );
        }

        int least = (int)Math.Floor(Math.Log10(positive.Min())) - 1;
        double[] steps = decades > 0.7 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 7];
        double[] ticks =
        [
            .. Enumerable
                .Range(least, 5)
                .SelectMany(k => steps.Select(step => step * Math.Pow(10, k))),
        ];

        // If any label needs an exponent, all get one.
        return axis.Set(
            new
            {
                tickmode = "array",
                tickvals = ticks,
                minexponent = positive.Min() < 1e-3 || positive.Max() > 1e4 ? 0 : 4,
            }
        );
    }

    /// <summary>
    /// Gives two axes the same scale and the same extent, so that a circle looks like one.
    /// </summary>
    public static (LinearAxis X, LinearAxis Y) EqualAxes(double[][] ranges) =>
        (
            Axis(Italic("x"))
                .Set(
                    new
                    {
                        range = ranges[0],
                        constrain = "domain",
                        nticks = 6,
                    }
                ),
            Axis(Italic("y"))
                .Set(
                    new
                    {
                        range = ranges[1],
                        constrain = "domain",
                        nticks = 6,
                        scaleanchor = "x",
                    }
                )
        );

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
        var scene = new Scene().Set(
            new
            {
                xaxis = Edge("x", 0),
                yaxis = Edge("y", 1),
                zaxis = Edge(height, 2),
                aspectmode = "cube",
                camera = new
                {
                    eye = Eye(1),
                    center = new
                    {
                        x = 0,
                        y = 0,
                        z = -0.15,
                    },
                },
            }
        );
        return Figure(
            traces,
            560,
            520,
            new
            {
                scene,
                margin = new
                {
                    l = 10,
                    r = 10,
                    t = 40,
                    b = 10,
                },
            }
        );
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
        Trace[] all = [.. traces];
        Layout layout = new Layout()
            .Set(
                new
                {
                    width,
                    height,
                    font = new
                    {
                        family = "Helvetica, Arial, Liberation Sans, sans-serif",
                        size = 14,
                        color = Ink,
                    },
                    paper_bgcolor = "white",
                    plot_bgcolor = "white",
                    colorway = Palette,
                    margin = new
                    {
                        l = 70,
                        r = 30,
                        t = 40,
                        b = 55,
                    },
                    legend = new
                    {
                        orientation = "h",
                        x = 0.5,
                        xanchor = "center",
                        y = 0,
                        yanchor = "bottom",
                        yref = "container",
                        traceorder = "normal",
                    },
                    hovermode = "closest",
                }
            )
            .Set(attributes);
        GenericChart empty = GenericChart.ofTraceObjects(
            false,
            Microsoft.FSharp.Collections.ListModule.OfArray(all)
        );
        return GenericChart.setConfig(
            new Config().Set(new { displaylogo = false, responsive = false }),
            GenericChart.setLayout(layout, empty)
        );
    }

    /// <summary>
    /// Sets the attributes named by an anonymous object, merging nested ones. Those get the types
    /// that Plotly.NET's own styling functions look for, so that users can restyle without losing
    /// ours.
    /// </summary>
    public static T Set<T>(this T target, object attributes)
        where T : DynamicObj.DynamicObj
    {
        foreach (var property in attributes.GetType().GetProperties())
        {
            object? value = property.GetValue(attributes);
            if (
                value is not (null or Array)
                && value.GetType().Name.Contains("AnonymousType", StringComparison.Ordinal)
            )
            {
                value = (
                    target.Get(property.Name) as DynamicObj.DynamicObj ?? Create(property.Name)
                ).Set(value);
            }

            if (value is not null)
                target.SetProperty(property.Name, value);
        }

        return target;
    }

    public static object? Get(this DynamicObj.DynamicObj source, string name) =>
        source.TryGetPropertyValue(name)?.Value;

    /// <summary>A nested attribute, or null if any part of its path is missing.</summary>
    public static object? Get(
        this DynamicObj.DynamicObj source,
        string name,
        params string[] path
    ) =>
        path.Aggregate(source.Get(name), (value, next) =>
            (value as DynamicObj.DynamicObj)?.Get(next)
        );

    /// <summary>
    /// Copies the attributes of one object to another, so that changing them leaves the first as it
    /// was.
    /// </summary>
    public static T CopyOf<T>(this T target, DynamicObj.DynamicObj source)
        where T : DynamicObj.DynamicObj
    {
        foreach ((string name, object value) in source.GetProperties(false))
        {
            target.SetProperty(
                name,
                value is DynamicObj.DynamicObj nested ? Create(name).CopyOf(nested) : value
            );
        }

        return target;
    }

    /// <summary>A trace that can be changed without changing this one.</summary>
    public static Trace Copy(this Trace trace) =>
        trace is Trace3D
            ? new Trace3D(trace.type).CopyOf(trace)
            : new Trace2D(trace.type).CopyOf(trace);

    /// <summary>
    /// A copy of a chart with a changed copy of each trace, those of an animation's frames too.
    /// </summary>
    public static GenericChart WithEachTrace(this GenericChart chart, Action<Trace> change)
    {
        Trace Changed(Trace trace)
        {
            Trace copy = trace.Copy();
            change(copy);
            return copy;
        }

        Layout layout = new Layout().CopyOf(GenericChart.getLayout(chart));
        if (Frame.Of(chart) is { Length: > 0 } frames)
        {
            Frame.Store(
                layout,
                frames.Select(frame => frame with { Data = [.. frame.Data.Select(Changed)] })
            );
        }

        var traces = Microsoft.FSharp.Collections.ListModule.OfSeq(
            GenericChart.getTraces(chart).Select(Changed)
        );
        GenericChart copy = GenericChart.setLayout(
            layout,
            GenericChart.ofTraceObjects(false, traces)
        );
        copy = GenericChart.setDisplayOptions(GenericChart.getDisplayOptions(chart), copy);
        return GenericChart.setConfig(GenericChart.getConfig(chart), copy);
    }

    /// <summary>A chart's traces, and those of its frames if it is an animation.</summary>
    public static IEnumerable<Trace> AllTraces(this GenericChart chart) =>
        GenericChart.getTraces(chart).Concat(Frame.Of(chart).SelectMany(frame => frame.Data));

    private static DynamicObj.DynamicObj Create(string name) =>
        name switch
        {
            "title" => new Title(),
            "font" or "tickfont" or "textfont" => new Font(),
            "margin" => new Margin(),
            "legend" => new Legend(),
            "marker" => new Marker(),
            "line" => new Line(),
            "colorbar" => new ColorBar(),
            "camera" => new Camera(),
            _ when name.StartsWith("scene", StringComparison.Ordinal) => new Scene(),
            _ when name.AsSpan(1).StartsWith("axis") => new LinearAxis(),
            _ => new DynamicObj.DynamicObj(),
        };
}
