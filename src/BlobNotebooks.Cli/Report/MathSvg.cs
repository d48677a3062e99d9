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

    /// <summary>Whether RaTeX has a native library for this system.</summary>
    public static bool IsAvailable { get; } = Probe();

    /// <exception cref="FormatException">The TeX is wrong, or has an unknown command.</exception>
    public static string Typeset(string tex, bool display)
    {
        if (!IsAvailable)
            return $"<code>{WebUtility.HtmlEncode(tex)}</code>";
        var options = new RatexOptions { Mode = display ? RatexMode.Display : RatexMode.Inline };
        if (
            !Ratex.TryParseAndLayout(
                tex.Replace('\0', ' '),
                options,
                out var formula,
                out var error
            )
        )
        {
            throw new FormatException($"cannot typeset ${tex.Trim()}$: {error.NativeMessage}");
        }

        // An SVG element with no width or height draws nothing, not even what overflows.
        double width = Math.Max(formula.Width, 0.01);
        double height = Math.Max(formula.TotalHeight, 0.01);
        return $"<svg class=\"math\" role=\"math\" aria-label=\"{WebUtility.HtmlEncode(tex.Trim())}\" viewBox=\"0 0 {Units(width, height)}\" "
            + Text.Of(
                $"style=\"width:{width:0.###}em;height:{height:0.###}em;vertical-align:{-formula.Depth:0.###}em\">"
            )
            + string.Concat(formula.Items.Select(Draw))
            + "</svg>";
    }

    private static string Draw(DisplayItem item) =>
        item switch
        {
            GlyphPathItem glyph =>
                $"<text x=\"{Units(glyph.X)}\" y=\"{Units(glyph.Y)}\" font-size=\"{Units(glyph.Scale)}\" font-family=\"KaTeX_{glyph.Font},serif\"{Paint("fill", item)}>"
                    + $"{WebUtility.HtmlEncode(char.ConvertFromUtf32((int)glyph.CodePoint))}</text>",
            LineItem line =>
                $"<path d=\"M{Units(line.X, line.Y)}h{Units(line.Width)}\" stroke-width=\"{Units(line.Thickness)}\"{Paint("stroke", item)}"
                    + $"{(line.Dashed ? " stroke-dasharray=\"15\"" : "")}/>",
            RectItem box =>
                $"<path d=\"M{Units(box.X, box.Y)}h{Units(box.Width)}v{Units(box.Height)}h{Units(-box.Width)}z\"{Paint("fill", item)}/>",
            PathItem path =>
                $"<path transform=\"translate({Units(path.X, path.Y)})\" d=\"{string.Concat(path.Commands.Select(Draw))}\""
                    + $"{(path.Fill ? Paint("fill", item) : " fill=\"none\" stroke-width=\"4\"" + Paint("stroke", item))}/>",
            _ => throw new NotSupportedException($"RaTeX gave a {item.GetType().Name}."),
        };

    private static string Draw(PathCommand command) =>
        command switch
        {
            MoveTo to => "M" + Units(to.X, to.Y),
            LineTo to => "L" + Units(to.X, to.Y),
            QuadTo to => "Q" + Units(to.X1, to.Y1, to.X, to.Y),
            CubicTo to => "C" + Units(to.X1, to.Y1, to.X2, to.Y2, to.X, to.Y),
            _ => "Z",
        };

    private static string Paint(string attribute, DisplayItem item) =>
        item.Color is { R: 0, G: 0, B: 0, A: 1 }
            ? $" {attribute}=\"currentColor\""
            : Text.Of(
                $" {attribute}=\"rgba({255 * item.Color.R:F0},{255 * item.Color.G:F0},{255 * item.Color.B:F0},{item.Color.A:0.##})\""
            );

    private static string Units(params double[] ems) =>
        string.Join(' ', ems.Select(em => Text.Of($"{UnitsPerEm * em:0.#}")));

    private static bool Probe()
    {
        try
        {
            return Ratex.TryParseAndLayout("x", null, out _, out _);
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            return false;
        }
    }
}
