namespace BlobNotebooks;

/// <summary>
/// A table in lines of text. Its layout is found from the first lines, and the rest must keep to
/// it.
/// </summary>
internal sealed class TextTable : Table
{
    private const int SampleLines = 1000;
    private const int SampleLetters = 2_000_000;
    private const int LeastSampleLines = 10;

    private readonly IEnumerable<TextLine> lines;
    private readonly ReadRequest request;
    private readonly string? sheet;
    private readonly char delimiter;
    private readonly Preamble preamble;
    private readonly NumericHeader numericHeader;
    private readonly ColumnLayout layout;
    private readonly Lazy<int> linesOfNumbers;
    private readonly List<int> lineOfRow = [];

    /// <param name="lines">They are read more than once.</param>
    /// <param name="knownDelimiter">Null if it must be found.</param>
    /// <param name="request">The user's options.</param>
    /// <param name="sheet">The name of the sheet, if the lines come from one.</param>
    public TextTable(
        IEnumerable<TextLine> lines,
        char? knownDelimiter,
        ReadRequest request,
        string? sheet = null
    )
    {
        this.lines = lines;
        this.request = request;
        this.sheet = sheet;
        List<TextLine> sample = Sample(lines);
        delimiter = knownDelimiter ?? Delimiters.Detect(sample, request);

        string extent =
            sample.Count == SampleLines ? $" in its first {Text.Count(SampleLines)} lines" : "";
        Row[] rows = [.. sample.Select(line => new Row(line, delimiter))];
        preamble = Preamble.Of(rows, delimiter, request.KeepsFirstMeaning)
            ?? throw request.Fault($"it has no row of numbers{extent}");
        linesOfNumbers = new(() => RowsFrom(0).Count());
        string place = LineOf(preamble.Rows[0]);
        var search = new NumericHeaderSearch(preamble, () => linesOfNumbers.Value, request, place);
        numericHeader = search.Find();
        if (numericHeader.Length == preamble.Rows.Length)
            throw request.Fault("it has no row of numbers below its header");
        layout = new(preamble, numericHeader, delimiter);
    }

    public override IReadOnlyList<string>? Headings => layout.Headings;

    public override IReadOnlyList<ColumnKind> Kinds => layout.Kinds;

    public override int RowCount => linesOfNumbers.Value - numericHeader.Length;

    public override string HeaderPlace => LineOf(preamble.Header ?? preamble.Rows[0]);

    public override string[] HintedNames =>
        preamble.Hint is { } hint ? Preamble.QuantitiesIn(hint) : [];

    public override (string Place, string Cause)? Doubt => FindDoubt();

    public static TextTable OfFile(ReadRequest request)
    {
        if (request.Part is { } part)
            throw request.Fault($"it is plain text, so it has no part {Text.Quoted(part)}");
        IEnumerable<TextLine> lines = TextLine.Of(request.Path);
        if ((XyzText.Rows(request) ?? TecplotText.Rows(lines, request)) is { } rows)
            return new(rows, '\t', request);
        return BracedLists.AreIn(lines)
            ? new(BracedLists.Rows(lines, request), ',', request)
            : new(lines, null, request);
    }

    public override string Place(int row, int column) => PlaceOnLine(lineOfRow[row], column);

    public override double[]?[] Read(IReadOnlyList<string> meanings)
    {
        List<double>?[] columns = [.. meanings.Select(NewColumn)];
        int filled = columns.Count(column => column is not null);
        double mostRows = Math.Min(
            Particles.MostParticles,
            Require.MemoryBudget / sizeof(double) / (filled + 1)
        );
        bool isUnnamed = Headings is null && request.Columns is null;
        var marks = new DecimalMarks(request, delimiter, isSheet: sheet is not null, PlaceOnLine);
        foreach ((int line, string[] fields) in RowsFrom(numericHeader.Length))
        {
            RequireWidth(fields.Length, meanings.Count, line);
            for (int k = 0; k < columns.Length; k++)
            {
                string field = k < fields.Length ? fields[k] : "";
                if (columns[k] is { } column)
                {
                    if (NumberIn(field, meanings[k]) is not { } value)
                        throw NoNumber(field, line, k, meanings[k]);
                    column.Add(value);
                    marks.See(field, line, k);
                }
                else if (isUnnamed)
                {
                    RefuseNumberAmongText(field, line, k);
                }
            }

            lineOfRow.Add(line);
            if (lineOfRow.Count > mostRows)
            {
                throw request.Fault(
                    LineAt(line),
                    $"there are more than {Text.Count(mostRows)} rows, which is the limit"
                );
            }
        }

        marks.RequireOne();
        return [.. columns.Select(column => column?.ToArray())];
    }

    private static List<double>? NewColumn(string meaning) =>
        meaning == ColumnNames.Ignored ? null : [];

    private double? NumberIn(string field, string meaning)
    {
        if (NumberText.Parse(field) is { } value)
            return value;
        return Amounts.MayBeInfinite(meaning, request) ? NumberText.ParseInf(field) : null;
    }

