using System.Globalization;
using System.Text.RegularExpressions;

namespace BlobNotebooks;

/// <summary>
/// The .xyz format of chemistry: a count, a line of anything, and then each atom's label, x, y, z.
/// </summary>
internal static partial class XyzText
{
    private const int CommentLine = 2;

    private static readonly string[] Axes = ["x", "y", "z"];

    public static bool IsNamedSo(ReadRequest request) =>
        !request.IsDensity
        && Path.GetExtension(request.Path).ToLowerInvariant() is ".xyz" or ".extxyz";

    /// <summary>A header and the rows, with tabs between fields; null for any other file.</summary>
    public static IEnumerable<TextLine>? Rows(ReadRequest request)
    {
        string[] top = [.. TextLines.Of(request.Path).Take(CommentLine + 1)];
        if (request.IsDensity || top is not [var count, var comment, var firstRow])
            return null;
        char delimiter = DelimiterAfterLabel().Match(firstRow).Value is [var mark] ? mark : ' ';
        string[] first = Cells.Split(firstRow, delimiter) ?? [];
        if (!NumberText.IsCount(count.Trim()))
            return null;

        string[]? headings = DeclaredHeadings(comment);
        if (headings is null && !IsAtom(first, Cells.Split(comment, delimiter) ?? [], request))
            return null;
        headings ??= ["", .. Axes, .. first.Skip(1 + Axes.Length).Select(_ => "unnamed")];
        return Atoms(int.Parse(count, CultureInfo.InvariantCulture), delimiter, request)
            .Prepend(new(CommentLine, string.Join('\t', headings)));
    }

    // Any table may begin with a count. So unless the file's name speaks for the format, the label
    // must look like an element, and the second line like neither a header nor a row.
    private static bool IsAtom(string[] first, string[] second, ReadRequest request)
    {
        static bool HasPlace(string[] row) =>
            row.Length > Axes.Length
            && row.Skip(1).Take(Axes.Length).All(NumberText.StandsForNumber);
        static bool HasElement(string[] row) => HasPlace(row) && Element().IsMatch(row[0]);

        if (IsNamedSo(request))
            return HasPlace(first) && !NumberText.IsWrittenAsReal(first[0]);
        return HasElement(first) && !HasElement(second) && !ColumnNames.AreHeader(second);
    }

    // The extended format lists its columns, as in Properties=species:S:1:pos:R:3:masses:R:1.
    private static string[]? DeclaredHeadings(string comment)
    {
        static IEnumerable<string> HeadingsOf(Capture name, Capture width) =>
            (
                name.Value.ToLowerInvariant(),
                int.Parse(width.Value, CultureInfo.InvariantCulture)
            ) switch
            {
                ("pos", 3) => Axes,
                ("mass" or "masses", 1) => [ColumnNames.Mass],
                (_, var columns) => Enumerable.Repeat(ColumnNames.Ignored, columns),
            };

        Match list = Properties().Match(comment);
        if (!list.Success)
            return null;
        CaptureCollection names = list.Groups["name"].Captures;
        return [.. names.Zip(list.Groups["width"].Captures, HeadingsOf).SelectMany(all => all)];
    }

    private static IEnumerable<TextLine> Atoms(int count, char delimiter, ReadRequest request)
    {
        int found = 0;
        foreach (TextLine line in TextLines.Of(request.Path).Select(Numbered).Skip(CommentLine))
        {
            if (string.IsNullOrWhiteSpace(line.Text) || line.IsComment)
                continue;
            if (found == count)
            {
                throw request.Fault(
                    Text.Of($"line {line.Number}"),
                    $"the first line counts {Text.Count(count)} atoms, but more follows them. "
                        + "If the file has several frames, save one alone"
                );
            }

            found++;
            yield return line with
            {
                Text = string.Join('\t', Cells.Split(line.Text, delimiter) ?? [line.Text]),
            };
        }

        if (found < count)
        {
            throw request.Fault(
                "line 1",
                $"it counts {Text.Count(count)} atoms, "
                    + $"but {Text.Count(found)} follow the comment on line 2"
            );
        }

        static TextLine Numbered(string text, int k) => new(k + 1, text.TrimEnd('\u001A'));
    }

    [GeneratedRegex(@"(?<=^\s*[^\s,;]+)[,;]")]
    private static partial Regex DelimiterAfterLabel();

    [GeneratedRegex(@"^[A-Z][A-Za-z]?[0-9]*\z")]
    private static partial Regex Element();

    [GeneratedRegex(
        """\bProperties\s*=\s*"?(:?(?<name>\w+):[SRIL]:(?<width>[0-9]{1,3}))+""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Properties();
}
