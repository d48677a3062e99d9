using System.Globalization;
using System.Text.RegularExpressions;

namespace BlobNotebooks.Tests;

/// <summary>The independently computed values in data/reference.</summary>
internal static partial class ReferenceData
{
    public static IEnumerable<Dictionary<string, string>> Rows(string file)
    {
        string[][] lines =
        [
            .. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "data", "reference", file))
                .Select(line =>
                    CommaOutsideQuotes().Split(line).Select(field => field.Trim('"')).ToArray()
                ),
        ];
        return lines.Skip(1).Select(fields => lines[0].Zip(fields).ToDictionary());
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);

    public static int Whole(this Dictionary<string, string> row, string column) =>
        (int)row.Number(column);

    public static InteractionKernel Kernel(this Dictionary<string, string> row) =>
        Expressions.Kernel(row["kernel"]);

    public static InitialDensity Density(this Dictionary<string, string> row) =>
        Expressions.Density(row["density"]);

    [GeneratedRegex(",(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)")]
    private static partial Regex CommaOutsideQuotes();
}
