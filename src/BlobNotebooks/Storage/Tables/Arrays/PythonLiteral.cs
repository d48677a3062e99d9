using System.Globalization;
using System.Text.RegularExpressions;

namespace BlobNotebooks;

/// <summary>
/// Reads the header of an .npy file, which is a Python literal. Nothing in it is run.
/// </summary>
/// <remarks>
/// A tuple, a list and a dictionary all become a list; the last has keys and values in turn.
/// </remarks>
internal sealed partial class PythonLiteral(string text)
{
    private const int DeepestNesting = 16;

    private Match token = Token().Match(text);

    /// <summary>
    /// A string, a long, a bool or a list of these; null if the text is none of them.
    /// </summary>
    public object? Read(int depth = 0)
    {
        if (!token.Success || depth > DeepestNesting)
            return null;
        string word = Take();
        return word switch
        {
            "True" or "False" => word == "True",
            ['\'' or '"', .., _] => word[1..^1],
            "(" => ReadItems(")", depth),
            "[" => ReadItems("]", depth),
            "{" => ReadItems("}", depth),
            _ when char.IsAsciiDigit(word[0]) => long.Parse(
                word.TrimEnd('L'),
                CultureInfo.InvariantCulture
            ),
            _ => null,
        };
    }

    private List<object>? ReadItems(string closing, int depth)
    {
        var items = new List<object>();
        while (token.Groups[1].Value != closing)
        {
            if (Read(depth + 1) is not { } item)
                return null;
            items.Add(item);
            if (token.Groups[1].Value is "," or ":")
                Take();
            else if (token.Groups[1].Value != closing)
                return null;
        }

        Take();
        return items;
    }

    private string Take()
    {
        string word = token.Groups[1].Value;
        token = token.NextMatch();
        return word;
    }

    [GeneratedRegex("""\G\s*('[^']*'|"[^"]*"|True|False|[0-9]{1,18}L?|[(){}\[\],:])""")]
    private static partial Regex Token();
}
