using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace BlobNotebooks;

/// <summary>
/// A sheet of an Excel workbook, as lines of text, so that titles and headers are found as in any
/// table.
/// </summary>
internal static class Workbook
{
    private const double MostCells = 50_000_000;

    // The library asks for code page 1252 even where it has no use for it.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static TextTable Read(ZipArchive archive, ReadRequest request)
    {
        NpzFile.RequireIntact(archive);
        using Stream stream = SheetErrors.Reveal(archive);
        List<(string Name, List<TextLine> Lines)> sheets = ReadSheets(stream, request);
        string[] names = [.. sheets.Select(sheet => sheet.Name)];
        if (names.Length == 0)
            throw new FormatException("the workbook has no sheet");
        int chosen = request.Part is { } part
            ? DataFile.FindPart(part, names, "sheet")
            : OnlySheetOfNumbers();
        return new(sheets[chosen].Lines, '\t', request, names[chosen]);

        int OnlySheetOfNumbers()
        {
            int[] filled =
            [
                .. Enumerable.Range(0, names.Length).Where(k => sheets[k].Lines.Any(HasNumber)),
            ];
            if (filled.Length <= 1)
                return filled.FirstOrDefault();
            string list = string.Join(", ", filled.Select(k => Text.Quoted(names[k])));
            string remedy = (request with { Part = names[filled[0]] }).AsTyped;
            throw request.Fault($"the sheets {list} all hold numbers. Choose one, as in {remedy}");
        }
    }

    private static bool HasNumber(TextLine line) => line.Text.Split('\t').Any(NumberText.IsNumber);

    private static List<(string Name, List<TextLine> Lines)> ReadSheets(
        Stream stream,
        ReadRequest request
    )
    {
        var sheets = new List<(string, List<TextLine>)>();
        string? tooLarge = null;
        try
        {
            using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(stream);
            for (int sheet = 0; sheet < reader.ResultsCount; sheet++, reader.NextResult())
            {
                string name = reader.Name ?? "";
                bool isWanted = request.Part?.Equals(name, StringComparison.OrdinalIgnoreCase)
                    ?? true;
                double cells = (double)reader.RowCount * reader.FieldCount;
                if (!isWanted)
                    sheets.Add((name, []));
                else if (cells > MostCells)
                    tooLarge = name;
                else
                    sheets.Add((name, ReadLines(reader, request.DecimalSeparator ?? '.')));
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The library reports damage by whatever exception it happens to meet.
            throw new FormatException("it is a damaged workbook", error);
        }

        if (tooLarge is null)
            return sheets;
        throw new FormatException(
            $"the sheet {Text.Quoted(tooLarge)} spans more than {Text.Count(MostCells)} cells, "
                + "which is the limit"
        );
    }

    private static List<TextLine> ReadLines(IExcelDataReader reader, char mark)
    {
        var lines = new List<TextLine>();
        for (int row = 1; reader.Read(); row++)
        {
            IEnumerable<string> cells = Enumerable
                .Range(0, reader.FieldCount)
                .Select(k => Cell(reader, k, mark));
            string text = string.Join('\t', cells).TrimEnd('\t');
            if (text != "")
                lines.Add(new(row, text));
        }

        return lines;
    }

    private static string Cell(IExcelDataReader reader, int column, char mark) =>
        reader.GetValue(column) switch
        {
            null => "",
            double number => Text.Exact(number).Replace('.', mark),
            DateTime date => date.ToString("s", CultureInfo.InvariantCulture),
            var other => string.Concat(Text.Of($"{other}").Select(PlainLetter)),
        };

    // No letter of a text may end its cell.
    private static char PlainLetter(char letter)
    {
        if (letter == '"')
            return '\'';
        return char.IsControl(letter) ? ' ' : letter;
    }
}