    private (string Place, string Cause)? FindDoubt()
    {
        if (preamble.Header is null && preamble.Hint is { } hint)
        {
            const string stray =
                "this line seems to name the columns, but is no header of the rows below";
            return (LineOf(hint), stray);
        }

        if (numericHeader.Doubt is { } doubt)
            return (LineOf(preamble.Rows[0]), doubt);

        int firstLine = preamble.Rows[numericHeader.Length].Line.Number;
        int empty = Array.IndexOf(layout.Kinds, ColumnKind.Empty);
        if (empty >= 0)
            return (PlaceOnLine(firstLine, empty), "the values of this column are missing");

        foreach (Row row in preamble.Rows)
        {
            int column = Array.FindIndex(row.Fields, Workbook.IsShownAsTime);
            if (column < 0)
                continue;
            string why = $"this cell {Workbook.Complaint(row[column])}";
            return (PlaceOnLine(row.Line.Number, column), why);
        }

        if (request.KeepsFirstMeaning)
            return null;
        if (NumberColumns.Length == 3 && XyzText.IsNamedSo(request))
        {
            string asPositions = request.Naming(ColumnChoice.Spread(this, ["x", "y", "z"]));
            return (
                HeaderPlace,
                $"the third column may be z, or the {request.Quantity}. For z, use {asPositions}"
            );
        }

        if (!layout.MayHaveIndex)
            return null;
        string[] rest = ColumnChoice.UsualOrder(NumberColumns.Length - 1, request);
        string remedy = request.Naming(ColumnChoice.Spread(this, [ColumnNames.Ignored, .. rest]));
        string cause =
            $"the first column may be x, or may number the rows. To leave it out, use {remedy}";
        return (HeaderPlace, cause);
    }

    private void RefuseNumberAmongText(string field, int line, int column)
    {
        if (Kinds[column] != ColumnKind.Text || !NumberText.IsNumber(field))
            return;
        string advice = ColumnChoice.Advice(this, request);
        throw request.Fault(
            PlaceOnLine(line, column),
            $"this number is in a column that began without any. {advice}"
        );
    }

    private static List<TextLine> Sample(IEnumerable<TextLine> lines)
    {
        var sample = new List<TextLine>();
        long letters = 0;
        foreach (TextLine line in lines.Take(SampleLines))
        {
            sample.Add(line);
            letters += line.Text.Length;
            if (letters > SampleLetters && sample.Count >= LeastSampleLines)
                break;
        }

        return sample;
    }

    private IEnumerable<(int Line, string[] Fields)> RowsFrom(int row)
    {
        // Several rows of a braced list may share a line.
        TextLine first = preamble.Rows[0].Line;
        return lines
            .SkipWhile(line => line != first)
            .Where(line => !line.IsComment)
            .Select(line => (line.Number, Fields: Split(line)))
            .Where(line => line.Fields.Length > 0)
            .Skip(row);
    }

    private string[] Split(TextLine line) =>
        Cells.Split(line.Text, delimiter)
        ?? throw request.Fault(LineAt(line.Number), "the quotation marks do not pair up");

    private void RequireWidth(int fields, int width, int line)
    {
        if (fields > width)
        {
            string advice =
                delimiter == ',' ? ". Decimal commas need another delimiter, or quotes" : "";
            throw request.Fault(
                PlaceOnLine(line, width),
                Text.Of($"the row has {fields} fields, but there are {width} columns{advice}")
            );
        }

        // Spaces cannot show which field is blank.
        if (fields < width && delimiter == ' ')
        {
            string cause = Text.Of(
                $"a field is missing: the row has {fields}, but there are {width} columns"
            );
            throw request.Fault(PlaceOnLine(line, fields), cause + AdviceOnFirstRow(line));
        }
    }

    private InvalidDataException NoNumber(string field, int line, int column, string meaning)
    {
        string found = Text.Quoted(Spelling.Excerpt(field));
        string complaint = Workbook.Complaint(field)
            ?? $"is {found}, but must be a finite number, with no unit or grouping";
        string cause = $"the {meaning} {(field == "" ? "is missing" : complaint)}";
        return request.Fault(PlaceOnLine(line, column), cause + AdviceOnFirstRow(line));
    }

    private string AdviceOnFirstRow(int line)
    {
        bool isFirstOfSeveral = line == preamble.Rows[0].Line.Number && preamble.Rows.Length > 1;
        bool hasPlainHeader = preamble.Header is { Line.IsComment: false };
        bool mayBeHeader = isFirstOfSeveral && !hasPlainHeader && request.Header is null;
        return mayBeHeader
            ? $". If this line is no data, use {(request with { Header = true }).AsTyped}"
            : "";
    }

    private string LineOf(Row row) => LineAt(row.Line.Number);

    private string LineAt(int line) =>
        sheet is null
            ? Text.Of($"line {line}")
            : Text.Of($"sheet {Text.Quoted(sheet)}, row {line}");

    private string PlaceOnLine(int line, int column) =>
        Text.Of($"{LineAt(line)}, column {column + 1}");
}
