using System.Runtime.InteropServices;
using BlobNotebooks.Views;

namespace BlobNotebooks.Cli;

/// <summary>
/// Writes the report as the notebooks finish, so that an interrupted run leaves a true index.
/// </summary>
internal sealed class ReportWriter
{
    private readonly string folder;
    private readonly int planned;
    private readonly ReportLinks links;
    private readonly List<NotebookPage> pages = [];

    public ReportWriter(string folder, IReadOnlyList<Notebook> notebooks)
    {
        this.folder = Path.GetFullPath(folder);
        planned = notebooks.Count;
        links = new(notebooks);
        if (File.Exists(this.folder))
            throw new IOException($"The report needs a folder, but \"{folder}\" is a file.");
        var pagePaths = notebooks.Select(notebook =>
            Path.Combine(this.folder, links.FileOf(notebook))
        );
        foreach (string path in pagePaths.Append(IndexPath))
        {
            if (File.Exists(path) && !PageFrame.IsOurs(path))
            {
                throw new IOException(
                    $"{path} is not part of an earlier report, and would be overwritten. "
                        + "Choose another folder with --out."
                );
            }
        }

        PageFrame.WriteAssets(this.folder, PlotlyScript.Notices);
        AtomicFile.Write(
            Path.Combine(this.folder, PageFrame.AssetFolder, "plotly.min.js"),
            PlotlyScript.Library
        );
        WriteIndex();
    }

    public string IndexPath => Path.Combine(folder, "index.html");

    /// <summary>Writes a notebook's page, and returns what could not be typeset on it.</summary>
    public IReadOnlyList<CellFault> Add(NotebookRun run)
    {
        var page = new NotebookPage(run, links);
        pages.Add(page);
        string body = $"""
            <script src="blob-assets/plotly.min.js"></script>
            <nav><a href="index.html">All notebooks and claims</a></nav>
            {page.Body}
            """;
        string path = Path.Combine(folder, links.FileOf(run.Notebook));
        AtomicFile.Write(path, Document(page.TitleHtml, body));
        WriteIndex();
        return page.FaultsInProse;
    }

    private static string Document(string titleHtml, string body) =>
        PageFrame.Document(
            titleHtml,
            body,
            $"BlobNotebooks {PageFrame.Version} on {RuntimeInformation.FrameworkDescription}, "
                + RuntimeInformation.RuntimeIdentifier
        );

    private void WriteIndex() =>
        AtomicFile.Write(IndexPath, Document(IndexPage.Title, new IndexPage(pages, planned).Body));
}
