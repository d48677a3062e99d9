using BlobNotebooks.Cli;

namespace BlobNotebooks.Site;

/// <summary>
/// Writes the manual, the gallery and the API reference, and then checks every link.
/// </summary>
/// <remarks>
/// docfx reads the XML docs. Its own pages need a web server, so all pages are laid out as the
/// report's are.
/// </remarks>
internal sealed class SiteBuilder(string checkout, string path)
{
    private readonly SiteFolder site = new(path);
    private readonly List<string> faults = [];

    // The page for each file or folder of the checkout that has one.
    private readonly Dictionary<string, string> pages = [];

    public string IndexPath => Path.Combine(site.Root, SiteFolder.Manual);

    /// <summary>Gives the broken links, and the formulas that could not be typeset.</summary>
    public IReadOnlyList<string> Build()
    {
        string[] manual =
        [
            In("README.md"),
            .. Directory.GetFiles(In("docs"), "*.md").Order(StringComparer.Ordinal),
            In("data/reference/README.md"),
        ];
        foreach (string file in manual)
            pages[file] = PageOf(file);
        var gallery = new Gallery(In("notebooks"), pages);

        foreach (string file in manual)
            WriteManualPage(file);
        gallery.Write(site, faults);
        ApiReference.Write(site, In("src/BlobNotebooks.Site"));
        return [.. faults, .. LinkCheck.BrokenIn(site.Root)];
    }

    private string In(string name) => Path.GetFullPath(name, checkout);

    private string PageOf(string file)
    {
        if (file == In("README.md"))
            return SiteFolder.Manual;
        if (Path.GetFileName(file) == "README.md")
            return $"{Path.GetFileName(Path.GetDirectoryName(file))}.html";
        return $"{Path.GetFileNameWithoutExtension(file)}.html";
    }

    private void WriteManualPage(string file)
    {
        string name = Path.GetRelativePath(checkout, file);
        var prose = new Prose(
            link => Resolve(link.Url ?? "", file),
            fault => faults.Add($"{name}: {fault}")
        );
        MarkdownPage.Write(site, pages[file], prose.ToHtml(SharedFile.ReadText(file)));
    }

    // A link to nothing stays as it is, for the check to find.
    private string Resolve(string address, string from)
    {
        if (address.StartsWith('#') || LinkCheck.IsRemote(address))
            return address;
        string[] parts = address.Split('#', 2);
        string target = Path.GetFullPath(
            Uri.UnescapeDataString(parts[0]),
            Path.GetDirectoryName(from)!
        );
        if (pages.TryGetValue(Path.TrimEndingDirectorySeparator(target), out string? page))
            return string.Join('#', [page, .. parts[1..]]);
        return File.Exists(target)
            ? site.WriteAsset(Path.GetFileName(target), SharedFile.ReadBytes(target))
            : address;
    }
}
