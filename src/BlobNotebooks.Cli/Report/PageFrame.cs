using System.Text.RegularExpressions;

namespace BlobNotebooks.Cli;

/// <summary>
/// What all pages of a report or a site share: the HTML around them, the styles and the fonts.
/// </summary>
internal static partial class PageFrame
{
    private const string Signature = """<meta name="generator" content="BlobNotebooks">""";
    private const int LineOfSignature = 5;

    public const string AssetFolder = "blob-assets";

    public static string Version => typeof(Claim).Assembly.GetName().Version!.ToString(3);

    public static string Document(string titleHtml, string body, string footer) =>
        $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            {Signature}
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{WithoutTags(titleHtml)}</title>
            <link rel="stylesheet" href="{AssetFolder}/report.css">
            </head>
            <body>
            {body}
            <footer>{footer}</footer>
            </body>
            </html>

            """;

    /// <summary>Whether an existing file is a page that <see cref="Document"/> made.</summary>
    public static bool IsOurs(string path) =>
        SharedFile.ReadLines(path).Take(LineOfSignature).Contains(Signature);

    public static string WithoutTags(string html) => Tag().Replace(html, "");

    /// <summary>
    /// Writes the styles and the fonts, with the notices of those and of any other assets.
    /// </summary>
    public static void WriteAssets(string folder, string otherNotices = "")
    {
        string Asset(string name) => Path.Combine(folder, AssetFolder, name);
        foreach (var (face, bytes) in MathFonts.Faces)
            AtomicFile.Write(Asset($"{face}.ttf"), bytes);
        var fontRules = MathFonts.Faces.Keys.Select(face =>
            $"@font-face {{ font-family: {face}; src: url({face}.ttf); }}\n"
        );
        AtomicFile.Write(
            Asset("report.css"),
            string.Concat(fontRules) + Embedded.Text("report.css")
        );
        AtomicFile.Write(Asset("NOTICES.txt"), $"{otherNotices}\n{MathFonts.Notices}");
    }

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tag();
}
