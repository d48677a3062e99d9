namespace BlobNotebooks;

/// <summary>
/// Lines of CSV with numbers that read back exactly, and text that no spreadsheet takes for a
/// formula.
/// </summary>
internal static class CsvText
{
    public static void Save(string path, (string Name, IReadOnlyList<double> Values)[] columns)
    {
        string Row(int i) => Line(columns.Select(column => (object)column.Values[i]));
        string header = Line(columns.Select(column => column.Name));
        IEnumerable<string> rows = Enumerable.Range(0, columns[0].Values.Count).Select(Row);
        AtomicFile.Write(path, rows.Prepend(header));
    }

    public static string Line(IEnumerable<object?> fields) =>
        string.Join(',', fields.Select(Field)) + "\n";

    private static string Field(object? value) =>
        value switch
        {
            null => "",
            double number => Text.Exact(number),
            bool flag => flag ? "true" : "false",
            string text when LooksLikeFormula(text) => Quoted("'" + text),
            string text => Quoted(text),
            _ => Text.Of($"{value}"),
        };

    private static bool LooksLikeFormula(string text) =>
        text.TrimStart() is ['=' or '+' or '-' or '@', ..];

    private static string Quoted(string text) =>
        text.Any(letter => letter is ',' or ';' or '"' || char.IsControl(letter))
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
}
