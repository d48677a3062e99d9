using System.Net;

namespace BlobNotebooks.Views;

/// <summary>What the library's values look like at the end of a cell.</summary>
internal static class Displays
{
    /// <summary>The types that <see cref="ToHtml"/> accepts, with their subclasses.</summary>
    public static IReadOnlyList<Type> Types { get; } = [typeof(Claims)];

    /// <summary>A self-styled fragment of HTML.</summary>
    public static string ToHtml(object value) => value switch
    {
        Claims claims => $"<ul>{string.Concat(claims.Select(claim => $"<li>{WebUtility.HtmlEncode(claim.ToString())}</li>"))}</ul>",
        _ => throw new ArgumentException($"A {value.GetType().Name} has no display.", nameof(value)),
    };
}
