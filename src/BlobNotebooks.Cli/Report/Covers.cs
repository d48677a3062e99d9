namespace BlobNotebooks.Cli;

/// <summary>
/// The front page's pictures: from each notebook, the chart of the cell that is tagged "cover".
/// </summary>
internal static class Covers
{
    // The tool needs no browser, so the reader's own turns each figure into a picture.
    private const string Script = """
        <script src="blob-assets/plotly.min.js"></script>
        <script>
        addEventListener("load", async () => {
          for (const source of document.querySelectorAll(".covers script")) {
            const figure = JSON.parse(source.text);
            const size = { width: figure.layout.width, height: figure.layout.height };
            source.parentElement.querySelector("img").src = await Plotly.toImage(figure, { format: "svg", ...size });
          }
          document.querySelector(".covers").dataset.drawn = "all";
        });
        </script>
        """;

    public static string Of(IEnumerable<NotebookPage> pages)
    {
        string[] covers = [.. pages.Where(page => page.Cover is not null).Select(Cover)];
        return covers.Length == 0
            ? ""
            : $"<div class=\"covers\">\n{string.Concat(covers)}</div>\n{Script}\n";
    }

    private static string Cover(NotebookPage page) =>
        $"<a href=\"{page.Address}\"><img alt=\"\"><span>{page.TitleHtml}</span>"
        + $"<script type=\"application/json\">{page.Cover}</script></a>\n";
}
