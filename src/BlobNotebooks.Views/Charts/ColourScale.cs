using Plotly.NET;

namespace BlobNotebooks.Views;

/// <summary>The densities that a trace's colours stand for, and the bar that shows them.</summary>
/// <param name="Low">The value of the first colour, or its logarithm to the base 10.</param>
/// <param name="High">The same for the last colour.</param>
/// <param name="IsLogarithmic">Whether the trace holds logarithms.</param>
/// <param name="IsField">
/// Whether the trace is a filled field, whose colours differ from markers'.
/// </param>
internal sealed record ColourScale(double Low, double High, bool IsLogarithmic, bool IsField)
{
    /// <summary>What a trace of logarithms has as its "meta" attribute.</summary>
    public const string LogarithmMark = "log10";

    private const double FontSize = 12;
    private const double Thickness = 12;
    private const double Padding = 8;

    /// <summary>The width in pixels of the bar with its labels.</summary>
    public double Room
    {
        get
        {
            (_, string[] labels, string title) = Ticks();
            double widest = labels.Select(label => TextSize.Width(label, FontSize)).Max();
            return 2 * Padding + Math.Max(Thickness + 6 + widest, TextSize.Width(title, 14));
        }
    }

    /// <summary>The scale of a trace, or null if its colours stand for no values.</summary>
    public static ColourScale? Of(Trace trace)
    {
        if (trace.Get("zmin") is double low && trace.Get("zmax") is double high)
            return new(low, high, trace.Get("meta") is LogarithmMark, IsField: true);
        if (trace.Get("marker", "cmin") is not double least)
            return null;
        if (trace.Get("marker", "cmax") is not double most)
            return null;
        return new(least, most, IsLogarithmic: false, IsField: false);
    }

    /// <summary>
    /// The object whose "showscale" and "colorbar" are the trace's, if it shows a bar.
    /// </summary>
    public static DynamicObj.DynamicObj? BarOwner(Trace trace)
    {
        if (trace.Get("showscale") is true)
            return trace;
        var marker = trace.Get("marker") as DynamicObj.DynamicObj;
        return marker?.Get("showscale") is true ? marker : null;
    }

    /// <summary>One scale that serves in place of several.</summary>
    public static ColourScale Common(IReadOnlyList<ColourScale> scales)
    {
        ColourScale first = scales[0];
        bool IsOfSameKind(ColourScale scale) =>
            scale.IsLogarithmic == first.IsLogarithmic && scale.IsField == first.IsField;
        if (!scales.All(IsOfSameKind))
        {
            throw new ArgumentException(
                "One colour scale cannot serve both linear and logarithmic fields, "
                    + "or both fields and coloured particles."
            );
        }

        // A logarithmic field holds nothing far below its own scale, so the highest lower end
        // counts.
        double low = first.IsLogarithmic ? scales.Max(s => s.Low) : scales.Min(s => s.Low);
        return first with { Low = low, High = scales.Max(scale => scale.High) };
    }

    /// <summary>Gives a trace this scale.</summary>
    public Trace ApplyTo(Trace trace)
    {
        (double[] tickvals, string[] ticktext, string title) = Ticks();
        var colorbar = new
        {
            title = new { text = title },
            thickness = Thickness,
            xpad = Padding,
            ypad = 0,
            outlinewidth = 0.5,
            outlinecolor = Style.Guide,
            tickvals,
            ticktext,
            tickfont = new { size = FontSize },
        };
        var field = new
        {
            zmin = Low,
            zmax = High,
            colorbar,
        };
        var marker = new
        {
            cmin = Low,
            cmax = High,
            colorbar,
        };
        return IsField ? trace.Set(field) : trace.Set(new { marker });
    }

    // We choose the labels, so that their width is known. A common power of ten goes into the
    // title.
    private (double[] Places, string[] Labels, string Title) Ticks()
    {
        string rho = Style.Italic("ρ");
        if (IsLogarithmic && High - Low >= 2)
        {
            double[] powers = Multiples(Math.Ceiling((High - Low) / 6), Low, High);
            return (powers, Array.ConvertAll(powers, PowerOfTen), rho);
        }

        double low = IsLogarithmic ? double.Exp10(Low) : Low;
        double high = IsLogarithmic ? double.Exp10(High) : High;
        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        bool isShortInFull = size is 0 or (>= 0.01 and < 1e4);
        double power = isShortInFull ? 0 : Math.Floor(Math.Log10(size));
        double[] values = high > low ? Multiples(RoundStep(high - low), low, high) : [low];
        string Written(double value) =>
            Text.Short(value / double.Exp10(power), 6).Replace('-', '−');
        return (
            IsLogarithmic ? Array.ConvertAll(values, Math.Log10) : values,
            Array.ConvertAll(values, Written),
            power == 0 ? rho : $"{rho} / {PowerOfTen(power)}"
        );
    }

    // 1, 2 or 5 times a power of ten, which cuts a length into at most six parts.
    private static double RoundStep(double length)
    {
        double unit = double.Exp10(Math.Floor(Math.Log10(length / 6)));
        double[] factors = [1, 2, 5, 10, 20];
        return unit * factors.First(factor => factor * unit >= length / 6);
    }

    private static double[] Multiples(double step, double low, double high)
    {
        // An end that is a multiple but for rounding still gets its tick.
        const double Rounding = 1e-9;
        double first = Math.Ceiling(low / step - Rounding);
        int count = (int)(Math.Floor(high / step + Rounding) - first) + 1;
        return [.. Enumerable.Range(0, count).Select(k => (first + k) * step)];
    }

    private static string PowerOfTen(double power) =>
        power == 0 ? "1" : $"10<sup>{Text.Short(power).Replace('-', '−')}</sup>";
}
