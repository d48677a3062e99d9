using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using ColorCode;

namespace BlobNotebooks.Cli;

/// <summary>The page of one notebook: its prose, its code, and what the code showed.</summary>
internal sealed partial class NotebookPage
{
    private readonly List<CellFault> faultsInProse = [];

    public NotebookPage(NotebookRun run, ReportLinks links)
    {
        Claims = run.Claims;
        Failure = run.Failure;
        Address = links.AddressOf(run.Notebook);
        Cover = run
            .Outputs.Where(shown => shown.Key.IsCover)
            .SelectMany(shown => shown.Value.OfType<ValueOutput>())
            .FirstOrDefault(output => output.Figure is not null)
            ?.Figure;

        var body = new StringBuilder();
        string? heading = null;
        foreach (
            var cell in run.Notebook.Cells.Where(cell => !string.IsNullOrWhiteSpace(cell.Source))
        )
        {
            var prose = new Prose(
                link => links.Resolve(link, run.Notebook, cell),
                message => faultsInProse.Add(new(cell, message))
            );
            string html =
                cell.IsProse ? prose.ToHtml(cell.Source)
                : cell.IsCode ? CodeCell(cell, run, prose)
                : Preformatted(cell.Source, "text");
            if (cell.IsProse && Heading().Match(html) is { Success: true } found)
                heading ??= found.Groups[1].Value;
            body.Append(Text.Of($"<section id=\"cell-{cell.Number}\">\n{html}</section>\n"));
        }

        TitleHtml = heading
            ?? WebUtility.HtmlEncode(Path.GetFileNameWithoutExtension(run.Notebook.FullPath));
        Body = heading is null ? $"<h1>{TitleHtml}</h1>\n{body}" : body.ToString();
    }

    public string Address { get; }

    /// <summary>The first top-level heading, or else the name of the file.</summary>
    public string TitleHtml { get; }

    /// <summary>
    /// The chart that stands for the notebook, as JSON; null if no cell is tagged for that.
    /// </summary>
    public string? Cover { get; }

    public string Body { get; }

    public IReadOnlyList<Claim> Claims { get; }

    public CellFault? Failure { get; }

    public IReadOnlyList<CellFault> FaultsInProse => faultsInProse;

    private static string CodeCell(Cell cell, NotebookRun run, Prose prose)
    {
        string code = new HtmlClassFormatter().GetHtmlString(
            cell.Source.Trim('\n'),
            Languages.CSharp
        );
        if (!run.Outputs.TryGetValue(cell, out var outputs))
            return $"<div class=\"code not-run\">{code}</div>\n";

        // The table of claims says all that its long cells do.
        bool isFolded = run.Failure?.Cell != cell && MakesClaims().IsMatch(cell.Source);
        string source = $"<div class=\"code\">{code}</div>";
        return (
                isFolded
                    ? $"<details><summary>The code of the checks</summary>{source}</details>\n"
                    : $"{source}\n"
            )
            + string.Concat(outputs.Select(output => Show(output, prose)))
            + (
                run.Failure?.Cell == cell
                    ? Preformatted(
                        $"{run.Failure.Message}\n\nThe cells below did not run.",
                        "failure"
                    )
                    : ""
            );
    }

    private static string Show(Output output, Prose prose) =>
        output switch
        {
            StreamOutput stream => Preformatted(stream.Text, "text"),
            ValueOutput { Figure: not null } chart
                when chart.Forms.TryGetValue("text/html", out string? html) =>
                $"<figure>{html}</figure>\n",
            ValueOutput { Forms: var forms } => (
                forms.GetValueOrDefault("text/html") ?? forms.GetValueOrDefault("image/svg+xml")
            )
                is { } markup
                ? Framed(markup)
            : forms.TryGetValue("image/png", out string? png)
                ? Framed(
                    $"<img alt=\"\" src=\"data:image/png;base64,{WebUtility.HtmlEncode(png)}\">"
                )
            : (forms.GetValueOrDefault("text/markdown") ?? forms.GetValueOrDefault("text/latex"))
                is { } text
                ? Framed(prose.ToHtml(text))
            : Preformatted(
                forms.GetValueOrDefault("text/plain") ?? forms.Values.FirstOrDefault() ?? "",
                "text"
            ),
            _ => throw new ArgumentOutOfRangeException(nameof(output)),
        };

    private static string Framed(string html) => $"<div class=\"output\"><div>{html}</div></div>\n";

    private static string Preformatted(string text, string style) =>
        $"<pre class=\"{style}\">{WebUtility.HtmlEncode(text)}</pre>\n";

    [GeneratedRegex(@"\b(Claims\.Check|Claim\.(InPaper|Near|Below|Above))\(")]
    private static partial Regex MakesClaims();

    [GeneratedRegex("<h1[^>]*>(.*?)</h1>", RegexOptions.Singleline)]
    private static partial Regex Heading();
}
