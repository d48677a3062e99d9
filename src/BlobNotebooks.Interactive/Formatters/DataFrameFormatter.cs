using System.Globalization;
using System.Net;
using Microsoft.Data.Analysis;

namespace BlobNotebooks.Interactive;

/// <summary>Shows a short DataFrame whole, and the two ends of a long one.</summary>
/// <remarks>
/// The formatter in DataFrame's own package pages by scripts, which neither GitHub nor a printed
/// report runs.
/// </remarks>
internal static class DataFrameFormatter
{
    private const int MostRowsShownWhole = 30;
    private const int RowsAtEachEnd = 5;
    private const string TableStyle =
        "border-collapse:collapse;border-top:1.5px solid;border-bottom:1.5px solid";
    private const string CellStyle =
        "padding:.2em .7em;text-align:right;font-variant-numeric:tabular-nums";

    public static void Register() =>
        ValueFormatters.Register(
            typeof(DataFrame),
            frame => ToHtml((DataFrame)frame),
            frame => ToText((DataFrame)frame)
        );

    public static string ToHtml(DataFrame frame)
    {
        string body = string.Concat(Body(frame).Select(row => HtmlRow("td", row)));
        return $"<div class=\"tex2jax_ignore mathjax_ignore\"><table style=\"{TableStyle}\">"
            + $"<thead style=\"border-bottom:1px solid\">{HtmlRow("th", Header(frame))}</thead>"
            + $"<tbody>{body}</tbody></table><small>{Size(frame)}</small></div>";
    }

    public static string ToText(DataFrame frame)
    {
        IEnumerable<IEnumerable<string>> rows = Body(frame).Prepend(Header(frame));
        IEnumerable<string> lines = rows.Select(row => string.Join('\t', row));
        return string.Join('\n', lines.Append(Size(frame)));
    }

    private static string HtmlRow(string tag, IEnumerable<string> cells)
    {
        string Cell(string text) =>
            $"<{tag} style=\"{CellStyle}\">{WebUtility.HtmlEncode(text)}</{tag}>";
        return $"<tr>{string.Concat(cells.Select(Cell))}</tr>";
    }

    private static IEnumerable<string> Header(DataFrame frame) =>
        frame.Columns.Select(column => column.Name).Prepend("");

    private static IEnumerable<IEnumerable<string>> Body(DataFrame frame)
    {
        long count = frame.Rows.Count;
        for (long row = 0; row < count; row++)
        {
            if (row == RowsAtEachEnd && count > MostRowsShownWhole)
            {
                yield return Enumerable.Repeat("⋮", frame.Columns.Count + 1);
                row = count - RowsAtEachEnd;
            }

            yield return frame.Rows[row].Prepend(row).Select(Show);
        }
    }

    private static string Show(object? value) =>
        value switch
        {
            null => "–",
            double number => Text.Short(number, 6),
            float number => Text.Short(number, 6),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    private static string Size(DataFrame frame) =>
        $"{Count(frame.Rows.Count, "row")} × {Count(frame.Columns.Count, "column")}";

    private static string Count(long count, string noun) =>
        $"{Text.Count(count)} {noun}{(count == 1 ? "" : "s")}";
}
