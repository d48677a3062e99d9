namespace BlobNotebooks;

/// <summary>A text file with a row for each point: its coordinates, and a mass or a density or both.</summary>
/// <remarks>The layout is detected from the first lines. Whatever could be read in two ways is refused, with its place.</remarks>
internal sealed class PointTable
{
    private const int SampleLines = 1000;

    private readonly string path;
    private readonly char delimiter;
    private readonly char? givenMark;
    private readonly Dictionary<string, List<double>> values = [];

    // The first field with each decimal mark, and whether any field shows that mark to be decimal.
    private readonly Dictionary<char, (int Line, int Column, string Field, bool IsCertain)> marks = [];

    public PointTable(string path, string needed, string? columns, char? decimalSeparator)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        if (decimalSeparator is not (null or '.' or ','))
            throw new ArgumentException($"decimalSeparator is '{decimalSeparator}', but must be '.' or ','.", nameof(decimalSeparator));
        (this.path, givenMark) = (path, decimalSeparator);
        string[] sample = [.. TextLines.Of(path).Take(SampleLines)];
        delimiter = DelimitedRows.Detect(sample);
        int start = Array.FindIndex(sample, line => !DelimitedRows.IsComment(line) && IsData(DelimitedRows.Split(line, delimiter)));
        if (start < 0)
            throw new InvalidDataException($"{path} has no row of numbers{(sample.Length == SampleLines ? $" in its first {Text.Count(SampleLines)} lines" : "")}.");

