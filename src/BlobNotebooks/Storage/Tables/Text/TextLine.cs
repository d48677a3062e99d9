using System.Text.RegularExpressions;

namespace BlobNotebooks;

/// <summary>
/// A line of a table that is not blank. A quoted field may carry it over several lines of the file.
/// </summary>
/// <param name="Number">Where it begins, counting from 1.</param>
/// <param name="Text">What it says.</param>
internal readonly partial record struct TextLine(int Number, string Text)
{
    private const int MostLinesInQuotes = 100;

    /// <summary>
    /// A row that begins with #VALUE! or the like is damaged data, and no comment.
    /// </summary>
    public bool IsComment
    {
        get
        {
            ReadOnlySpan<char> text = Text.AsSpan().TrimStart();
            bool isMarked = text is ['#' or '%' or '!', ..] or ['/', '/', ..] or ['(', '*', ..];
            return isMarked && !NumberText.BeginsWithSpreadsheetError(text);
        }
    }

    private bool HasOddQuotes => Text.AsSpan().Count('"') % 2 == 1;

    public static IEnumerable<TextLine> Of(string path)
    {
        var open = new List<TextLine>();
        foreach ((int k, string text) in TextLines.Of(path).Index())
        {
            // Old editors end a file with Ctrl+Z, and files that were joined keep their
            // byte-order marks.
            var line = new TextLine(k + 1, text.Trim('\u001A', '\uFEFF'));
            if (string.IsNullOrWhiteSpace(line.Text))
                continue;
            bool opensQuote =
                line.HasOddQuotes && !line.IsComment && QuoteOpensField().IsMatch(text);
            if (open.Count == 0 && !opensQuote)
            {
                yield return line.WithoutRemark();
                continue;
            }

            open.Add(line);
            if (open.Count > 1 && line.HasOddQuotes)
            {
                yield return new(open[0].Number, string.Join('\n', open.Select(part => part.Text)));
                open.Clear();
            }
            else if (open.Count > MostLinesInQuotes)
            {
                foreach (TextLine unpaired in open)
                    yield return unpaired;
                open.Clear();
            }
        }

        foreach (TextLine unpaired in open)
            yield return unpaired;
    }

    private TextLine WithoutRemark()
    {
        int mark = Text.IndexOf("# ", StringComparison.Ordinal);
        bool followsNumbers = mark > 0 && OnlyNumbers().IsMatch(Text.AsSpan(0, mark));
        return followsNumbers ? new(Number, Text[..mark]) : this;
    }

    [GeneratedRegex("""(^|[,;| \t])"(?>[^"]|"")*\z""")]
    private static partial Regex QuoteOpensField();

    [GeneratedRegex(@"^(?>[-+0-9eE.,;\s]*)(?<=[0-9.]\s+)\z")]
    private static partial Regex OnlyNumbers();
}
