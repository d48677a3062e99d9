using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using Markdig;
using Markdig.Extensions.EmphasisExtras;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace BlobNotebooks.Cli;

/// <summary>Turns Jupyter's Markdown into HTML with typeset mathematics.</summary>
/// <param name="resolve">
/// The address in the report for a link or picture; null leaves only its text.
/// </param>
/// <param name="complain">Told of each formula or text that cannot be typeset.</param>
internal sealed partial class Prose(Func<LinkInline, string?> resolve, Action<string> complain)
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder()
        .UsePipeTables()
        .UseAutoLinks()
        .UseTaskLists()
        .UseEmphasisExtras(EmphasisExtraOptions.Strikethrough)
        .UseAutoIdentifiers(Markdig.Extensions.AutoIdentifiers.AutoIdentifierOptions.GitHub)
        .Build();

    public string ToHtml(string markdown)
    {
        try
        {
            // U+E000, which is no letter, marks the formulas that are set aside.
            return Render(markdown.Replace('\uE000', '\uFFFD'));
        }
        catch (ArgumentException error) when (error.Source == nameof(Markdig))
        {
            complain("its Markdown is nested too deeply, or has too large a table.");
            return $"<pre class=\"failure\">{WebUtility.HtmlEncode(markdown)}</pre>\n";
        }
    }

    private string Render(string markdown)
    {
        // As in Jupyter, formulas are set aside first. Markdig's own rules miss "$n$th" and most
        // displays of several lines.
        List<Match> formulas = [];
        var document = Markdown.Parse(CodeOrMath().Replace(markdown, SetAside), Pipeline);

        foreach (var link in document.Descendants<LinkInline>().ToList())
        {
            link.Url = resolve(link);
            if (link.Url is null)
                link.ReplaceBy(new ContainerInline());
        }

        return VerbatimOrPlaceholder().Replace(document.ToHtml(Pipeline), PutBack);

        string SetAside(Match found)
        {
            if (found.Groups["verbatim"].Success)
                return found.Value;
            formulas.Add(found);
            return Text.Of($"\uE000{formulas.Count - 1}\uE001");
        }

        // Inside a tag or a block of code, what looked like a formula goes back as it was.
        string PutBack(Match found)
        {
            if (found.Groups["verbatim"].Success)
                return Placeholder().Replace(found.Value, AsWritten);
            return Typeset(Formula(found), found.Groups["punctuation"].Value);
        }

        string AsWritten(Match placeholder) => WebUtility.HtmlEncode(Formula(placeholder).Value);

        Match Formula(Match placeholder) =>
            formulas[int.Parse(placeholder.Groups["index"].Value, CultureInfo.InvariantCulture)];
    }

    private string Typeset(Match formula, string punctuation)
    {
        try
        {
            bool isDisplay = formula.Groups["display"].Success;
            string kind = isDisplay ? "display" : "inline";
            string svg = MathSvg.Typeset(formula.Groups[kind].Value, isDisplay);

            // Without the span, a line could break between a formula and its comma.
            return $"<span class=\"{kind}\">{svg}{punctuation}</span>";
        }
        catch (FormatException error)
        {
            complain(error.Message);
            string source = WebUtility.HtmlEncode(formula.Value);
            return $"<code class=\"failure\">{source}</code>{punctuation}";
        }
    }

    [GeneratedRegex(
        """
            (?<verbatim> ^[ ]*(?<fence>```+|~~~+).*?^[ ]*\k<fence>
              | (?<ticks>`+)((?!\n\n).)+?\k<ticks>
              | \\[\\$`] )
            | \$\$(?<display>.+?)\$\$
            | (?<display> \\begin\{(?<environment>[a-z]+\*?)\}.*?\\end\{\k<environment>\} )
            | \$(?<inline> (\\.|(?!\n\n)[^$\\`])+ )\$
            """,
        RegexOptions.IgnorePatternWhitespace
            | RegexOptions.Singleline
            | RegexOptions.Multiline
            | RegexOptions.ExplicitCapture
    )]
    private static partial Regex CodeOrMath();

    [GeneratedRegex(
        "(?<verbatim><code.*?</code>|<[^>]*>)|\uE000(?<index>[0-9]+)\uE001(?<punctuation>[.,;:)]*)",
        RegexOptions.Singleline
    )]
    private static partial Regex VerbatimOrPlaceholder();

    [GeneratedRegex("\uE000(?<index>[0-9]+)\uE001")]
    private static partial Regex Placeholder();
}
