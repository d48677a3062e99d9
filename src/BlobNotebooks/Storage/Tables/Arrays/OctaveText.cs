using System.Globalization;
using System.Text.RegularExpressions;

namespace BlobNotebooks;

/// <summary>
/// What Octave's save writes: for each variable, comments with its name, type and shape, and then
/// its values.
/// </summary>
internal static partial class OctaveText
{
    private const int LinesBeforeFirstVariable = 10;

    public static bool IsOne(string path)
    {
        string[] top = [.. TextLines.Of(path).Take(LinesBeforeFirstVariable)];
        return top.Zip(top.Skip(1)).Any(pair => BeginVariable(pair.First, pair.Second));

        static bool BeginVariable(string line, string next) =>
            KeyOf(line) == "name" && KeyOf(next) == "type" && KnownType().IsMatch(next);

        static string KeyOf(string line) => Keyword().Match(line).Groups[1].Value;
    }

    public static NumberArray[] Read(string path)
    {
        var variables = new List<Variable>();
        foreach ((int k, string line) in TextLines.Of(path).Index())
        {
            Match keyword = Keyword().Match(line);
            string key = keyword.Groups[1].Value;
            string value = keyword.Groups[2].Value.Trim();
            var numbered = new TextLine(k + 1, line);
            if (key == "name")
                variables.Add(new(value));
            else if (keyword.Success)
                variables.LastOrDefault()?.Keywords.TryAdd(key, value);
            else if (!numbered.IsComment && !string.IsNullOrWhiteSpace(line))
                variables.LastOrDefault()?.Lines.Add(numbered);
        }

        return [.. variables.Select(ToArray)];
    }

    private static NumberArray ToArray(Variable variable)
    {
        string title = NumberArray.TitleOf(variable.Name);
        string type = variable.Keywords.GetValueOrDefault("type", "");
        if (type == "cell")
            throw new FormatException($"{title} is a cell array. Save plain matrices");
        if (!NumericType().IsMatch(type))
        {
            // A range might be a coordinate, so it must not pass for a parameter.
            var refusal = new FormatException(
                $"{title} is of type {Spelling.Excerpt(type)}. "
                    + "Save it as a full matrix, such as [x]"
            );
            if (ColumnNames.IsQuantity(variable.Name))
                throw refusal;
            return new(variable.Name, [], () => throw refusal) { IsText = true };
        }

        // With "ndims", the first line is the shape and the values are stored first index fastest.
        bool isColumnMajor = variable.Keywords.ContainsKey("ndims");
        string rows = variable.Keywords.GetValueOrDefault("rows", "1");
        string columns = variable.Keywords.GetValueOrDefault("columns", "1");
        string firstLine = variable.Lines.FirstOrDefault().Text ?? "";
        string[] lengths = isColumnMajor ? Fields(firstLine) : [rows, columns];
        if (!lengths.All(NumberText.IsCount))
            throw new FormatException($"the shape of {title} is damaged");
        int[] shape =
        [
            .. lengths.Select(length => int.Parse(length, CultureInfo.InvariantCulture)),
        ];

        double[] values = [.. variable.Lines.Skip(isColumnMajor ? 1 : 0).SelectMany(Numbers)];
        if (shape.Aggregate(1.0, (product, length) => product * length) != values.Length)
        {
            throw new FormatException(
                $"{title} should have {NumberArray.ShapeText(shape)} values, "
                    + $"but has {Text.Count(values.Length)}"
            );
        }

        return new(variable.Name, shape, () =>
            isColumnMajor ? NumberArray.FromColumnMajor(values, shape) : values
        );
    }

    private static string[] Fields(string line) =>
        line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    private static IEnumerable<double> Numbers(TextLine line)
    {
        foreach (string field in Fields(line.Text))
        {
            if (!NumberText.StandsForNumber(field))
            {
                string found = Text.Quoted(Spelling.Excerpt(field));
                throw new FormatException(Text.Of($"line {line.Number} has {found} for a number"));
            }

            yield return NumberText.Parse(field) ?? double.NaN;
        }
    }

    [GeneratedRegex(@"^\s*[#%] (name|type|rows|columns|ndims|elements): (.*)")]
    private static partial Regex Keyword();

    [GeneratedRegex(@"(matrix|scalar|string|range|bool|struct|cell|handle)\s*\z")]
    private static partial Regex KnownType();

    [GeneratedRegex(@"^(global )?(float |bool |u?int[0-9]+ )?(matrix|scalar)\z")]
    private static partial Regex NumericType();

    private sealed record Variable(string Name)
    {
        public Dictionary<string, string> Keywords { get; } = [];

        public List<TextLine> Lines { get; } = [];
    }
}
