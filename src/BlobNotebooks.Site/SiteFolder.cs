using BlobNotebooks.Cli;

namespace BlobNotebooks.Site;

/// <summary>
/// The folder of the site. All pages lie side by side in it, so that it opens from a disk with no
/// server.
/// </summary>
internal sealed class SiteFolder
{
    public const string Manual = "index.html";
    public const string Gallery = "gallery.html";
    public const string Api = "api.html";

    private const string Menu =
        $"<link rel=\"stylesheet\" href=\"{PageFrame.AssetFolder}/site.css\">\n"
        + $"<nav><a href=\"{Manual}\">BlobNotebooks</a>"
        + $"<a href=\"{Manual}#manual\">Manual</a>"
        + $"<a href=\"{Gallery}\">Notebooks</a>"
        + $"<a href=\"{Api}\">API reference</a></nav>";

    public SiteFolder(string path)
    {
        Root = Path.GetFullPath(path);
        string[] pages = Directory.Exists(Root) ? Directory.GetFiles(Root, "*.html") : [];
        if (pages.FirstOrDefault(page => !PageFrame.IsOurs(page)) is { } foreign)
        {
            throw new IOException(
                $"{foreign} is not part of an earlier site. Choose another folder."
            );
        }

        if (pages.Length > 0 && !File.Exists(Asset("site.css")))
        {
            throw new IOException(
                $"{Root} holds a report, which the site would replace. Choose another folder."
            );
        }

        // A page that is left from an earlier site would hide a broken link.
        foreach (string page in pages)
            WriteErrors.WhenReleased(() => File.Delete(page));
        PageFrame.WriteAssets(Root);
        using Stream styles = typeof(SiteFolder).Assembly.GetManifestResourceStream("site.css")!;
        AtomicFile.Write(Asset("site.css"), styles.CopyTo);
    }

    public string Root { get; }

    public void WritePage(string name, string titleHtml, string body) =>
        AtomicFile.Write(
            Path.Combine(Root, name),
            PageFrame.Document(titleHtml, $"{Menu}\n{body}", $"BlobNotebooks {PageFrame.Version}")
        );

    /// <summary>Stores a picture or another file, and gives its address.</summary>
    public string WriteAsset(string name, byte[] bytes)
    {
        AtomicFile.Write(Asset(name), bytes);
        return $"{PageFrame.AssetFolder}/{Uri.EscapeDataString(name)}";
    }

    private string Asset(string name) => Path.Combine(Root, PageFrame.AssetFolder, name);
}
