using System.IO.Compression;
using System.Text.RegularExpressions;

namespace BlobNotebooks;

/// <summary>A workbook, rewritten so that ExcelDataReader shows what it holds.</summary>
/// <remarks>
/// The library gives errors such as #DIV/0!, and formulas that were never calculated, as empty
/// cells or zeros. It does not know Strict Open XML, and reads a whole sheet to find its size.
/// </remarks>
internal static partial class WorkbookCopy
{
    /// <summary>What a formula that was never calculated shows.</summary>
    public const string Uncalculated = "#UNCALCULATED!";

    private const long MostBytesInSheet = 1_000_000_000;
    private const int LettersInPiece = 1 << 15;
    private const string CellEnd = "</c>";

    private const string StrictCells = "http://purl.oclc.org/ooxml/spreadsheetml/main";
    private const string UsualCells = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string StrictLinks = "http://purl.oclc.org/ooxml/officeDocument/relationships";
    private const string UsualLinks =
        "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    // It stands in for a sheet that is too large: one cell, in the farthest corner.
    private const string WidestSheet = $"""
        <worksheet xmlns="{UsualCells}"><sheetData>
        <row r="1048576"><c r="XFD1048576"><v>0</v></c></row>
        </sheetData></worksheet>
        """;

    /// <summary>The copy is in memory.</summary>
    public static MemoryStream Of(ZipArchive workbook, double mostCells)
    {
        // XlsxWriter saves 0 for each formula, and asks that all be calculated on opening.
        bool hasPlaceholders = workbook
            .Entries.Where(entry => EndsIn(entry, "workbook.xml"))
            .SelectMany(Pieces)
            .Any(CalculatesOnOpening().IsMatch);

        var copy = new MemoryStream();
        using (var archive = new ZipArchive(copy, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (ZipArchiveEntry entry in workbook.Entries.Where(IsXml))
            {
                IEnumerable<string> xml = HasMoreCells(entry, mostCells)
                    ? [WidestSheet]
                    : Pieces(entry);
                ZipArchiveEntry added = archive.CreateEntry(
                    entry.FullName,
                    CompressionLevel.Fastest
                );
                using var writer = new StreamWriter(added.Open());
                foreach (string piece in xml)
                    writer.Write(Rewritten(piece, hasPlaceholders));
            }
        }

        copy.Position = 0;
        return copy;
    }

    private static bool EndsIn(ZipArchiveEntry entry, string ending) =>
        entry.FullName.EndsWith(ending, StringComparison.OrdinalIgnoreCase);

    private static bool IsXml(ZipArchiveEntry entry) =>
        EndsIn(entry, ".xml") || EndsIn(entry, ".rels");

    private static bool HasMoreCells(ZipArchiveEntry entry, double mostCells) =>
        entry.Length > mostCells * CellEnd.Length
        && Pieces(entry).Sum(piece => (long)piece.AsSpan().Count(CellEnd)) > mostCells;

    private static string Rewritten(string xml, bool hasPlaceholders)
    {
        const string Marked =
            $$"""<${p}c${place} t="str"><${p}v>{{Uncalculated}}</${p}v></${p}c>""";
        string Mark(Match cell) =>
            cell.Groups["zero"].Success && !hasPlaceholders ? cell.Value : cell.Result(Marked);

        xml = xml.Replace(StrictCells, UsualCells, StringComparison.Ordinal)
            .Replace(StrictLinks, UsualLinks, StringComparison.Ordinal);
        return FormulaWithNoValue().Replace(ErrorType().Replace(xml, "t=\"str\""), Mark);
    }

    // The text in pieces that cut no cell and no tag.
    private static IEnumerable<string> Pieces(ZipArchiveEntry entry)
    {
        if (entry.Length > MostBytesInSheet)
        {
            throw new FormatException(
                $"a sheet unpacks to {Text.Bytes(entry.Length)}, and the limit is 1 GB"
            );
        }

        using var reader = new StreamReader(entry.Open());
        var letters = new char[LettersInPiece];
        int kept = 0;
        while (true)
        {
            int filled = kept + reader.ReadBlock(letters, kept, letters.Length - kept);
            if (filled < letters.Length)
            {
                yield return new(letters, 0, filled);
                yield break;
            }

            int cut = LastCut(letters);
            yield return new(letters, 0, cut);
            kept = filled - cut;
            Array.Copy(letters, cut, letters, 0, kept);
            if (cut == 0)
                Array.Resize(ref letters, 2 * letters.Length);
        }
    }

    private static int LastCut(char[] letters)
    {
        foreach (ValueMatch cell in LastCellStart().EnumerateMatches(letters))
            return cell.Index;
        return Math.Max(0, Array.LastIndexOf(letters, '<'));
    }

    [GeneratedRegex(@"<(\w+:)?c[\s>]", RegexOptions.RightToLeft)]
    private static partial Regex LastCellStart();

    [GeneratedRegex("""fullCalcOnLoad=["'](1|true)""")]
    private static partial Regex CalculatesOnOpening();

    [GeneratedRegex("""t="e"(?<=<(\w+:)?c [^<>]{0,200})""")]
    private static partial Regex ErrorType();

    // Or with the value 0. One of type str has been calculated, and gave a text.
    [GeneratedRegex(
        """
            <(?<p>(\w+:)?)c (?=[\s>]) (?![^<>]*t="str")
            (?= (?: [^<>]*? (?<place>\sr="\w+") )? ) [^<>]*> \s*
            <\k<p>f (?: [^<>]*/> | [^<>]*>[^<>]*</\k<p>f> ) \s*
            (?: <\k<p>v\s*/> | <\k<p>v> (?<zero>0(\.0)?)? </\k<p>v> )? \s*
            </\k<p>c>
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex FormulaWithNoValue();
}
