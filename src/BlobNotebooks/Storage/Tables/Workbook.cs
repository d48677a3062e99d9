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

    // Excel counts days from 1900. An earlier date than this may be a number in the wrong format.
    private const int FirstPlainYear = 1950;

    private const string TimeMark = " in a time format";

    // The library asks for code page 1252 even where it has no use for it.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Whether a field is a number that is shown as a time or an early date.</summary>
    public static bool IsShownAsTime(string field) =>
        field.EndsWith(TimeMark, StringComparison.Ordinal);

    /// <summary>Why a field is no number, if its workbook knows; otherwise null.</summary>
    public static string? Complaint(string field)
    {
        if (IsShownAsTime(field))
            return "has the format of a date or a time. If it is a number, format it as one";
        return field == WorkbookCopy.Uncalculated
            ? $"is a formula that was never calculated ({field}). Calculate the workbook in a "
                + "spreadsheet program and save it, or write values in place of the formulas"
            : null;
    }

    public static TextTable Read(ZipArchive archive, ReadRequest request)
    {
        NpzFile.RequireIntact(archive);
        using Stream stream = WorkbookCopy.Of(archive, MostCells);
        List<Sheet> sheets = ReadSheets(stream, request);
        if (sheets.Count == 0)
            throw new FormatException("the workbook has no sheet");

        Sheet chosen = request.Part is { } part
            ? sheets[DataFile.FindPart(part, [.. sheets.Select(sheet => sheet.Name)], "sheet")]
            : OnlySheetOfNumbers(sheets, request);
        return new(chosen.Lines, '\t', request, chosen.Name);
    }

    private static Sheet OnlySheetOfNumbers(List<Sheet> sheets, ReadRequest request)
    {
        List<Sheet> filled = sheets.FindAll(sheet => sheet.HasNumbers);

        // Add-ins keep their settings on hidden sheets, which the user does not know of.
        if (filled.Exists(sheet => sheet.IsVisible))
            filled.RemoveAll(sheet => !sheet.IsVisible);
        if (filled is [] or [{ IsVisible: true }])
            return filled.FirstOrDefault(sheets[0]);

        string list = string.Join(", ", filled.Select(sheet => Text.Quoted(sheet.Name)));
        string remedy = (request with { Part = filled[0].Name }).AsTyped;
        string cause = filled[0].IsVisible
            ? $"the sheets {list} all hold numbers"
            : $"only hidden sheets hold numbers: {list}";
        throw request.Fault($"{cause}. Choose one, as in {remedy}");
    }

    private static List<Sheet> ReadSheets(Stream stream, ReadRequest request)
    {
        var sheets = new List<Sheet>();
        try
        {
            using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(stream);
            for (int sheet = 0; sheet < reader.ResultsCount; sheet++, reader.NextResult())
            {
                string name = reader.Name ?? "";
                bool isWanted = request.Part?.Equals(name, StringComparison.OrdinalIgnoreCase)
                    ?? true;
                bool isTooLarge = (double)reader.RowCount * reader.FieldCount > MostCells;
                List<TextLine> lines =
                    isWanted && !isTooLarge
                        ? ReadLines(reader, request.DecimalSeparator ?? '.')
                        : [];
                bool isVisible = reader.VisibleState is not ("hidden" or "veryhidden");
                sheets.Add(new(name, isVisible, isTooLarge ? null : lines));
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The library reports damage by whatever exception it happens to meet.
            throw new FormatException("it is a damaged workbook", error);
        }

        return sheets;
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
            DateTime date => date.ToString("s", CultureInfo.InvariantCulture)
                + (date.Year < FirstPlainYear ? TimeMark : ""),
            TimeSpan time => Text.Of($"{time}{TimeMark}"),
            var other => string.Concat(Text.Of($"{other}").Select(PlainLetter)),
        };

    // No letter of a text may end its cell.
    private static char PlainLetter(char letter)
    {
        if (letter == '"')
            return '\'';
        return char.IsControl(letter) ? ' ' : letter;
    }

    // Its lines are null if it is too large to be read.
    private sealed class Sheet(string name, bool isVisible, List<TextLine>? lines)
    {
        public string Name => name;

        public bool IsVisible => isVisible;

        public bool HasNumbers =>
            lines?.Any(line => line.Text.Split('\t').Any(NumberText.IsNumber)) ?? true;

        public List<TextLine> Lines =>
            lines
            ?? throw new FormatException(
                $"the sheet {Text.Quoted(name)} spans more than {Text.Count(MostCells)} cells, "
                    + "which is the limit"
            );
    }
}
