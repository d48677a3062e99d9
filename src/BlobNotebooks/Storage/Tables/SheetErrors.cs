using System.IO.Compression;
using System.Text.RegularExpressions;

namespace BlobNotebooks;

/// <summary>
/// Makes text of a workbook's errors, such as #DIV/0!, and of formulas that were never calculated.
/// </summary>
/// <remarks>
/// ExcelDataReader gives both as empty cells, so a row of them would vanish in silence.
/// </remarks>
internal static partial class SheetErrors
{
    private const long MostBytesInSheet = 1_000_000_000;

    /// <summary>A copy of the workbook, in memory.</summary>
    public static MemoryStream Reveal(ZipArchive workbook)
    {
        var copy = new MemoryStream();
        using (var archive = new ZipArchive(copy, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (ZipArchiveEntry entry in workbook.Entries.Where(IsXml))
            {
                if (entry.Length > MostBytesInSheet)
                {
                    throw new FormatException(
                        $"a sheet unpacks to {Text.Bytes(entry.Length)}, and the limit is 1 GB"
                    );
                }

                using var reader = new StreamReader(entry.Open());
                string xml = ErrorType().Replace(reader.ReadToEnd(), "t=\"str\"");
                xml = UncalculatedCell()
                    .Replace(xml, """<c ${place} t="str"><v>#UNCALCULATED!</v></c>""");
                using var writer = new StreamWriter(
                    archive.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open()
                );
                writer.Write(xml);
            }
        }

        copy.Position = 0;
        return copy;
    }

    private static bool IsXml(ZipArchiveEntry entry) =>
        entry.FullName.EndsWith(".xml", StringComparison.OrdinalIgnoreCase)
        || entry.FullName.EndsWith(".rels", StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex("""t="e"(?<=<(\w+:)?c [^<>]{0,200})""")]
    private static partial Regex ErrorType();

    // A formula with no value. One of type str has been calculated, and gave an empty text.
    [GeneratedRegex(
        """
            <c\ (?<place>r="\w+") (?![^<>]*t="str") [^<>]*>
            <f (?: [^<>]*/> | [^<>]*>[^<>]*</f> )
            (?: <v\s*/> | <v></v> )?
            </c>
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex UncalculatedCell();
}
