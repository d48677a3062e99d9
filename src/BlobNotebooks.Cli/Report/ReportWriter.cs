using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using BlobNotebooks.Views;

namespace BlobNotebooks.Cli;

/// <summary>Writes the report as the notebooks finish, so that an interrupted run leaves a true index.</summary>
internal sealed partial class ReportWriter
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
        foreach (string path in notebooks.Select(notebook => Path.Combine(this.folder, links.FileOf(notebook))).Append(IndexPath))
        {
            if (File.Exists(path) && !File.ReadLines(path).Take(5).Contains(Signature))
                throw new IOException($"{path} is not part of an earlier report, and would be overwritten. Choose another folder with --out.");
        }

        WriteAssets();
        WriteIndex();
    }

    public string IndexPath => Path.Combine(folder, "index.html");

    private static string Signature => """<meta name="generator" content="BlobNotebooks">""";

    /// <summary>Writes a notebook's page, and returns what could not be typeset on it.</summary>
    public IReadOnlyList<CellFault> Add(NotebookRun run)
    {
        var page = new NotebookPage(run, links);
        pages.Add(page);
        AtomicFile.Write(Path.Combine(folder, links.FileOf(run.Notebook)), Document(page.TitleHtml, $"""
            <script src="blob-assets/plotly.min.js"></script>
            <nav><a href="index.html">All notebooks and claims</a></nav>
            {page.Body}
            """));
        WriteIndex();
        return page.FaultsInProse;
    }

    private static string Document(string titleHtml, string body) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        {Signature}
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{Tag().Replace(titleHtml, "")}</title>
        <link rel="stylesheet" href="blob-assets/report.css">
        </head>
        <body>
        {body}
        <footer>BlobNotebooks {typeof(Claim).Assembly.GetName().Version?.ToString(3)} on {RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}</footer>
        </body>
        </html>

        """;

    private void WriteIndex() => AtomicFile.Write(IndexPath, Document(IndexPage.Title, IndexPage.Body(pages, planned)));

    private void WriteAssets()
    {
        foreach (var (face, bytes) in MathFonts.Faces)
            AtomicFile.Write(Asset($"{face}.ttf"), bytes);
        var fontRules = MathFonts.Faces.Keys.Select(face => $"@font-face {{ font-family: {face}; src: url({face}.ttf); }}\n");
        AtomicFile.Write(Asset("report.css"), string.Concat(fontRules) + Embedded.Text("report.css"));
        AtomicFile.Write(Asset("plotly.min.js"), PlotlyScript.Library);
        AtomicFile.Write(Asset("NOTICES.txt"), $"{PlotlyScript.Notices}\n{MathFonts.Notices}");

        string Asset(string name) => Path.Combine(folder, "blob-assets", name);
    }

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tag();
}
