using System.IO.Compression;

namespace BlobNotebooks.Tests;

/// <summary>Workbooks whose XML is typed here, after the conventions of their writers.</summary>
public class WorkbookTests : TableFiles
{
    private const string Cells = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Links =
        "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string CalculateOnOpening = """<calcPr fullCalcOnLoad="1"/>""";
    private const string Plain = "<row><c><v>0.1</v></c><c><v>0.5</v></c><c><v>2</v></c></row>";

    [Theory]
    [InlineData("""<c r="B1"><f>A1*2</f><v>0</v></c>""", CalculateOnOpening)]
    [InlineData("""<c s="0" r="B1"><f t="shared" si="0"/><v>0</v></c>""", CalculateOnOpening)]
    [InlineData("<c><f>A1*2</f></c>", "")]
    public void AFormulaThatWasNeverCalculatedIsRefused(string cell, string settings) =>
        Check.Refused(
            () => Particles.Read(Book(RowWith(cell), settings)),
            "the y",
            "never calculated"
        );

    [Theory]
    [InlineData("<c><f>A1*0</f><v>0</v></c>", "", "0.1 0 2")]
    [InlineData("<c><f>A1*2</f><v>0.2</v></c>", CalculateOnOpening, "0.1 0.2 2")]
    [InlineData("<c><v>0</v></c>", CalculateOnOpening, "0.1 0 2")]
    public void AValueThatWasSavedIsRead(string cell, string settings, string expected) =>
        Assert.Equal(expected, Listed(Particles.Read(Book(RowWith(cell), settings))));

    [Fact]
    public void EveryFormulaOfALongSheetIsSeen()
    {
        const int Rows = 5000;
        string rows = string.Concat(Enumerable.Repeat(RowWith("<c><f>A1</f><v>0</v></c>"), Rows));
        using ZipArchive book = ZipFile.OpenRead(Book(rows, CalculateOnOpening));
        Assert.Equal(Rows, FirstSheet(book, mostCells: 3 * Rows).AsSpan().Count("UNCALCULATED"));
        Assert.DoesNotContain(
            "0.1",
            FirstSheet(book, mostCells: 3 * Rows - 1),
            StringComparison.Ordinal
        );
    }

    // The styles are h:mm, a date, and a duration.
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void ANumberInATimeFormatIsNotPassedOverInSilence(int style)
    {
        string path = Book(RowWith(Text.Of($"""<c s="{style}"><v>0.5</v></c>""")));
        Check.Refused(() => Particles.Read(path), "column 2", "format of a date or a time");
        Assert.Equal("0.1 2", Listed(Particles.Read(path, columns: "x, _, mass")));
    }

    [Fact]
    public void ARecentDateIsPassedOver() =>
        Assert.Equal(
            "0.1 2",
            Listed(Particles.Read(Book(RowWith("""<c s="2"><v>45000</v></c>"""))))
        );

    [Fact]
    public void AHiddenSheetIsReadOnlyByNameAndAHiddenRowAlways()
    {
        string rows =
            Plain + Plain.Replace("<row>", """<row hidden="1">""", StringComparison.Ordinal);
        string path = Book(rows, hiddenRows: "<row><c><v>7</v></c></row>");
        Assert.Equal("0.1 0.5 2; 0.1 0.5 2", Listed(Particles.Read(path)));
        Assert.Equal("7 1", Listed(Particles.Read(path, part: "hidden")));
        Check.Refused(() => Particles.Read(Book("", hiddenRows: Plain)), "part: \"hidden\"");
    }

    [Fact]
    public void ASheetThatSpansTooManyCellsIsRefusedByName()
    {
        const string Corner = """<row r="1048576"><c r="AV1048576"><v>1</v></c></row>""";
        Check.Refused(() => Particles.Read(Book(Corner)), "\"shown\"", "50,000,000 cells");
        Assert.Equal("0.1 0.5 2", Listed(Particles.Read(Book(Plain, hiddenRows: Corner))));
    }

    [Fact]
    public void StrictOpenXmlIsRead() =>
        Assert.Equal("0.1 0.5 2", Listed(Particles.Read(Book(Plain, isStrict: true))));

    // On Windows, this is how Excel holds a file.
    [Theory]
    [InlineData("made/particles/titled.xlsx")]
    [InlineData("no-mass.csv")]
    public void AFileThatIsOpenForWritingIsRead(string name)
    {
        string path = Input(name);
        string expected = Listed(Particles.Read(path));
        using var held = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Read);
        Assert.Equal(expected, Listed(Particles.Read(path)));
    }

    private static string RowWith(string cell) =>
        $"<row><c><v>0.1</v></c>{cell}<c><v>2</v></c></row>";

    private static string FirstSheet(ZipArchive book, double mostCells)
    {
        using var copy = new ZipArchive(WorkbookCopy.Of(book, mostCells));
        using var reader = new StreamReader(copy.GetEntry("xl/worksheets/1.xml")!.Open());
        return reader.ReadToEnd();
    }

    private string Book(
        string rows,
        string settings = "",
        string hiddenRows = "",
        bool isStrict = false
    )
    {
        string cells = isStrict ? "http://purl.oclc.org/ooxml/spreadsheetml/main" : Cells;
        string links = isStrict ? "http://purl.oclc.org/ooxml/officeDocument/relationships" : Links;
        string Sheet(string data) =>
            $"""<worksheet xmlns="{cells}"><sheetData>{data}</sheetData></worksheet>""";
        string Link(string id, string type, string target) =>
            $"""<Relationship Id="{id}" Type="{links}/{type}" Target="{target}"/>""";

        using var book = new ZipArchive(File.Create(In("book.xlsx")), ZipArchiveMode.Create);
        book.WriteText(
            "xl/workbook.xml",
            $"""
            <workbook xmlns="{cells}" xmlns:r="{links}"><sheets>
            <sheet name="shown" sheetId="1" r:id="a"/>
            <sheet name="hidden" sheetId="2" state="veryHidden" r:id="b"/>
            </sheets>{settings}</workbook>
            """
        );
        book.WriteText(
            "xl/_rels/workbook.xml.rels",
            $"""
            <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
            {Link("a", "worksheet", "worksheets/1.xml")}
            {Link("b", "worksheet", "worksheets/2.xml")}
            {Link("c", "styles", "styles.xml")}
            </Relationships>
            """
        );
        book.WriteText(
            "xl/styles.xml",
            $"""
            <styleSheet xmlns="{cells}"><cellXfs>
            <xf numFmtId="0"/><xf numFmtId="20"/><xf numFmtId="14"/><xf numFmtId="46"/>
            </cellXfs></styleSheet>
            """
        );
        book.WriteText("xl/worksheets/1.xml", Sheet(rows));
        book.WriteText("xl/worksheets/2.xml", Sheet(hiddenRows));
        return In("book.xlsx");
    }
}
