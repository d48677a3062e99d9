using System.Text;
using System.Text.Json.Nodes;
using BlobNotebooks.Cli;

namespace BlobNotebooks.Site;

/// <summary>
/// A page for each notebook, from the outputs that are stored in it, and one page with a picture of
/// each.
/// </summary>
internal sealed class Gallery
{
    private static readonly (string Folder, string Heading)[] Groups =
    [
        ("guide", "Guides"),
        ("paper", "The paper"),
        ("beyond", "Beyond the paper"),
    ];

    private readonly Notebook[] notebooks;
    private readonly ReportLinks links;

    /// <summary>Adds the notebooks and their folders to the pages of the site.</summary>
    public Gallery(string folder, Dictionary<string, string> pages)
    {
        IEnumerable<string> FilesOf(string group) =>
            Directory
                .GetFiles(Path.Combine(folder, group), "*.ipynb")
                .Order(StringComparer.Ordinal);
        notebooks = [.. Groups.SelectMany(group => FilesOf(group.Folder)).Select(Notebook.Read)];
        links = new(notebooks) { OtherPages = pages };
        foreach (Notebook notebook in notebooks)
            pages[notebook.FullPath] = links.AddressOf(notebook);
        foreach ((string group, _) in Groups)
            pages[Path.Combine(folder, group)] = $"{SiteFolder.Gallery}#{group}";
    }

    public void Write(SiteFolder site, List<string> faults)
    {
        var body = new StringBuilder("<h1>The notebooks</h1>\n");
        foreach ((string group, string heading) in Groups)
        {
            body.Append("<h2 id=\"" + group + "\">" + heading + "</h2>\n<div class=\"covers\">\n");
            foreach (Notebook notebook in notebooks)
            {
                if (Path.GetFileName(notebook.Folder) == group)
                    body.Append(WritePage(site, notebook, faults));
            }

            body.Append("</div>\n");
        }

        site.WritePage(SiteFolder.Gallery, "The notebooks", body.ToString());
        faults.AddRange(links.Unresolved.Select(link => $"{link} leads nowhere"));
    }

    private static List<Output> StoredOutputs(Cli.Cell cell) =>
        [.. (cell.Json["outputs"] as JsonArray ?? []).OfType<JsonObject>().Select(ToOutput)];

    private static Output ToOutput(JsonObject stored)
    {
        if (stored["data"] is not JsonObject data)
            return new StreamOutput("stdout", Notebook.Joined(stored["text"]) ?? "");
        var forms = data.ToDictionary(form => form.Key, form => Notebook.Joined(form.Value) ?? "");

        // Pictures are stored at twice the size at which they are shown.
        string? png = forms.GetValueOrDefault("image/png");
        if (png is not null && stored["metadata"]?["image/png"]?["width"] is { } width)
        {
            forms["text/html"] =
                $"<img alt=\"A chart\" width=\"{width}\" src=\"data:image/png;base64,{png}\">";
        }

        return new ValueOutput(forms);
    }

    // Gives the notebook's entry in the gallery.
    private string WritePage(SiteFolder site, Notebook notebook, List<string> faults)
    {
        var outputs = notebook
            .Cells.Where(cell => cell.IsCode)
            .ToDictionary(cell => cell, StoredOutputs);
        var page = new NotebookPage(new(notebook, outputs, [], null), links);
        faults.AddRange(page.FaultsInProse.Select(fault => fault.Describe(notebook)));
        site.WritePage(links.FileOf(notebook), page.TitleHtml, page.Body);

        string? cover = outputs
            .OrderByDescending(shown => shown.Key.IsCover)
            .SelectMany(shown => shown.Value.OfType<ValueOutput>())
            .Select(output => output.Forms.GetValueOrDefault("image/png"))
            .FirstOrDefault(png => png is not null);
        string name = Path.ChangeExtension(links.FileOf(notebook), ".png");
        string picture = cover is null
            ? ""
            : $"<img alt=\"\" src=\"{site.WriteAsset(name, Convert.FromBase64String(cover))}\">";
        return $"<a href=\"{page.Address}\">{picture}<span>{page.TitleHtml}</span></a>\n";
    }
}
