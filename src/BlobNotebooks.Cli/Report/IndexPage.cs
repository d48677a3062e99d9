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
            <p>{Tally.Count(
                pages.Count,
                "notebook"
            )} ran, and every value was measured in this run. {OwnChecks()}</p>
            {string.Concat(pages.Select(Section))}
            """;

    private int FailedCount => pages.Count(page => Faults(page).Any());

    private static IEnumerable<CellFault> Faults(NotebookPage page) =>
        page.Failure is null ? page.FaultsInProse : [page.Failure, .. page.FaultsInProse];

    private static string Method() =>
        new Prose(_ => null, _ => { }).ToHtml(Embedded.Text("method.md"));

    private static string Section(NotebookPage page)
    {
        IEnumerable<string> faults = Faults(page)
            .Select(fault =>
                $"<pre class=\"failure\"><a href=\"{page.Address}#cell-{fault.Cell.Number}\">Cell {fault.Cell.Number}</a>: {HtmlEncode(fault.Message)}</pre>\n"
            );
        string open = page.Claims.All(claim => claim.IsAsEstablished) ? "" : " open";
        string claims =
            page.Claims.Count == 0
                ? ""
                : $"<details{open}><summary>{new Tally(page.Claims)}</summary>{Displays.ToHtml(page.Claims)}</details>\n";
        return $"<h3><a href=\"{page.Address}\">{page.TitleHtml}</a></h3>\n{string.Concat(faults)}{claims}";
    }

    private string Trouble()
    {
        string failed = $"<p class=\"failure\">{Tally.Count(FailedCount, "notebook")} failed.</p>";
        string unfinished =
            $"<p class=\"failure\">This report is unfinished: {Tally.Count(planned - pages.Count, "notebook")} still to run.</p>";
        return (FailedCount > 0 ? failed : "") + (pages.Count < planned ? unfinished : "");
    }

    private string Answer()
    {
        // Claims that were never reached could change the answer.
        bool isWhole = FailedCount == 0 && pages.Count == planned;
        IEnumerable<string> counts = Enum.GetValues<PaperVerdict>()
            .Select(verdict =>
                $"<li><b>{Text.Count(tally.With(verdict))}</b>{Claim.Words(verdict)}</li>"
            );
        int loose = tally.Papers.Count(claim =>
            claim is { Verdict: PaperVerdict.Reproduced, IsLooselyWorded: true }
        );
        string looseNote =
            loose == 0
                ? ""
                : $" Of the {Text.Count(tally.With(PaperVerdict.Reproduced))} reproduced, {Text.Count(loose)} {(loose == 1 ? "holds" : "hold")} as meant but not word for word.";
        return $"""
            <div class="answer">
            <p><b>{(isWhole ? tally.Answer : "This run gives no verdict on the paper.")}</b>
            We tested {Text.Count(tally.Papers.Count)} of its claims.{looseNote}</p>
            <ul>{string.Concat(counts)}</ul>
            </div>
            """;
    }

    // Every claim of the paper that is not plainly reproduced, the gravest first.
    private string Findings()
    {
        string[] groups =
        [
            .. tally
                .Papers.Where(claim =>
                    claim.Verdict != PaperVerdict.Reproduced || claim.IsLooselyWorded
                )
                .OrderByDescending(claim => claim.Verdict)
                .GroupBy(claim => claim.VerdictWords)
                .Select(same =>
                    $"<h3>{char.ToUpperInvariant(same.Key[0])}{same.Key[1..]}</h3>\n<ul class=\"findings\">\n{string.Concat(same.Select(Finding))}</ul>\n"
                ),
        ];
        return groups.Length == 0
            ? ""
            : $"<h2>What we found</h2>\n<p>Each item gives the paper's claim in italics, in our words, and then what we measured.</p>\n{string.Concat(groups)}";
    }

    private string Finding(Claim claim)
    {
        NotebookPage page = pages.First(page => page.Claims.Contains(claim));
        string found = claim.IsAsEstablished
            ? claim.FailureEvidence!
            : "In this run a check did not come out as established.";
        return $"<li><a href=\"{page.Address}\">{HtmlEncode(claim.Source)}</a>: <i>{HtmlEncode(claim.Statement)}</i> {HtmlEncode(found)}</li>\n";
    }

    private string OwnChecks()
    {
        string whose =
            tally.Papers.Count > 0 && tally.Own.Any(claim => !claim.Holds)
                ? " Those are expectations of ours, which the paper never stated."
                : "";
        return tally.Own.Count == 0
            ? ""
            : $"There {(tally.Own.Count == 1 ? "is" : "are")} {(tally.Papers.Count > 0 ? "also " : "")}{tally.OfOwn}.{whose}";
    }
}
