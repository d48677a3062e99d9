using System.ComponentModel;
using System.Text;
using PuppeteerSharp;

namespace BlobNotebooks.Views;

/// <summary>
/// Draws charts as pictures in one headless browser, which stays open for a whole batch.
/// </summary>
/// <remarks>
/// Plotly.NET.ImageExport drives the same library, but it loads plotly.js anew for each chart and,
/// unless configured through global settings, downloads a browser.
/// </remarks>
internal sealed class PictureRenderer : IAsyncDisposable
{
    // plotly.js decodes the entities of its finished SVG, so a label such as "R&D;" would break the
    // XML. Escaping twice undoes that. XML also has no place for control characters.
    private const string KeepLabelsAsText = """
        const serialize = XMLSerializer.prototype.serializeToString;
        XMLSerializer.prototype.serializeToString = function (node) {
          return serialize.call(this, node)
            .replaceAll("&amp;", "&amp;#38;")
            .replaceAll("&gt;", "&amp;#62;")
            .replace(/[\0-\x08\v\f\x0e-\x1f]/g, " ");
        };
        """;

    private const string DrawPicture = """
        (json, format, scale) => {
          const { data, layout, config } = JSON.parse(json);
          const { width, height } = layout;
          const options = { format, scale, width, height, imageDataOnly: true };
          return Plotly.toImage({ data, layout, config }, options);
        }
        """;

    private const string FillPageWithPicture = """
        async svg => {
          const picture = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
          const size = `${picture.getAttribute("width")}px ${picture.getAttribute("height")}px`;
          const style = document.createElement("style");
          style.textContent = `@page { size: ${size}; margin: 0 }
            body { margin: 0 } body > svg { display: block }`;
          document.title = "Figure";
          document.body.replaceChildren(style, picture);
          const images = [...picture.querySelectorAll("image")];
          await Promise.allSettled(images.map(image => image.decode()));
          return true;
        }
        """;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan PatienceAtStart = TimeSpan.FromSeconds(45);

    private readonly HeadlessBrowser browser;
    private readonly IPage page;

    private PictureRenderer(HeadlessBrowser browser, IPage page)
    {
        this.browser = browser;
        this.page = page;
    }

    /// <summary>Opens the installed browser.</summary>
    /// <exception cref="IOException">There is no browser, or it does not start.</exception>
    public static Task<PictureRenderer> StartAsync() =>
        StartAsync(InstalledBrowser.Find(), PatienceAtStart);

    internal static async Task<PictureRenderer> StartAsync(string path, TimeSpan patience)
    {
        var browser = new HeadlessBrowser();
        try
        {
            IPage page = await browser.StartAsync(path, patience, Patience);
            await page.AddScriptTagAsync(new AddTagOptions { Content = PlotlyScript.Library })
                .WaitAsync(Patience);
            await page.AddScriptTagAsync(new AddTagOptions { Content = KeepLabelsAsText })
                .WaitAsync(Patience);
            return new(browser, page);
        }
        catch (Exception error) when (IsFailureToStart(error))
        {
            string cause = await browser.ComplaintsAsync() is { Length: > 0 } complaints
                ? complaints
                : error.Message;
            await browser.DisposeAsync();
            string remedy = "Set BLOB_BROWSER to a Chromium, Chrome or Edge that does.";
            throw new IOException(
                $"The browser \"{path}\" did not start. {remedy} {cause}".Trim(),
                error
            );
        }
    }

    /// <summary>
    /// The bytes of a picture of a figure, at the figure's own size times a scale.
    /// </summary>
    /// <param name="figure">
    /// From <see cref="ChartJson"/>. An animation is drawn as it first appears.
    /// </param>
    /// <param name="format">"png" or "svg".</param>
    /// <param name="scale">Pixels of the picture for each pixel of the chart.</param>
    public async Task<byte[]> RenderAsync(string figure, string format, double scale)
    {
        string picture = await CallAsync<string>(DrawPicture, figure, format, scale);

        // A canvas of no pixels, or of too many, gives an empty address and no error.
        if (picture is "" or "data:,")
        {
            throw new IOException(
                "The browser cannot make a picture of this chart "
                    + $"at a scale of {Text.Exact(scale)}: it would be too large or too small."
            );
        }

        return format == "svg"
            ? Encoding.UTF8.GetBytes(picture)
            : Convert.FromBase64String(picture);
    }

    /// <summary>
    /// A PDF whose one page is the figure's SVG picture, at 96 pixels an inch, with its fonts
    /// embedded.
    /// </summary>
    public async Task<byte[]> PrintAsync(string figure)
    {
        byte[] svg = await RenderAsync(figure, "svg", scale: 1);
        await CallAsync<bool>(FillPageWithPicture, Encoding.UTF8.GetString(svg));
        var options = new PdfOptions
        {
            PreferCSSPageSize = true,
            PrintBackground = true,
            PageRanges = "1",
            Tagged = false,
        };
        return await AnswerAsync(page.PdfDataAsync(options));
    }

    /// <inheritdoc/>
    public ValueTask DisposeAsync() => browser.DisposeAsync();

    private static bool IsFailureToStart(Exception error) =>
        error is PuppeteerException or ProcessException or TimeoutException or Win32Exception;

    private Task<T> CallAsync<T>(string function, params object[] arguments) =>
        AnswerAsync(page.EvaluateFunctionAsync<T>(function, arguments));

    private static async Task<T> AnswerAsync<T>(Task<T> request)
    {
        try
        {
            return await request.WaitAsync(Patience);
        }
        catch (Exception error) when (error is PuppeteerException or TimeoutException)
        {
            throw new IOException($"The browser could not draw a chart: {error.Message}", error);
        }
    }
}
