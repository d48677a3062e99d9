using System.Net;
using System.Text.RegularExpressions;

namespace BlobNotebooks.Views;

/// <summary>
/// The room that a label takes. A figure is laid out before any browser has seen it, so the widths
/// are estimates for Helvetica, rounded up.
/// </summary>
internal static partial class TextSize
{
    /// <summary>The height of a line, over the size of its font.</summary>
    public const double LineSpacing = 1.3;

    /// <summary>The width in pixels of a label's longest line.</summary>
    public static double Width(string label, double fontSize) =>
        fontSize * label.Split("<br>").Max(line => Plain(line).Sum(WidthOf));

    /// <summary>The height in pixels of a label.</summary>
    public static double Height(string label, double fontSize) =>
        label == "" ? 0 : LineSpacing * fontSize * label.Split("<br>").Length;

    /// <summary>
    /// The label broken into lines that fit a width, between words where it can be.
    /// </summary>
    public static string Wrapped(string label, double fontSize, double width)
    {
        var lines = new List<string>();
        foreach (string paragraph in label.Split("<br>"))
        {
            string line = "";
            foreach (Match piece in Pieces().Matches(paragraph))
            {
                bool overflows = Width(line + piece.Value, fontSize) > width;
                if (overflows && piece.Value != " " && Plain(line) != "")
                {
                    int space = line.LastIndexOf(' ');
                    lines.Add(space > 0 ? line[..space] : line);
                    line = space > 0 ? line[(space + 1)..] : "";
                }

                line += piece.Value;
            }

            lines.Add(line);
        }

        return string.Join("<br>", lines);
    }

    private static string Plain(string label) => WebUtility.HtmlDecode(Tags().Replace(label, ""));

    private static double WidthOf(char letter) =>
        letter switch
        {
            'i' or 'j' or 'l' or 't' or 'f' or ' ' or '.' or ',' or ':' or ';' => 0.28,
            'r' or '(' or ')' or '-' or '/' => 0.34,
            'm' or 'w' or 'M' or 'W' or '%' or '@' or >= '\u2e80' => 1,
            >= 'a' and <= 'z' or >= '0' and <= '9' => 0.56,
            '=' or '+' or '−' => 0.6,
            _ => 0.78,
        };

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tags();

    // What a line may not be broken within: a tag, an entity or a character.
    [GeneratedRegex(@"<[^>]*>|&#?\w+;|\p{Cs}{2}|.", RegexOptions.Singleline)]
    private static partial Regex Pieces();
}