        (string[]? header, int headerLine) = FindHeader(sample, start, needed, isOverridden: columns is not null);
        string[] first = DelimitedRows.Split(sample[start], delimiter);
        string[] headings = columns?.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries) ?? header ?? Conventional(first.Length, needed, start + 1);
        Dictionary<string, int> places;
        try
        {
            places = ColumnNames.Match(headings, needed, k => k >= first.Length || first[k] == "" || NumberText.IsNumber(first[k]) || columns is not null);
        }
        catch (FormatException error)
        {
            throw columns is null
                ? Fault(headerLine + 1, null, $"{error.Message}. Mend the header, or name the columns with the argument columns")
                : new ArgumentException($"columns is {Text.Quoted(columns)}: {error.Message}.", nameof(columns));
        }

        // Anything with a digit between the header and the first good row is a damaged row, not a line of units.
        int from = Enumerable.Range(0, start).FirstOrDefault(k => IsDamagedRow(sample[k], first.Length, k > headerLine && header is not null), start);
        ReadRows(from, headings.Length, places);
        RequireOneDecimalMark();
    }

    public IReadOnlyList<double>[] Axes => [.. Enumerable.Range(0, 3).Select(axis => this[Points.AxisName(axis)]).OfType<IReadOnlyList<double>>()];

    public IReadOnlyList<double>? this[string meaning] => values.GetValueOrDefault(meaning);

    private static bool IsData(string[] fields) => fields.Count(NumberText.IsNumber) is >= 2 and var numbers && 2 * numbers >= fields.Count(field => field != "");

    private bool IsDamagedRow(string line, int width, bool isAfterHeader) => !DelimitedRows.IsComment(line) && DelimitedRows.Split(line, delimiter) is var fields
        && (isAfterHeader ? fields.Any(NumberText.IsNumber) || fields.Any(field => field is [>= '0' and <= '9', ..]) : fields.Length == width && NumberText.IsNumber(fields[0]));

    // The last line above the data that names columns. NumPy writes it as a comment, with a delimiter of its own.
    private (string[]? Headings, int Line) FindHeader(string[] sample, int start, string needed, bool isOverridden)
    {
        int width = DelimitedRows.Split(sample[start], delimiter).Length;
        (string[] Fields, int Line)[] above = [.. Enumerable.Range(0, start).Reverse().SelectMany(k =>
            (DelimitedRows.IsComment(sample[k]) ? $"{delimiter},; " : $"{delimiter}").Select(mark => (DelimitedRows.Split(sample[k].TrimStart(' ').TrimStart('#', '%', '!', '/'), mark), k)))
            .Where(line => line.Item1.Length > 0)];
        int Known(string[] fields) => fields.Count(field => ColumnNames.Meaning(field) is not (null or ColumnNames.Ignored));
        foreach (Func<string[], bool> isHeader in new Func<string[], bool>[]
        {
            fields => Known(fields) >= 2 && fields.Length == width,
            fields => Known(fields) >= 2 && 2 * Known(fields) >= fields.Length,
            fields => fields.Length == width && !fields.Any(NumberText.IsNumber) && (fields == above[0].Fields || fields.Any(field => ColumnNames.Meaning(field) == needed)),
        })
        {
            if (above.FirstOrDefault(line => isHeader(line.Fields)) is { Fields: not null } found)
                return found;
        }

        // A line that speaks of the columns in some other way may well give another order than the conventional one.
        (string[]? Words, int Line) hint = above.FirstOrDefault(line => line.Fields.SelectMany(field => field.Split(' ', ',', ';', '\t', '=')).Count(word => ColumnNames.Meaning(word) is "x" or ColumnNames.Mass or ColumnNames.Density) >= 2);
        return hint.Words is null || isOverridden ? (null, -1) : throw Fault(hint.Line + 1, null, "this line seems to name the columns, but is no header of the rows below. Name them with the argument columns");
    }

    private string[] Conventional(int width, string needed, int line) => (width, needed) switch
    {
        ( <= 4, _) => [.. Enumerable.Range(0, width - 1).Select(Points.AxisName), needed],
        (5, ColumnNames.Mass) => ["x", "y", "z", ColumnNames.Mass, ColumnNames.Density],
        _ => throw Fault(line, null, Text.Of($"there are {width} columns and no header. Name them with the argument columns")),
    };

    private void ReadRows(int from, int width, Dictionary<string, int> places)
    {
        foreach (string meaning in places.Keys)
            values[meaning] = [];
        IEnumerable<string> lines = TextLines.Of(path).Skip(from);
        foreach ((int line, string[] fields) in DelimitedRows.Rows(lines, delimiter, from + 1, line => throw Fault(line, null, "the quotation marks do not pair up")))
        {
            if (fields.Length > width)
                throw Fault(line, width + 1, Text.Of($"the row has {fields.Length} fields, but there are {width} columns") + (delimiter == ',' ? ". Decimal commas need another delimiter, or quotes" : ""));
            foreach ((string meaning, int column) in places)
                values[meaning].Add(Number(column < fields.Length ? fields[column] : "", line, column + 1, meaning));
            if (values.GetValueOrDefault(ColumnNames.Time) is { } times && times[^1] != times[0])
                throw Fault(line, places[ColumnNames.Time] + 1, "the time changes, but the file must hold one time only");
            if (values["x"].Count > Particles.MostParticles)
                throw Fault(line, null, $"there are more than {Text.Count(Particles.MostParticles)} rows, which is the limit");
        }
    }

    private double Number(string field, int line, int column, string meaning)
    {
        double value = NumberText.Parse(field) is { } parsed && Math.Abs(parsed) < 1e300
            ? parsed
            : throw Fault(line, column, field == "" ? $"the {meaning} is missing" : $"the {meaning} is {Text.Quoted(field[..Math.Min(field.Length, 60)])}, but must be a finite number, with no unit or grouping");
        if (value < 0 && meaning is ColumnNames.Mass or ColumnNames.Density)
            throw Fault(line, column, $"the {meaning} is {field}, but must be 0 or more");
        if (field.AsSpan().IndexOfAny('.', ',') is >= 0 and var at && !(marks.TryGetValue(field[at], out var seen) && seen.IsCertain))
            marks[field[at]] = (seen.Field is null ? (line, column, field, false) : seen) with { Item4 = !NumberText.CouldBeGrouped(field) };
        return value;
    }

    // 1,234 and 1.234 are each a thousand in some countries. Semicolons go with decimal commas, and the rest with points.
    private void RequireOneDecimalMark()
    {
        char usual = delimiter == ';' ? ',' : '.';
        char mark = givenMark ?? marks.Where(seen => seen.Value.IsCertain).OrderBy(seen => seen.Value.Line).Select(seen => seen.Key).FirstOrDefault(usual);
        foreach ((char other, (int line, int column, string field, _)) in marks.Where(seen => seen.Key != mark))
        {
            throw Fault(line, column, givenMark is not null || marks.ContainsKey(mark)
                ? $"{field} has '{other}' where the file's decimal separator is '{mark}'. Write numbers without grouping"
                : $"the '{other}' in {field} may be a decimal separator or may group thousands. Say which with the argument decimalSeparator");
        }
    }

    private InvalidDataException Fault(int line, int? column, string cause) => new(Text.Of($"{path}, line {line}{(column is null ? "" : ", column ")}{column}: {cause}."));
}
