using static System.Net.WebUtility;

namespace BlobNotebooks.Cli;

/// <summary>The front page: each claim beside what was measured, notebook by notebook.</summary>
internal static class IndexPage
{
    public const string Title = "A blob method for the aggregation equation";

    public static string Body(IReadOnlyList<NotebookPage> pages, int planned)
    {
        Claim[] claims = [.. pages.SelectMany(page => page.Claims)];
        int failed = pages.Count(page => Faults(page).Any());
        return $"""
            <h1>{Title}</h1>
            <p class="subtitle">The method of Katy Craig and Andrea Bertozzi, put to the test</p>
            <p class="abstract">{Count(pages.Count, "notebook")} ran{(claims.Length > 0 ? $", with {Tally(claims)}" : "")}.
            Every value below was measured in this run. Each heading leads to the experiment, with its code and figures.</p>
            {(failed > 0 ? $"<p class=\"failure\">{Count(failed, "notebook")} failed.</p>" : "")}
            {(pages.Count < planned ? $"<p class=\"failure\">This report is unfinished: {Count(planned - pages.Count, "notebook")} still to run.</p>" : "")}
            {string.Concat(pages.Select(Section))}
            """;
    }

    /// <summary>Such as "5 claims: 4 upheld, 1 not".</summary>
    public static string Tally(IReadOnlyList<Claim> claims)
    {
        int upheld = claims.Count(claim => claim.Holds);
        return $"{Count(claims.Count, "claim")}: {upheld} upheld{(upheld < claims.Count ? $", {claims.Count - upheld} not" : "")}";
    }

    private static IEnumerable<CellFault> Faults(NotebookPage page) => page.Failure is null ? page.FaultsInProse : [page.Failure, .. page.FaultsInProse];

    private static string Section(NotebookPage page) =>
        $"<h2><a href=\"{page.Address}\">{page.TitleHtml}</a></h2>\n"
        + string.Concat(Faults(page).Select(fault =>
            $"<pre class=\"failure\"><a href=\"{page.Address}#cell-{fault.Cell.Number}\">Cell {fault.Cell.Number}</a>: {HtmlEncode(fault.Message)}</pre>\n"))
        + (page.Claims.Count == 0 ? "" : $"""
            <table class="claims">
            <thead><tr><th>Claim</th><th>Measured</th><th>Criterion</th><th>Verdict</th></tr></thead>
            <tbody>{string.Concat(page.Claims.Select(Row))}</tbody>
            </table>

            """);

    private static string Row(Claim claim) => $"""
        <tr><td>{HtmlEncode(claim.Statement)}{Note(claim.Holds ? null : claim.FailureEvidence)}</td>
        <td>{Text.Short(claim.Measured, claim.Digits)}{Note(claim.Quantity)}</td><td>{HtmlEncode(claim.Criterion)}</td>
        <td class="{(claim.Holds ? "holds" : "fails")}">{(claim.Holds ? "holds" : "does not hold")}{Note(claim.IsAsEstablished ? null : "not the established verdict")}</td></tr>

        """;

    private static string Note(string? text) => text is null ? "" : $"<small>{HtmlEncode(text)}</small>";

    private static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
}
