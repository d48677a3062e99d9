using Plotly.NET;
using Plotly.NET.LayoutObjects;

namespace BlobNotebooks.Views;

public static partial class Charts
{
    /// <summary>
    /// A copy of a plane chart, or of a figure of plane panels, that shows only part of each.
    /// A range that is not given stays as it was.
    /// </summary>
    public static GenericChart Zoomed(
        this GenericChart chart,
        (double From, double To)? x = null,
        (double From, double To)? y = null
    )
    {
        ArgumentNullException.ThrowIfNull(chart);
        if (PanelRecipe.HasPanels(chart))
        {
            static bool IsPlane(GenericChart panel) =>
                GenericChart.getLayout(panel).Get("scene") is null;
            bool hasPlane = PanelRecipe.Parts(chart).Any(IsPlane);
            return PanelRecipe.Map(chart, panel =>
                IsPlane(panel) || !hasPlane ? panel.Zoomed(x, y) : panel
            );
        }

        Layout layout = new Layout().CopyOf(GenericChart.getLayout(chart));
        if (x is { } across)
            Zoom("xaxis", across.From, across.To);
        if (y is { } up)
            Zoom("yaxis", up.From, up.To);
        return GenericChart.setLayout(layout, chart);

        void Zoom(string name, double from, double to)
        {
            if (layout.Get(name) is not LinearAxis axis)
                throw new ArgumentException("Only a plane chart can be zoomed.", nameof(chart));
            Require.Finite(to);
            Require.Finite(from);
            Require.That(to > from, to, $"above {Text.Exact(from)}");
            if (axis.Get("type") is "log")
                SetLogarithmicRange(axis, Require.Positive(from), to);
            else
                axis.SetProperty("range", new[] { from, to });
        }
    }

    /// <summary>
    /// A copy of a chart, or of a figure of panels, with logarithmic axes. Values of 0 or less are
    /// left out, and a remark says so. A range that began at 0 or below begins at the least
    /// positive value.
    /// </summary>
    /// <param name="chart">The chart.</param>
    /// <param name="x">
    /// Whether to make the horizontal axis logarithmic. If not, it stays as it is.
    /// </param>
    /// <param name="y">The same for the vertical axis.</param>
    /// <exception cref="ArgumentException">
    /// No axis is named, the chart is a picture of space, or an axis has no positive value.
    /// </exception>
    public static GenericChart Logarithmic(this GenericChart chart, bool x = false, bool y = false)
    {
        ArgumentNullException.ThrowIfNull(chart);
        if (!x && !y)
        {
            throw new ArgumentException(
                "Say which axis is to be logarithmic: x: true, y: true, or both."
            );
        }

        GenericChart across = x
            ? PanelRecipe.Map(chart, part => WithLogarithmicAxis(part, "x"))
            : chart;
        return y ? PanelRecipe.Map(across, part => WithLogarithmicAxis(part, "y")) : across;
    }

    /// <summary>
    /// A copy of a figure of panels in which a colour stands for the same density in every panel.
    /// It has one colour bar.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// No panel has a colour scale, or they are of different kinds.
    /// </exception>
    public static GenericChart OnOneColourScale(this GenericChart chart)
    {
        ArgumentNullException.ThrowIfNull(chart);
        Trace[] traces = [.. PanelRecipe.Parts(chart).SelectMany(part => part.AllTraces())];
        if (!traces.Any(trace => ColourScale.Of(trace) is not null))
        {
            throw new ArgumentException(
                "No panel of this chart has a colour scale.",
                nameof(chart)
            );
        }

        // A grey field is not the solution, so it has no say in the scale.
        IEnumerable<Trace> trusted = traces.Where(trace => !FieldTrace.IsGrey(trace));
        ColourScale[] scales = [.. trusted.Select(ColourScale.Of).OfType<ColourScale>()];
        if (scales.Length == 0)
            return chart;
        ColourScale common = ColourScale.Common(scales);
        return PanelRecipe.Map(chart, part => part.WithEachTrace(Recolour));

        void Recolour(Trace trace)
        {
            if (ColourScale.Of(trace) is not null && !FieldTrace.IsGrey(trace))
                common.ApplyTo(trace);
        }
    }

    private static GenericChart WithLogarithmicAxis(GenericChart chart, string letter)
    {
        Layout before = GenericChart.getLayout(chart);
        if (before.Get("scene") is not null || before.Get("yaxis", "scaleanchor") is not null)
        {
            throw new ArgumentException(
                "A picture of space, in 3-D or on equal axes, cannot have a logarithmic axis. "
                    + "For logarithmic colours, use DensityField(snapshot, logarithmic: true).",
                nameof(chart)
            );
        }

        string name = letter + "axis";
        if (before.Get(name, "type") is "log")
            return chart;
        double[] values =
        [
            .. chart.AllTraces().SelectMany(trace => Coordinates(trace, letter)).OfType<double>(),
        ];
        double[] positive = [.. values.Where(value => value > 0)];
        double[]? range = before.Get(name, "range") as double[];
        bool showsPositive =
            positive.Length > 0 && (range is null || range[0] > 0 || range[1] > positive.Min());
        if (!showsPositive)
        {
            throw new ArgumentException(
                $"The {letter} axis shows no positive value, so it cannot be logarithmic.",
                nameof(chart)
            );
        }

        GenericChart copy = chart.WithEachTrace(trace =>
        {
            if (Coordinates(trace, letter) is { Length: > 0 } own)
                trace.SetProperty(letter, Array.ConvertAll(own, value => value > 0 ? value : null));
        });
        Layout layout = GenericChart.getLayout(copy);
        LinearAxis axis = layout.Get(name) as LinearAxis ?? new LinearAxis();
        layout.SetProperty(name, axis);
        if (range is null)
            axis.Logarithmic(positive);
        else
            SetLogarithmicRange(axis, range[0] > 0 ? range[0] : positive.Min(), range[1]);
        return copy.Noted(
            positive.Length < values.Length ? "values of 0 or less are not drawn" : null
        );
    }

    private static void SetLogarithmicRange(LinearAxis axis, double from, double to)
    {
        axis.Set(new { type = "log", range = new[] { Math.Log10(from), Math.Log10(to) } });
        if (axis.Get("ticktext") is null)
            axis.Logarithmic([from, to]);
    }

    // A trace's numbers along an axis, with null for a gap and for what is not a number.
    private static double?[] Coordinates(Trace trace, string letter)
    {
        static double? Number(object? value) =>
            value is double or float or int or long or decimal
                ? ((IConvertible)value).ToDouble(null)
                : null;
        return trace.Get(letter) is System.Collections.IEnumerable values
            ? [.. values.Cast<object?>().Select(Number)]
            : [];
    }
}
