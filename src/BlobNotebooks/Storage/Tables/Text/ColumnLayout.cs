namespace BlobNotebooks;

/// <summary>The columns of a text table, as its first rows show them.</summary>
internal sealed class ColumnLayout
{
    private readonly Row[] rows;

    public ColumnLayout(Preamble preamble, NumericHeader numeric, char delimiter)
    {
        rows = preamble.Rows[numeric.Length..];
        string[]? headings = preamble.Headings;
        bool hasLabels = numeric.HasIndex || (headings is null && AreQuotedRowNumbers());
        if (headings is not null && HasRowNames(headings.Length, preamble.Header!, delimiter))
            headings = ["", .. headings];

        int typicalWidth = numeric.Length == 0 ? preamble.Typical.Width : CommonestWidth();
        int width = headings?.Length ?? WidthWithNotes(Math.Max(typicalWidth, numeric.Width));

        // An index has no heading, and comes first.
        int firstFilled = Enumerable.Range(0, width).FirstOrDefault(IsFilled);
        if (headings is not null)
            hasLabels |= headings[firstFilled] == "" || ColumnNames.IsIndex(headings[firstFilled]);
        int firstNamed = hasLabels ? firstFilled + 1 : firstFilled;
        string[] names = headings?[firstNamed..] ?? [];
        Headings = names.All(ColumnNames.IsPlaceholder) ? null : headings;

        // The columns of a sheet need not begin at A.
        bool mayHaveMargin = delimiter == '\t' || hasLabels || headings is not null;
        int margin = mayHaveMargin ? firstFilled : 0;
        Kinds = new ColumnKind[width];
        for (int k = 0; k < width; k++)
            Kinds[k] = k < margin ? ColumnKind.Text : KindOf(k);
        if (hasLabels)
            Kinds[firstFilled] = ColumnKind.RowLabels;
        MayHaveIndex = !hasLabels && CountsBesideReals();
    }

    public string[]? Headings { get; }

    public ColumnKind[] Kinds { get; }

    /// <summary>Whether the first column could be row numbers as well as x.</summary>
    public bool MayHaveIndex { get; }

    private int CommonestWidth() => rows.CountBy(row => row.Width).MaxBy(same => same.Value).Key;

    private bool CountsBesideReals()
    {
        bool beginsWithThreeNumbers =
            Kinds is [ColumnKind.Numbers, ColumnKind.Numbers, ColumnKind.Numbers, ..];
        if (!beginsWithThreeNumbers)
            return false;
        return FirstColumnCounts() && rows.All(row => NumberText.IsWrittenAsReal(row[1]));
    }

    // R leaves the column of row names out of the header.
    private bool HasRowNames(int headings, Row header, char delimiter)
    {
        bool EndsInBlank(Row row) =>
            delimiter != ' ' && row.Line.Text.TrimEnd(' ').EndsWith(delimiter);
        bool HasFieldMore(Row row) =>
            row.Width > headings || (row.Width == headings && EndsInBlank(row));

        if (rows.Any(row => row.Width > headings + 1))
            return false;
        if (AreQuotedRowNumbers() && !EndsInBlank(header))
            return rows.All(HasFieldMore);
        bool mostAreWider = 2 * rows.Count(row => row.Width > headings) > rows.Length;
        if (!mostAreWider)
            return false;
        bool beginWithWords = rows.All(row => row.Pattern[0] == 'w');
        if (AreQuotedRowNumbers() || beginWithWords)
            return true;

        // One field too many is also what a decimal comma gives.
        bool mayBeDecimalCommas =
            delimiter == ','
            && !rows.Any(row => row.Line.Text.Contains('.', StringComparison.Ordinal));
        return FirstColumnCounts() && !mayBeDecimalCommas;
    }

    private bool AreQuotedRowNumbers() =>
        rows.All(HasQuotedNumber) && rows.DistinctBy(row => row[0]).Count() == rows.Length;

    // As in "1" 0.5, where the other numbers have no quotes.
    private static bool HasQuotedNumber(Row row)
    {
        string label = $"\"{row[0]}\"";
        string text = row.Line.Text;
        bool beginsWithQuotedCount =
            NumberText.IsCount(row[0]) && text.StartsWith(label, StringComparison.Ordinal);
        if (!beginsWithQuotedCount || row.Numbers < 2)
            return false;

        string nextNumber = row[row.Pattern.IndexOf('n', 1)];
        return !text[label.Length..].Contains($"\"{nextNumber}\"", StringComparison.Ordinal);
    }

    private bool FirstColumnCounts()
    {
        int from = rows[0][0] == "0" ? 0 : 1;
        return rows.Length > 1
            && rows.Index().All(row => row.Item[0] == Text.Of($"{from + row.Index}"));
    }

    // Some rows may have a note at the end.
    private int WidthWithNotes(int typicalWidth) =>
        rows.Where(row => !row.Fields.Skip(typicalWidth).Any(NumberText.LooksLikeNumber))
            .Select(row => row.Width)
            .Append(typicalWidth)
            .Max();

    private bool IsFilled(int column) => rows.Any(row => row[column] != "");

    private ColumnKind KindOf(int column)
    {
        bool isUnnamed = Headings is null;
        if (isUnnamed && !IsFilled(column))
            return ColumnKind.Empty;

        // Under a name, a gap such as NA says nothing. With no name, it shows that there is a
        // column.
        string[] fields = [.. rows.Select(row => row[column]).Where(field => field != "")];
        if (!isUnnamed)
            fields = Array.FindAll(fields, field => !IsGap(field));
        int numbers = fields.Count(NumberText.IsNumber);
        if (numbers > 0 && 2 * numbers >= fields.Length)
            return ColumnKind.Numbers;
        return fields.Any(NumberText.LooksLikeNumber) ? ColumnKind.Doubtful : ColumnKind.Text;

        static bool IsGap(string field) =>
            NumberText.StandsForNumber(field) && !NumberText.IsNumber(field);
    }
}
