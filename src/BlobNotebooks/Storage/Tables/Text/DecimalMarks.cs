namespace BlobNotebooks;

/// <summary>
/// Checks that a file has one decimal mark, and that it cannot be grouping thousands.
/// </summary>
internal sealed class DecimalMarks(
    ReadRequest request,
    char delimiter,
    bool isSheet,
    Func<int, int, string> place
)
{
    private readonly List<Sighting> marks = [];

    public void See(string field, int line, int column)
    {
        int at = field.AsSpan().IndexOfAny('.', ',');
        if (at < 0)
            return;
        Sighting? sighting = SightingOf(field[at]);
        if (sighting is null)
        {
            sighting = new(field[at], field, place(line, column));
            marks.Add(sighting);
        }

        sighting.IsCertain = sighting.IsCertain || !NumberText.CouldBeGrouped(field);
    }

    // 1,234 and 1.234 are each a thousand in some countries.
    // Semicolons go with decimal commas, and the other delimiters with points.
    public void RequireOne()
    {
        char usual = delimiter == ';' ? ',' : '.';
        char mark = request.DecimalSeparator ?? marks.Find(seen => seen.IsCertain)?.Mark ?? usual;
        if (marks.Find(seen => seen.Mark != mark) is not { } other)
            return;

        string field = Spelling.Excerpt(other.Field);
        if (request.DecimalSeparator is null && marks.Count == 1)
        {
            throw request.Fault(
                other.Place,
                $"the '{other.Mark}' in {field} may be a decimal separator "
                    + $"or may group thousands. If it is decimal, use {WithMark(other.Mark)}. "
                    + "If not, save the numbers without grouping"
            );
        }

        // In a sheet, only numbers that were entered as text have a mark of their own.
        string remedy =
            isSheet && request.DecimalSeparator is null
                ? $"If its cells of text have decimal commas, use {WithMark(',')}"
                : "Write all numbers with one separator, and without grouping";
        throw request.Fault(
            other.Place,
            $"{field} has '{other.Mark}' where the file's decimal separator is '{mark}'. {remedy}"
        );
    }

    private Sighting? SightingOf(char mark)
    {
        foreach (Sighting sighting in marks)
        {
            if (sighting.Mark == mark)
                return sighting;
        }

        return null;
    }

    private string WithMark(char mark) => (request with { DecimalSeparator = mark }).AsTyped;

    /// <summary>
    /// The first field with a mark, and whether any field shows that mark to be decimal.
    /// </summary>
    private sealed record Sighting(char Mark, string Field, string Place)
    {
        public bool IsCertain { get; set; }
    }
}
