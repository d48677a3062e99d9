using System.Net;

namespace BlobNotebooks.Views;

/// <summary>
/// The pieces of which displays are made. They take the page's own colours, so they suit dark
/// themes too.
/// </summary>
internal static class Html
{
    private const string Styles =
        "<style>"
        + ".blob{line-height:1.45;overflow-x:auto}"
        + ".blob p{margin:.3em 0!important;text-align:left}"
        + ".blob .note{opacity:.75;font-size:.92em}"
        + ".blob .warn{border-left:3px solid #D55E00;padding-left:.6em}"
        + ".blob .formula{font-family:Georgia,serif;font-size:1.15em}"
        + "div.blob table{border-collapse:collapse;border:0;margin:.4em 0;font-size:1em;"
        + "table-layout:auto;width:auto;font-variant-numeric:tabular-nums}"
        + "div.blob table tbody tr{background:none!important}"
        + "div.blob table thead{border-bottom:1px solid}"
        + "div.blob table td,div.blob table th{border:0;padding:.2em .7em;text-align:right;"
        + "vertical-align:baseline;white-space:nowrap}"
        + "div.blob table.ruled{border-top:2px solid;border-bottom:2px solid}"
        + "div.blob table th[colspan]{text-align:center;white-space:normal}"
        + "div.blob table.words td,div.blob table.words th{text-align:left;white-space:normal}"
        + "div.blob table.facts th{font-weight:normal;opacity:.75;white-space:nowrap;"
        + "padding-left:0}"
        + ".blob .holds,.blob .fails{font-weight:bold;white-space:nowrap}"
        + ".blob .holds{color:#0072B2}"
        + ".blob .fails{color:#D55E00}"
        + "div.blob table.claims{width:100%;max-width:60em}"
        + "div.blob table.claims tr.claim{border-top:1px solid #8884}"
        + "div.blob table.claims tr.part td:first-child{padding-left:1.8em}"
        + "div.blob table.claims span{white-space:normal}"
        + "div.blob table.claims th:first-child{width:42%}"
        + "div.blob table.claims th:last-child{width:19%}"
        + "</style>";

    /// <summary>
    /// A whole display. The two other classes keep MathJax from reading dollar signs in users'
    /// names.
    /// </summary>
    public static string Display(params IEnumerable<string> parts) =>
        $"<div class=\"blob tex2jax_ignore mathjax_ignore\">{Styles}{string.Concat(parts)}</div>";

    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    /// <summary>The library's own sentences, in which exponents are raised.</summary>
    public static string Prose(string text) => Notation.Scripts(text, Escape);

    public static string Paragraph(string html, string? kind = null) =>
        kind is null ? $"<p>{html}</p>" : $"<p class=\"{kind}\">{html}</p>";

    public static string Facts(IEnumerable<(string Name, string Html)> facts)
    {
        IEnumerable<string> rows = facts.Select(fact =>
            $"<tr><th>{Escape(fact.Name)}</th><td>{fact.Html}</td></tr>"
        );
        return $"<table class=\"words facts\"><tbody>{string.Concat(rows)}</tbody></table>";
    }

    public static string Table(
        IEnumerable<string> headings,
        IEnumerable<IEnumerable<string>> rows,
        string kind = "",
        string groups = ""
    )
    {
        string head = groups + Row(headings, "th");
        string body = string.Concat(rows.Select(row => Row(row, "td")));
        return $"<table class=\"ruled {kind}\"><thead>{head}</thead><tbody>{body}</tbody></table>";
    }

    private static string Row(IEnumerable<string> cells, string tag) =>
        $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{cell}</{tag}>"))}</tr>";
}
