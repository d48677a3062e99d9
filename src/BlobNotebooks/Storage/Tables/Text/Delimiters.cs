using System.Text.RegularExpressions;

namespace BlobNotebooks;

/// <summary>Finds what separates the fields of a table, from its first lines.</summary>
internal static partial class Delimiters
{
    // Of two that do equally well, the earlier is taken.
    private const string Candidates = "\t;,| ";

    // Splits no line of a file that has one column.
    private const char None = '\t';

    public static char Detect(IReadOnlyList<TextLine> sample, ReadRequest request)
    {
        string[] lines = [.. sample.Where(line => !line.IsComment).Select(line => line.Text)];
        if (IsOneColumnWithCommas(sample, request))
            return None;
        string[][] SplitAt(char mark) =>
            Array.ConvertAll(lines, line => Cells.Split(line, mark) ?? []);
        var readings = Candidates.Select(mark => (Mark: mark, Rows: SplitAt(mark))).ToArray();
        foreach ((char mark, string[][] rows) in readings)
        {
            if (HasHeaderAboveItsNumbers(rows, mark))
                return mark;
        }

        // A lone number may be part of a title, so such rows count only if there are no others.
        bool hasSeveral = readings.Any(reading => reading.Rows.Any(HasSeveralNumbers));
        double TotalMerit(string[][] rows) =>
            rows.Where(row => !hasSeveral || HasSeveralNumbers(row)).Sum(Merit);
        return readings.MaxBy(reading => TotalMerit(reading.Rows)).Mark;
    }

    private static bool HasSeveralNumbers(string[] fields) =>
        fields.Count(NumberText.IsNumber) >= 2;

    // Numbers count for a delimiter. Digits that are left in other fields count against it.
    private static double Merit(string[] fields)
    {
        const double loneNumber = 1e-4;
        const double leastOfSeveral = 0.01;
        const double leftDigits = 1.8;
        const double word = 0.09;
        int numbers = fields.Count(NumberText.IsNumber);
        if (numbers < 2)
            return numbers * loneNumber;
        double penalty = fields
            .Where(field => field != "" && !NumberText.IsNumber(field))
            .Sum(field => field.Count(char.IsAsciiDigit) > 1 ? leftDigits : word);
        return Math.Max(leastOfSeveral, numbers - penalty);
    }

    private static bool HasHeaderAboveItsNumbers(string[][] rows, char mark)
    {
        for (int k = 0; k + 1 < rows.Length; k++)
        {
            string[] headings = rows[k];
            string[] row = rows[k + 1];
            int rowNames = Math.Max(0, row.Length - headings.Length);
            bool rowIsSplit = row.Length >= 2 || mark != ' ';
            bool fits = headings.Length >= 2 && rowNames <= 1 && rowIsSplit;
            if (!fits || headings.Any(NumberText.IsNumber))
                continue;
            int x = Array.IndexOf(ColumnNames.MeaningsOf(headings), "x");
            if (x >= 0 && NumberText.IsNumber(row.ElementAtOrDefault(x + rowNames) ?? ""))
                return true;
        }

        return false;
    }

    // A line such as 0,5 is one number or two.
    private static bool IsOneColumnWithCommas(IReadOnlyList<TextLine> sample, ReadRequest request)
    {
        TextLine[] top = [.. sample.TakeWhile(line => !NumberText.IsNumber(line.Text.Trim()))];
        IEnumerable<TextLine> below = sample.Skip(top.Length).Where(line => !line.IsComment);
        string[] rows = [.. below.Select(line => line.Text.Trim())];
        string[][] pairs =
        [
            .. rows.Select(row => row.Split(',')).Where(parts => parts.Length == 2),
        ];
        bool couldBe = pairs.Length > 0 && rows.All(IsNumberWithoutPoint);
        if (!couldBe || request.DecimalSeparator == '.')
            return false;
        if (request.ColumnList is { } names)
            return names.Length == 1;

        string above = top.Length == 0 ? "" : top[^1].Text.TrimStart('#', '%', '!', '/');
        bool namesSeveral = above.Split(',', ' ').Count(ColumnNames.IsQuantity) > 1;
        if (namesSeveral || top.Any(IsRowOfCsv))
            return false;
        bool isSaidToBeOne = request.DecimalSeparator == ',' || ColumnNames.IsQuantity(above);
        if (isSaidToBeOne || rows.Any(NoIntegers().IsMatch))
            return true;

        // Nobody puts two particles in one place, but many numbers share their whole part.
        bool firstPartsDiffer = pairs.DistinctBy(parts => parts[0]).Count() == pairs.Length;
        if (request.KeepsFirstMeaning || firstPartsDiffer)
            return false;

        string example = Spelling.Excerpt(string.Join(',', pairs[0]));
        throw request.Fault(
            $"a line such as {example} may be one number or two. "
                + $"For one, use {(request with { DecimalSeparator = ',' }).AsTyped}. "
                + $"For two, use {(request with { DecimalSeparator = '.' }).AsTyped}"
        );
    }

    private static bool IsNumberWithoutPoint(string text) =>
        NumberText.IsNumber(text) && !text.Contains('.', StringComparison.Ordinal);

    private static bool IsRowOfCsv(TextLine line) =>
        !line.IsComment && line.Text.Split(',') is [_, var second, ..] && !second.StartsWith(' ');

    // None of -0, 05 and 125e-3 is how a program writes a number.
    [GeneratedRegex("^-0,|,0[0-9]|,[0-9]{2,}[eE]")]
    private static partial Regex NoIntegers();
}
