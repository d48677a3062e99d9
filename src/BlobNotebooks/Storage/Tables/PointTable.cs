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
        var preamble = new Preamble(sample, needed);
        delimiter = preamble.Delimiter;
        string[] first = preamble.FirstGoodRow
            ?? throw new InvalidDataException($"{path} has no row of numbers{(sample.Length == SampleLines ? $" in its first {Text.Count(SampleLines)} lines" : "")}.");
        if (columns is null && preamble.HintLine >= 0)
            throw Fault(preamble.HintLine + 1, null, "this line seems to name the columns, but is no header of the rows below. Name them with the argument columns");
        string[] headings = columns?.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries) ?? preamble.Headings ?? Conventional(first.Length, needed, preamble.FirstRow + 1);
        Dictionary<string, int> places;
        try
        {
            places = ColumnNames.Match(headings, needed, k => k >= first.Length || first[k] == "" || NumberText.IsNumber(first[k]) || columns is not null);
        }
        catch (FormatException error)
        {
            throw columns is null
                ? Fault(preamble.HeaderLine + 1, null, $"{error.Message}. Mend the header, or name the columns with the argument columns")
                : new ArgumentException($"columns is {Text.Quoted(columns)}: {error.Message}.", nameof(columns));
        }

        ReadRows(preamble.FirstRow, headings.Length, places);
        RequireOneDecimalMark();
    }

    public IReadOnlyList<double>[] Axes => [.. Enumerable.Range(0, 3).Select(axis => this[Points.AxisName(axis)]).OfType<IReadOnlyList<double>>()];

    public IReadOnlyList<double>? this[string meaning] => values.GetValueOrDefault(meaning);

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

            // Spaces cannot show which field is blank.
            if (delimiter == ' ' && fields.Length < width)
                throw Fault(line, fields.Length + 1, Text.Of($"a field is missing: the row has {fields.Length}, but there are {width} columns"));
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
