using System.Globalization;
using System.Text;

namespace BlobNotebooks.Tests;

/// <summary>
/// Random particles, written in a random dialect by code that shares nothing with the reader.
/// </summary>
internal sealed class RandomTable
{
    private readonly Random random;
    private readonly string delimiter;
    private readonly char mark;
    private readonly int notation;
    private readonly bool quotesAll;
    private readonly List<string> top = [];

    public RandomTable(Random random)
    {
        this.random = random;
        delimiter = random.Pick(",", ", ", ";", "\t", " ", "   ", "|");
        notation = random.Next(5);
        quotesAll = random.OneIn(6);
        mark = notation < 2 && (delimiter[0] != ',' || quotesAll) && random.OneIn(3) ? ',' : '.';
        string style = random.Pick("names", "names", "comment", "R", "pandas", "none", "count");
        bool isNamed = style is "names" or "comment" or "R";
        int dimension = random.Next(1, 4);
        int count = random.Next(2, 12);
        bool hasMass = !isNamed || !random.OneIn(4);

        double[] Draw(double least) => [.. Enumerable.Range(0, count).Select(_ => Number(least))];
        Axes = [.. Enumerable.Range(0, dimension).Select(_ => Draw(-1))];
        Masses = hasMass ? Draw(0.01) : [.. Enumerable.Repeat(1.0 / count, count)];
        List<(string Name, string[] Cells)> columns =
        [
            .. Axes.Select((axis, k) => (Heading("xyz"[k..(k + 1)]), Cells(axis))),
        ];
        if (hasMass)
            columns.Add((Heading(random.Pick("mass", "m", "weight")), Cells(Masses)));
        if (style is "names" or "R" && random.OneIn(2))
            columns.Add(("note", [.. Masses.Select(_ => Note())]));
        if (isNamed)
            columns = [.. columns.OrderBy(_ => random.Next())];
        NumberColumns =
        [
            .. Enumerable.Range(0, columns.Count).Where(k => columns[k].Name != "note"),
        ];
        Rows =
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => columns.Select(column => column.Cells[i]).ToArray()),
        ];

        if (random.OneIn(3))
        {
            top.Add(
                random.Pick("# initial particle data", "% run 7 of 12", "// Größe", "# \"draft")
            );
        }

        WriteHeader(style, [.. columns.Select(column => column.Name)]);
    }

    public double[][] Axes { get; }

    public double[] Masses { get; }

    public string[][] Rows { get; }

    public int[] NumberColumns { get; }

    /// <summary>The label before each row, if they have any.</summary>
    private Func<int, string>? Label { get; set; }

    public string Content()
    {
        IEnumerable<string> rows = Rows.Select(
            (cells, i) => string.Join(delimiter, Label is null ? cells : [Label(i), .. cells])
        );
        string[] lines = [.. top, .. rows.Select(row => random.OneIn(20) ? "\n" + row : row)];
        return (string.Join('\n', lines) + random.Pick("", "\n", "\n\n")).Replace(
            "\n",
            random.Pick("\n", "\r\n", "\r"),
            StringComparison.Ordinal
        );
    }

    public byte[] Encoded(string text)
    {
        Encoding encoding = random.Pick(
            new UTF8Encoding(false),
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            Encoding.Latin1
        );
        return [.. encoding.GetPreamble(), .. encoding.GetBytes(text)];
    }

    private bool IsSpaced => delimiter[0] == ' ';

    private void WriteHeader(string style, string[] names)
    {
        string Line(IEnumerable<string> fields) => string.Join(delimiter, fields);
        switch (style)
        {
            case "names":
                if (random.OneIn(3))
                    top.Add(random.Pick("My particles", "Run 7", "Step 100 time 0.5"));
                top.Add(Line(names.Select(Field)));
                break;
            case "comment":
                top.Add("# " + Line(names));
                break;
            case "R" when !quotesAll:
                top.Add(Line(names.Select(Quoted)));
                Label = i => $"\"{i + 1}\"";
                break;
            case "R":
                top.Add(Line(names.Prepend("").Select(Quoted)));
                Label = i => $"\"{i + 1}\"";
                break;
            case "pandas":
                bool hasIndex = !IsSpaced && random.OneIn(2);
                top.Add((hasIndex ? delimiter : "") + Line(names.Select((_, k) => Field($"{k}"))));
                Label = hasIndex ? i => $"{i}" : null;
                break;
            case "count":
                top.Add(Line([$"{Rows.Length}", $"{Axes.Length}"]));
                break;
        }
    }

    // For fractions, an odd number of 1024ths, which is exact.
    private double Number(double least) =>
        notation == 4
            ? (2 * random.Next((int)(least * 500), 500) + 1) / 1024.0
            : (least + (1 - least) * random.NextDouble()) * Math.Pow(10, random.Next(-8, 5));

    private string[] Cells(double[] values) =>
        [.. values.Select(value => Field(Written(value).Replace('.', mark)))];

    private string Written(double value) =>
        notation switch
        {
            0 => value.ToString("R", CultureInfo.InvariantCulture),
            1 => value.ToString("e18", CultureInfo.InvariantCulture),
            2 => value.ToString("E16", CultureInfo.InvariantCulture).Replace('E', 'D'),
            3 => value
                .ToString("R", CultureInfo.InvariantCulture)
                .Replace("E", "*^", StringComparison.Ordinal),
            _ => FormattableString.Invariant($"{value * 1024}/1024"),
        };

    private string Heading(string name) =>
        (random.OneIn(2) ? name : name.ToUpperInvariant())
        + random.Pick("", "", "/mm", " (kg)", " [m]", "_i");

    private string Note() =>
        random.Pick(
            Field("odd"),
            Field("B12"),
            Quoted("a, b; c"),
            Quoted("say \"\"hi\"\""),
            Quoted("two\nlines"),
            Field("2024-03-01"),
            IsSpaced ? "none" : ""
        );

    private string Field(string text) => quotesAll ? Quoted(text) : text;

    private static string Quoted(string text) => $"\"{text}\"";
}
