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
        foreach (Cell cell in run.Notebook.Cells)
        {
            if (string.IsNullOrWhiteSpace(cell.Source))
                continue;
            var prose = new Prose(
                link => links.Resolve(link, run.Notebook, cell),
                message => faultsInProse.Add(new(cell, message))
            );
            string html = cell switch
            {
                { IsProse: true } => prose.ToHtml(cell.Source),
                { IsCode: true } => CodeCell(cell, run, prose),
                _ => Preformatted(cell.Source, "text"),
            };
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
        CellFault? failure = run.Failure?.Cell == cell ? run.Failure : null;
        bool isFolded = failure is null && MakesClaims().IsMatch(cell.Source);
        string html = $"<div class=\"code\">{code}</div>";
        if (isFolded)
            html = $"<details><summary>The code of the checks</summary>{html}</details>";

        html += "\n" + string.Concat(outputs.Select(output => Show(output, prose)));
        if (failure is not null)
            html += Preformatted($"{failure.Message}\n\nThe cells below did not run.", "failure");
        return html;
    }

    private static string Show(Output output, Prose prose) =>
        output switch
        {
            StreamOutput stream => Preformatted(stream.Text, "text"),
            ValueOutput value => ShowRichestForm(value, prose),
            _ => throw new ArgumentOutOfRangeException(nameof(output)),
        };

    private static string ShowRichestForm(ValueOutput value, Prose prose)
    {
        string? Form(string mimeType) => value.Forms.GetValueOrDefault(mimeType);

        if (value.Figure is not null && Form("text/html") is { } chart)
            return $"<figure>{chart}</figure>\n";
        if ((Form("text/html") ?? Form("image/svg+xml")) is { } markup)
            return Framed(markup);
        if (Form("image/png") is { } png)
        {
            string address = $"data:image/png;base64,{WebUtility.HtmlEncode(png)}";
            return Framed($"<img alt=\"\" src=\"{address}\">");
        }

        if ((Form("text/markdown") ?? Form("text/latex")) is { } markdown)
            return Framed(prose.ToHtml(markdown));
        string text = Form("text/plain") ?? value.Forms.Values.FirstOrDefault() ?? "";
        return Preformatted(text, "text");
    }

    private static string Framed(string html) => $"<div class=\"output\"><div>{html}</div></div>\n";

    private static string Preformatted(string text, string style) =>
        $"<pre class=\"{style}\">{WebUtility.HtmlEncode(text)}</pre>\n";

    [GeneratedRegex(@"\b(Claims\.Check|Claim\.(InPaper|Near|Below|Above))\(")]
    private static partial Regex MakesClaims();

    [GeneratedRegex("<h1[^>]*>(.*?)</h1>", RegexOptions.Singleline)]
    private static partial Regex Heading();
}
