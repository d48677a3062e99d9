using System.Globalization;

namespace BlobNotebooks;

/// <summary>
/// Leading rows of numbers that are not data: pandas' 0,1,2, or a count and a dimension.
/// </summary>
/// <param name="Length">How many rows there are of that kind.</param>
/// <param name="HasIndex">Whether they show the first column to be an index.</param>
/// <param name="Width">The number of columns that they number, the index included.</param>
/// <param name="Doubt">Why they leave the meaning of the columns open, if they do.</param>
internal sealed record NumericHeader(
    int Length,
    bool HasIndex = false,
    int Width = 0,
    string? Doubt = null
)
{
    /// <summary>One for the count, and one for the dimension.</summary>
    public const int MostLinesOfCounts = 2;

    public static readonly NumericHeader None = new(0);
}

/// <summary>Decides whether the first rows of numbers are data.</summary>
/// <param name="preamble">The first lines.</param>
/// <param name="countRows">Counts the rows of the whole file, these included.</param>
/// <param name="request">The user's options.</param>
/// <param name="place">Where the first row is.</param>
internal sealed class NumericHeaderSearch(
    Preamble preamble,
    Func<int> countRows,
    ReadRequest request,
    string place
)
{
    private readonly Row first = preamble.Rows[0];
    private readonly Row[] rest = preamble.Rows[1..];

    // The columns of a sheet need not begin at A.
    private readonly int margin = preamble.Rows.Min(row =>
        row.Fields.TakeWhile(field => field == "").Count()
    );

    private string[] Fields => first.Fields[margin..];

    private bool HasIndexCorner =>
        Fields[0] is "" or "id" or "index" || ColumnNames.IsIndex(Fields[0]);

    // A program that writes every number below as 1.0 would not write data as 0,1,2.
    private bool StandsOut =>
        rest.SelectMany(row => row.Fields)
            .Where(NumberText.IsNumber)
            .All(NumberText.IsWrittenAsReal);

    private string AsData => (request with { Header = false }).AsTyped;

    private string AsHeader => (request with { Header = true }).AsTyped;

    public NumericHeader Find()
    {
        if (preamble.Header is { Line.IsComment: false } || request.Header == false)
            return NumericHeader.None;
        if (request.Header == true)
        {
            bool hasNamedCorner =
                request.Extents is not null && first.Pattern[margin..] is ['w', 'n', 'n', ..];
            return new(1, HasIndex: HasIndexCorner || hasNamedCorner);
        }

        if (rest.Length == 0)
            return NumericHeader.None;

        // Columns that a comment has named are not numbered as well.
        NumericHeader? numbering = preamble.Header is null ? ColumnNumbers() : null;
        return numbering ?? NarrowCounts() ?? WideCount() ?? NumericHeader.None;
    }

    private static bool AreConsecutive(IEnumerable<string> fields, int from) =>
        fields.Index().All(field => field.Item == Text.Of($"{from + field.Index}"));

    private static int Value(string count) => int.Parse(count, CultureInfo.InvariantCulture);

    private static bool IsFraction(string field) =>
        NumberText.Parse(field) is { } value && value % 1 != 0;

    private NumericHeader? ColumnNumbers()
    {
        string[] fields = Fields;
        if (HasIndexCorner)
        {
            bool areNumbered = fields[1..]
                .Index()
                .All(field => NumberText.Parse(field.Item) == field.Index);
            bool hasIndex = rest.All(row => !IsFraction(row[margin]));
            return areNumbered && hasIndex ? new(1, HasIndex: true, first.Width) : null;
        }

        // Spaces cannot show an empty corner.
        bool isAboveIndex =
            rest[0].Width == fields.Length + 1 && AreConsecutive(rest.Select(row => row[0]), 0);
        if (isAboveIndex && AreConsecutive(fields, 0))
            return new(1, HasIndex: true, first.Width + 1);
        if (fields.Length < rest.Max(row => row.Numbers))
            return null;

        if (AreConsecutive(fields, 0))
        {
            return StandsOut && fields.Length > 1
                ? new(1, Width: first.Width)
                : Ambiguous("number the columns, as pandas does");
        }

        bool mayNumberFromOne = AreConsecutive(fields, 1) && StandsOut && fields.Length > 2;
        return mayNumberFromOne ? Ambiguous("number the columns") : null;
    }

    private NumericHeader? NarrowCounts()
    {
        IEnumerable<Row> top = preamble.Rows.SkipLast(1).Take(NumericHeader.MostLinesOfCounts);
        int width = preamble.Typical.Numbers;
        Row[] lines = [.. top.TakeWhile(row => row.IsAllCounts && row.Width < width)];
        if (lines.Length == 0)
            return null;
        int found = countRows() - lines.Length;

        // Release 0.1.0 took a lone whole number for a title.
        bool isTitle = request.KeepsFirstMeaning && lines.All(line => line.Width == 1);
        if (isTitle)
            return new(lines.Length);
        if (OfCounts(lines, found) is { } header)
            return header;
        throw request.Fault(
            place,
            "a field is missing, or this line counts the rows; "
                + $"but {Text.Count(found)} follow it. To pass over it, use {AsHeader}"
        );
    }

    // In one or two columns, a line of counts is as wide as a row.
    private NumericHeader? WideCount()
    {
        bool looksLikeCounts = first.IsAllCounts && (first.Fields is [_] or [_, "1" or "2"]);
        if (!looksLikeCounts)
            return null;
        bool isAboveReals = rest.Any(row => NumberText.IsWrittenAsReal(row[0]));
        if (!isAboveReals || Value(first[0]) != countRows() - 1)
            return null;
        bool isCertain = StandsOut && first.Width == 2 && rest.Length > 1;
        return isCertain ? OfCounts([first], Value(first[0])) : Ambiguous("count the rows");
    }

    // Null if the lines do not count the rows.
    private NumericHeader? OfCounts(Row[] lines, int rowCount)
    {
        List<int> numbers = [.. lines.SelectMany(line => line.Fields).Select(Value)];
        bool beginsWithCount = numbers[0] == rowCount;
        if (!numbers.Remove(rowCount))
            return null;

        // Beside three columns, a 3 may be their number or the dimension. A 4 is no dimension.
        int width = preamble.Typical.Numbers;
        bool LeavesRoomForMass(int number) => number == width - 1 || (number == width && width > 3);
        if (numbers.All(LeavesRoomForMass))
            return new(lines.Length);
        const string doubt =
            "this line counts the rows, "
            + "but does not show whether the last column is a coordinate or the mass";
        return beginsWithCount ? new(lines.Length, Doubt: doubt) : null;
    }

    // Release 0.1.0 took such a line for data, if it had a coordinate and a mass.
    private NumericHeader Ambiguous(string purpose)
    {
        if (request.KeepsFirstMeaning && Fields.Length > 1)
            return NumericHeader.None;
        throw request.Fault(
            place,
            $"this line may be data, or may {purpose}. "
                + $"If it is data, use {AsData}. If not, use {AsHeader}"
        );
    }
}
