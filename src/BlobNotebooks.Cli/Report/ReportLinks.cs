using System.Text.Json.Nodes;
using Markdig.Syntax.Inlines;

namespace BlobNotebooks.Cli;

/// <summary>
/// Names the pages of a report, and makes the links and pictures in the prose work from there.
/// </summary>
internal sealed class ReportLinks
{
    private readonly Dictionary<string, string> pages = [];

    public ReportLinks(IEnumerable<Notebook> notebooks)
    {
        var taken = new HashSet<string>(["index"], StringComparer.OrdinalIgnoreCase);
        foreach (var notebook in notebooks)
        {
            string stem = Path.GetFileNameWithoutExtension(notebook.FullPath);
            string name = stem;
            for (int copy = 2; !taken.Add(name); copy++)
                name = $"{stem}-{copy}";
            pages[notebook.FullPath] = name + ".html";
        }
    }

    /// <summary>
    /// The addresses of other files that have pages, such as the manual's in a site.
    /// </summary>
    public IReadOnlyDictionary<string, string> OtherPages { get; init; } =
        new Dictionary<string, string>();

    /// <summary>The links to local files that have no page.</summary>
    public List<string> Unresolved { get; } = [];

    public string FileOf(Notebook notebook) => pages[notebook.FullPath];

    public string AddressOf(Notebook notebook) => Uri.EscapeDataString(FileOf(notebook));

    /// <summary>
    /// Pictures are embedded, and notebooks become their pages. Other local files are not in the
    /// report: null.
    /// </summary>
    public string? Resolve(LinkInline link, Notebook notebook, Cell cell)
    {
        string address = link.Url ?? "";
        if (address.Split("attachment:", 2) is ["", var name])
            return Attachment(cell, Uri.UnescapeDataString(name));
        bool isRemote = Uri.TryCreate(address, UriKind.Absolute, out var uri) && !uri.IsFile;
        if (isRemote || address.StartsWith('#'))
            return address;

        string[] parts = address.Split('#', 2);
        string path = Path.GetFullPath(
            Uri.UnescapeDataString(parts[0]).Replace('\0', ' '),
            notebook.Folder
        );
        if (link.IsImage && File.Exists(path))
        {
            string content = Convert.ToBase64String(SharedFile.ReadBytes(path));
            return $"data:image/{ImageType(path)};base64,{content}";
        }

        string? target = pages.TryGetValue(path, out string? page)
            ? Uri.EscapeDataString(page)
            : OtherPages.GetValueOrDefault(path);
        if (target is not null)
            return string.Join('#', [target, .. parts[1..]]);
        Unresolved.Add($"{notebook.Name}: {address}");
        return null;
    }

    private static string? Attachment(Cell cell, string name)
    {
        var attachments = cell.Json["attachments"] as JsonObject;
        if (attachments?[name] is not JsonObject { Count: > 0 } forms)
            return null;
        (string mimeType, JsonNode? content) = forms.First();
        return $"data:{mimeType};base64,{Notebook.Joined(content)}";
    }

    private static string ImageType(string path) =>
        Path.GetExtension(path).TrimStart('.').ToLowerInvariant() switch
        {
            "svg" => "svg+xml",
            "jpg" => "jpeg",
            var other => other,
        };
}
