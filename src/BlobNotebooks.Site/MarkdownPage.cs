using System.Net;
using System.Text.RegularExpressions;
using ColorCode;

namespace BlobNotebooks.Site;

/// <summary>A page that was written in Markdown.</summary>
internal static partial class MarkdownPage
{
    /// <summary>Writes it under its first heading, with its C# in colour.</summary>
    public static void Write(SiteFolder site, string name, string html, string kind = "manual")
    {
        string title = Heading().Match(html) is { Success: true } found
            ? found.Groups[1].Value
            : WebUtility.HtmlEncode(name);
        site.WritePage(
            name,
            title,
            $"<section class=\"{kind}\">\n{CodeBlock().Replace(html, Coloured)}</section>"
        );
    }

    private static string Coloured(Match block)
    {
        bool isCSharp = block.Groups["language"].Value is "csharp" or "cs";
        string source = WebUtility.HtmlDecode(block.Groups["source"].Value).TrimEnd('\n');
        string code = isCSharp
            ? new HtmlClassFormatter().GetHtmlString(source, Languages.CSharp)
            : block.Value;
        return $"<div class=\"code\">{code}</div>";
    }

    [GeneratedRegex("<h1[^>]*>(.*?)</h1>", RegexOptions.Singleline)]
    private static partial Regex Heading();

    [GeneratedRegex(
        "<pre><code(?: class=\"language-(?<language>\\w+)\")?>(?<source>.*?)</code></pre>",
        RegexOptions.Singleline
    )]
    private static partial Regex CodeBlock();
}
