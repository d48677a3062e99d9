using System.Net;
using System.Text.RegularExpressions;

namespace BlobNotebooks.Site;

/// <summary>
/// Finds the links of a site that lead nowhere, and anything that it would load from the network.
/// </summary>
internal static partial class LinkCheck
{
    public static bool IsRemote(string address) =>
        Uri.TryCreate(address, UriKind.Absolute, out Uri? uri) && !uri.IsFile;

    public static IEnumerable<string> BrokenIn(string folder)
    {
        var pages = Directory
            .GetFiles(folder, "*.html")
            .Order(StringComparer.Ordinal)
            .ToDictionary(page => page, File.ReadAllText);
        foreach ((string page, string html) in pages)
        {
            foreach (Match link in Link().Matches(html))
            {
                string address = WebUtility.HtmlDecode(link.Groups["address"].Value);
                bool isFollowed = link.Groups["tag"].Value == "a";
                if (Fault(page, address, isFollowed, pages) is { } fault)
                    yield return $"{Path.GetFileName(page)}: {address} {fault}";
            }
        }
    }

    // Links to other sites are not followed, since the check must work offline.
    private static string? Fault(
        string page,
        string address,
        bool isFollowed,
        Dictionary<string, string> pages
    )
    {
        if (address.StartsWith("data:", StringComparison.Ordinal))
            return null;
        if (IsRemote(address))
            return isFollowed ? null : "needs the network";
        string[] parts = Array.ConvertAll(address.Split('#', 2), Uri.UnescapeDataString);
        string folder = Path.GetDirectoryName(page)!;
        string target = parts[0] == "" ? page : Path.GetFullPath(parts[0], folder);
        string inside = folder + Path.DirectorySeparatorChar;
        if (!File.Exists(target) || !target.StartsWith(inside, StringComparison.Ordinal))
            return "leads nowhere";
        if (parts.Length == 1)
            return null;

        string heading = $" id=\"{WebUtility.HtmlEncode(parts[1])}\"";
        string html = pages.GetValueOrDefault(target, "");
        return html.Contains(heading, StringComparison.Ordinal) ? null : "leads to no heading";
    }

    [GeneratedRegex("<(?<tag>a|img|link|script)\\b[^>]*? (?:href|src)=\"(?<address>[^\"]*)\"")]
    private static partial Regex Link();
}
