using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using BlobNotebooks.Views;

namespace BlobNotebooks.Interactive;

/// <summary>Where a chart gets plotly.js when its page has none.</summary>
/// <remarks>
/// VS Code builds only the outputs that have been on screen, so the first cell's may be missing.
/// </remarks>
internal static class RemotePlotly
{
    /// <summary>The environment variable that holds another address, or "off".</summary>
    public const string Setting = "BLOB_PLOTLY_URL";

    private static readonly Lazy<string> Source = new(ReadSource);

    // The browser refuses any file but the very one that Plotly.NET carries.
    private static readonly Lazy<string> Integrity = new(() =>
        "sha384-"
        + Convert.ToBase64String(SHA384.HashData(Encoding.UTF8.GetBytes(PlotlyScript.Library)))
    );

    private static string DefaultAddress =>
        $"https://cdn.jsdelivr.net/npm/plotly.js-dist-min@{Globals.PLOTLYJS_VERSION}/plotly.min.js";

    /// <summary>
    /// A script element that fetches plotly.js for a chart, or nothing if that is off.
    /// </summary>
    public static string Script(Guid elementId)
    {
        if (Address(Environment.GetEnvironmentVariable(Setting)) is not { } address)
            return "";

        // The serializer escapes '<', so no address can end the script.
        string quoted = JsonSerializer.Serialize(address);
        return $$"""
            <script>
            (() => {
            {{Source.Value}}
            fetchPlotlyFor("{{elementId}}", {{quoted}}, "{{Integrity.Value}}");
            })();
            </script>
            """;
    }

    /// <summary>The address that a value of the setting means, or null for none.</summary>
    public static string? Address(string? setting)
    {
        string value = setting?.Trim() ?? "";
        if (value.Length == 0)
            return DefaultAddress;
        if (value.Equals("off", StringComparison.OrdinalIgnoreCase))
            return null;

        bool isOnTheWeb =
            Uri.TryCreate(value, UriKind.Absolute, out Uri? uri) && uri.Scheme is "http" or "https";
        if (isOnTheWeb)
            return value;
        throw new InvalidOperationException(
            $"{Setting} is \"{value}\". "
                + "It must be \"off\", or an address that begins with https:// or http://."
        );
    }

    private static string ReadSource()
    {
        using var reader = new StreamReader(
            typeof(RemotePlotly).Assembly.GetManifestResourceStream("fetch-plotly.js")!
        );
        return reader.ReadToEnd();
    }
}
