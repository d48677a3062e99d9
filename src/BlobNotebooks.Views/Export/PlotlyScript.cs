using System.IO.Compression;
using System.Net;
using System.Text;
using Plotly.NET;

namespace BlobNotebooks.Views;

/// <summary>
/// plotly.js, taken from inside Plotly.NET so that no page needs a network, and the scripts that
/// use it.
/// </summary>
internal static class PlotlyScript
{
    private static readonly Lazy<string> CompressedLibrary = new(Compress);

    /// <summary>The source of plotly.js, which defines window.Plotly.</summary>
    public static string Library => Resource("min.js");

    /// <summary>The licence notices that go with <see cref="Library"/>.</summary>
    public static string Notices => Resource("min.js.LICENSE.txt");

    /// <summary>
    /// A script element that brings plotly.js to a page that has other scripts, at 40% of its plain
    /// size.
    /// </summary>
    public static string Loader =>
        $$"""
            <script data-blob="plotly">
            (async () => {
              if (!window.Plotly?.newPlot) {
                const bytes = Uint8Array.from(atob("{{CompressedLibrary.Value}}"), c => c.charCodeAt(0));
                const source = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
                // A module object of our own keeps plotly.js away from the page's require.js.
                const module = { exports: {} };
                window.PlotlyConfig = { MathJaxConfig: "local" };
                new Function("module", "exports", "define", source).call(window, module, module.exports);
                window.Plotly = module.exports;
              }
              // Charts that release 0.1.0 left in a notebook wait for this.
              window.dispatchEvent(new Event("blob-plotly"));
            })();
            </script>
            """;

    /// <summary>
    /// An element that shows some advice, and a script that replaces the advice by a chart as soon
    /// as plotly.js is on the page. The advice is plain HTML, so it shows where scripts do not run.
    /// </summary>
    /// <remarks>
    /// The element's data-blob-chart goes from "waiting" to "drawn", which
    /// environment/check_notebooks.py reads. The script asks for newPlot because a heading "Plotly"
    /// defines window.Plotly too.
    /// </remarks>
    public static string Draw(GenericChart chart, Guid elementId, string advice) =>
        $$"""
            <div id="{{elementId}}">{{WebUtility.HtmlEncode(advice)}}</div>
            <script>
            (async () => {
              const element = document.getElementById("{{elementId}}");
              element.dataset.blobChart = "waiting";
              while (!window.Plotly?.newPlot)
                await new Promise(done => setTimeout(done, 100));
              element.textContent = "";
              try {
                await Plotly.newPlot(element, {{ChartJson.Of(chart)}});
                element.dataset.blobChart = "drawn";
              } catch (error) {
                element.dataset.blobChart = "failed";
                element.textContent = "The chart could not be drawn: " + error;
              }
            })();
            </script>
            """;

    private static string Resource(string ending)
    {
        string name = $"Plotly.NET.plotly-{Globals.PLOTLYJS_VERSION}.{ending}";
        Stream? stream = typeof(GenericChart).Assembly.GetManifestResourceStream(name);
        if (stream is null)
        {
            throw new InvalidOperationException(
                "This version of Plotly.NET does not carry plotly.js."
            );
        }

        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }

    private static string Compress()
    {
        using var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionLevel.Optimal))
            gzip.Write(Encoding.UTF8.GetBytes(Library));
        return Convert.ToBase64String(bytes.ToArray());
    }
}
