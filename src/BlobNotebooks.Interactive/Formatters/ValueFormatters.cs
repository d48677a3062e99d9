using BlobNotebooks.Views;
using Microsoft.DotNet.Interactive.Formatting;

namespace BlobNotebooks.Interactive;

/// <summary>Shows the library's values as <see cref="Displays"/> writes them.</summary>
internal static class ValueFormatters
{
    public static void Register()
    {
        foreach (var type in Displays.Types)
            Register(type, Displays.ToHtml, Displays.ToPlainText);
    }

    /// <summary>
    /// Gives a type and its subclasses an HTML form, and a plain one for terminals and diffs.
    /// </summary>
    public static void Register(
        Type type,
        Func<object, string> html,
        Func<object, string> plainText
    )
    {
        Formatter.Register(
            type,
            (value, writer) => writer.Write(html(value)),
            HtmlFormatter.MimeType
        );
        Formatter.Register(
            type,
            (value, writer) => writer.Write(plainText(value)),
            PlainTextFormatter.MimeType
        );
        Formatter.SetPreferredMimeTypesFor(
            type,
            HtmlFormatter.MimeType,
            PlainTextFormatter.MimeType
        );
    }
}
