using System.Net;
using RaTeX;

namespace BlobNotebooks.Cli;

/// <summary>
/// Typesets TeX as inline SVG. RaTeX does the parsing and the layout; the page needs no script.
/// </summary>
internal static class MathSvg
{
    // Browsers round tiny font sizes, so the drawing has many units to the em.
    private const double UnitsPerEm = 100;

    // An SVG element with no width or height draws nothing, not even what overflows.
    private const double LeastSize = 0.01;

    /// <summary>Whether RaTeX has a native library for this system.</summary>
    public static bool IsAvailable { get; } = Probe();

    /// <exception cref="FormatException">The TeX is wrong, or has an unknown command.</exception>
    public static string Typeset(string tex, bool display)
    {
        string label = WebUtility.HtmlEncode(tex.Trim());
        if (!IsAvailable)
            return $"<code role=\"math\" aria-label=\"{label}\">{label}</code>";
        var options = new RatexOptions { Mode = display ? RatexMode.Display : RatexMode.Inline };
        string source = tex.Replace('\0', ' ');
        if (!Ratex.TryParseAndLayout(source, options, out var formula, out var error))
            throw new FormatException($"cannot typeset ${tex.Trim()}$: {error.NativeMessage}");

        double width = Math.Max(formula.Width, LeastSize);
        double height = Math.Max(formula.TotalHeight, LeastSize);
        string size = Text.Of($"width:{width:0.###}em;height:{height:0.###}em");
        string baseline = Text.Of($"vertical-align:{-formula.Depth:0.###}em");
        return $"<svg class=\"math\" role=\"math\" aria-label=\"{label}\" "
            + $"viewBox=\"0 0 {Units(width, height)}\" style=\"{size};{baseline}\">"
            + string.Concat(formula.Items.Select(Draw))
            + "</svg>";
    }

    private static string Draw(DisplayItem item) =>
        item switch
        {
            GlyphPathItem glyph => DrawGlyph(glyph),
            LineItem line => DrawLine(line),
            RectItem box => DrawBox(box),
            PathItem path => DrawPath(path),
            _ => throw new NotSupportedException($"RaTeX gave a {item.GetType().Name}."),
        };

    private static string DrawGlyph(GlyphPathItem glyph)
    {
        string place = $"x=\"{Units(glyph.X)}\" y=\"{Units(glyph.Y)}\"";
        string font =
            $"font-size=\"{Units(glyph.Scale)}\" font-family=\"KaTeX_{glyph.Font},serif\"";
        string letter = WebUtility.HtmlEncode(char.ConvertFromUtf32((int)glyph.CodePoint));
        return $"<text {place} {font}{Paint("fill", glyph)}>{letter}</text>";
    }

    private static string DrawLine(LineItem line)
    {
        string course = $"M{Units(line.X, line.Y)}h{Units(line.Width)}";
        string stroke = $"stroke-width=\"{Units(line.Thickness)}\"{Paint("stroke", line)}";
        string dashes = line.Dashed ? " stroke-dasharray=\"15\"" : "";
        return $"<path d=\"{course}\" {stroke}{dashes}/>";
    }

    private static string DrawBox(RectItem box)
    {
        string sides = $"h{Units(box.Width)}v{Units(box.Height)}h{Units(-box.Width)}z";
        return $"<path d=\"M{Units(box.X, box.Y)}{sides}\"{Paint("fill", box)}/>";
    }

    private static string DrawPath(PathItem path)
    {
        string course = string.Concat(path.Commands.Select(Draw));
        string outline = " fill=\"none\" stroke-width=\"4\"" + Paint("stroke", path);
        string paint = path.Fill ? Paint("fill", path) : outline;
        return $"<path transform=\"translate({Units(path.X, path.Y)})\" d=\"{course}\"{paint}/>";
    }

    private static string Draw(PathCommand command) =>
        command switch
        {
            MoveTo to => "M" + Units(to.X, to.Y),
            LineTo to => "L" + Units(to.X, to.Y),
            QuadTo to => "Q" + Units(to.X1, to.Y1, to.X, to.Y),
            CubicTo to => "C" + Units(to.X1, to.Y1, to.X2, to.Y2, to.X, to.Y),
            _ => "Z",
        };

    private static string Paint(string attribute, DisplayItem item)
    {
        var colour = item.Color;
        if (colour is { R: 0, G: 0, B: 0, A: 1 })
            return $" {attribute}=\"currentColor\"";
        string rgb = Text.Of($"{255 * colour.R:F0},{255 * colour.G:F0},{255 * colour.B:F0}");
        return Text.Of($" {attribute}=\"rgba({rgb},{colour.A:0.##})\"");
    }

    private static string Units(params double[] ems) =>
        string.Join(' ', ems.Select(em => Text.Of($"{UnitsPerEm * em:0.#}")));

    private static bool IsFailureToLoad(Exception error) =>
        error is DllNotFoundException or BadImageFormatException
        || error is EntryPointNotFoundException or TypeInitializationException;

    private static bool Probe()
    {
        try
        {
            return Ratex.TryParseAndLayout("x", null, out _, out _);
        }
        catch (Exception error) when (IsFailureToLoad(error))
        {
            return false;
        }
    }
}
