using static BlobNotebooks.Views.Html;

namespace BlobNotebooks.Views;

/// <summary>
/// A notebook's claims as tables: the paper's, each with its checks, and then the notebook's own.
/// </summary>
internal static class ClaimsDisplay
{
    public static string Of(IEnumerable<Claim> claims)
    {
        Claim[] papers = [.. claims.Where(claim => claim.Source is not null)];
        Claim[] own = [.. claims.Where(claim => claim.Source is null)];
        string html = "";
        if (papers.Length > 0)
            html += Table("the paper's claims", papers.Select(PaperRows));
        if (own.Length > 0)
            html += Table("our own checks", own.Select(claim => CheckRow(claim, isPart: false)));
        return html;
    }

    private static string Table(string whose, IEnumerable<string> rows) =>
        "<table class=\"ruled words claims\">"
        + $"<thead><tr><th>{whose}</th>"
        + "<th>measured</th><th>criterion</th><th>verdict</th></tr></thead>"
        + $"<tbody>{string.Concat(rows)}</tbody></table>";

    private static string PaperRows(Claim claim)
    {
        string style = claim.Holds ? "holds" : "fails";
        return $"<tr class=\"claim\"><td colspan=\"3\"><b>{Escape(claim.Statement)}</b> "
            + $"<span class=\"note\">({Escape(claim.Source!)})</span></td>"
            + $"<td><span class=\"{style}\">{claim.VerdictWords}</span></td></tr>"
            + string.Concat(claim.Checks.Select(check => CheckRow(check, isPart: true)));
    }

    private static string CheckRow(Claim check, bool isPart)
    {
        string evidence = check.FailureEvidence is { } text ? Paragraph(Escape(text), "note") : "";
        string outcome = (isPart, check.Holds) switch
        {
            (true, true) => "✓ met",
            (true, false) => "✗ not met",
            (false, true) => "<span class=\"holds\">✓ holds</span>",
            (false, false) => "<span class=\"fails\">✗ does not hold</span>",
        };
        string surprise = check.IsAsEstablished
            ? ""
            : Paragraph("not the established verdict", "warn");
        string kind = isPart ? "part" : "claim";
        string measured = Notation.Number(check.Measured, check.Digits);
        return $"<tr class=\"{kind}\"><td>{Escape(check.Statement)}{evidence}</td>"
            + $"<td><b>{measured}</b>{Paragraph(Escape(check.Quantity), "note")}</td>"
            + $"<td style=\"white-space:nowrap\">{Escape(check.Criterion)}</td>"
            + $"<td>{outcome}{surprise}</td></tr>";
    }
}
