using BlobNotebooks.Views;
using static System.Net.WebUtility;

namespace BlobNotebooks.Cli;

/// <summary>
/// The front page: what the method is, whether the paper reproduces, what we found, and then every
/// claim.
/// </summary>
internal sealed class IndexPage(IReadOnlyList<NotebookPage> pages, int planned)
{
    public const string Title = "A blob method for the aggregation equation";

    private readonly Tally tally = new(pages.SelectMany(page => page.Claims));

    public string Body =>
        $"""
            <h1>{Title}</h1>
            <p class="subtitle">The method of Katy Craig and Andrea Bertozzi, put to the test</p>
            {Trouble()}
            {(tally.Papers.Count > 0 ? Method() + Answer() : "")}
            {Covers.Of(pages)}
            {Findings()}
            <h2>Every notebook and measurement</h2>
            <p>{NotebookCount} ran, and every value was measured in this run. {OwnChecks()}</p>
            {string.Concat(pages.Select(Section))}
            """;

    private string NotebookCount => Tally.Count(pages.Count, "notebook");

    private int FailedCount => pages.Count(page => Faults(page).Any());

    private static IEnumerable<CellFault> Faults(NotebookPage page) =>
        page.Failure is null ? page.FaultsInProse : [page.Failure, .. page.FaultsInProse];

    private static string Method() =>
        new Prose(_ => null, _ => { }).ToHtml(Embedded.Text("method.md"));

    private static string Section(NotebookPage page)
    {
        string html = $"<h3><a href=\"{page.Address}\">{page.TitleHtml}</a></h3>\n";
        foreach (CellFault fault in Faults(page))
        {
            int cell = fault.Cell.Number;
            string link = $"<a href=\"{page.Address}#cell-{cell}\">Cell {cell}</a>";
            html += $"<pre class=\"failure\">{link}: {HtmlEncode(fault.Message)}</pre>\n";
        }

        if (page.Claims.Count == 0)
            return html;
        string open = page.Claims.All(claim => claim.IsAsEstablished) ? "" : " open";
        string summary = $"<summary>{new Tally(page.Claims)}</summary>";
        return $"{html}<details{open}>{summary}{Displays.ToHtml(page.Claims)}</details>\n";
    }

    private string Trouble()
    {
        string html = "";
        if (FailedCount > 0)
            html += $"<p class=\"failure\">{Tally.Count(FailedCount, "notebook")} failed.</p>";
        if (pages.Count < planned)
        {
            string left = Tally.Count(planned - pages.Count, "notebook");
            html += $"<p class=\"failure\">This report is unfinished: {left} still to run.</p>";
        }

        return html;
    }

    private string Answer()
    {
        // Claims that were never reached could change the answer.
        bool isWhole = FailedCount == 0 && pages.Count == planned;
        IEnumerable<string> counts = Enum.GetValues<PaperVerdict>()
            .Select(verdict =>
                $"<li><b>{Text.Count(tally.With(verdict))}</b>{Claim.Words(verdict)}</li>"
            );
        return $"""
            <div class="answer">
            <p><b>{(isWhole ? tally.Answer : "This run gives no verdict on the paper.")}</b>
            We tested {Text.Count(tally.Papers.Count)} of its claims.{NoteOnLooseWording()}</p>
            <ul>{string.Concat(counts)}</ul>
            </div>
            """;
    }

    private string NoteOnLooseWording()
    {
        int loose = tally.Papers.Count(claim =>
            claim is { Verdict: PaperVerdict.Reproduced, IsLooselyWorded: true }
        );
        if (loose == 0)
            return "";
        string verb = loose == 1 ? "holds" : "hold";
        return $" Of the {Text.Count(tally.With(PaperVerdict.Reproduced))} reproduced, "
            + $"{Text.Count(loose)} {verb} as meant but not word for word.";
    }

    // Every claim of the paper that is not plainly reproduced, the gravest first.
    private string Findings()
    {
        static bool IsFinding(Claim claim) =>
            claim.Verdict != PaperVerdict.Reproduced || claim.IsLooselyWorded;
        Claim[] findings =
        [
            .. tally.Papers.Where(IsFinding).OrderByDescending(claim => claim.Verdict),
        ];
        if (findings.Length == 0)
            return "";

        string html =
            "<h2>What we found</h2>\n<p>Each item gives the paper's claim in italics, "
            + "in our words, and then what we measured.</p>\n";
        foreach (IGrouping<string, Claim> same in findings.GroupBy(claim => claim.VerdictWords))
        {
            html += $"<h3>{char.ToUpperInvariant(same.Key[0])}{same.Key[1..]}</h3>\n";
            html += $"<ul class=\"findings\">\n{string.Concat(same.Select(Finding))}</ul>\n";
        }

        return html;
    }

    private string Finding(Claim claim)
    {
        NotebookPage page = pages.First(page => page.Claims.Contains(claim));
        string found = claim.IsAsEstablished
            ? claim.FailureEvidence!
            : "In this run a check did not come out as established.";
        string link = $"<a href=\"{page.Address}\">{HtmlEncode(claim.Source)}</a>";
        return $"<li>{link}: <i>{HtmlEncode(claim.Statement)}</i> {HtmlEncode(found)}</li>\n";
    }

    private string OwnChecks()
    {
        if (tally.Own.Count == 0)
            return "";
        bool hasPaper = tally.Papers.Count > 0;
        string verb = tally.Own.Count == 1 ? "is" : "are";
        string text = $"There {verb} {(hasPaper ? "also " : "")}{tally.OfOwn}.";
        if (hasPaper && tally.Own.Any(claim => !claim.Holds))
            text += " Those are expectations of ours, which the paper never stated.";
        return text;
    }
}
