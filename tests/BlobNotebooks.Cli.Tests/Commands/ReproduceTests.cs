using System.Text.RegularExpressions;
using static BlobNotebooks.Cli.Tests.Workspace;

namespace BlobNotebooks.Cli.Tests;

public sealed class ReproduceTests : IDisposable
{
    private readonly Workspace files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public async Task WritesProseOutputsChartsAndClaims()
    {
        files.Write("in/data.txt", "<beside the notebook>");
        files.Notebook(
            "in/one #1.ipynb",
            "md:# Decay of $\\rho$",
            FirstCell,
            "Console.Write(System.IO.File.ReadAllText(\"data.txt\"));",
            "var shown = display(0); shown.Update(\"be\" + \"fore\"); shown.Update(\"af\" + \"ter\");",
            "using Plotly.NET.CSharp;\nChart.Line<int, int, string>([1, 2], [3, 6 * 7]).WithSize(500, 300)",
            "Claims.Check(Claim.Below(\"a < b\", \"gap\", 1.0 / 8, 1), Claim.Above(\"c\", \"d\", 0, 1).KnownToFail(\"It is nought.\"))"
        );

        Assert.Equal((0, ""), await ReproduceAsync());

        string page = files.Read("out/one #1.html");
        string index = files.Read("out/index.html");
        Assert.All(
            ["aria-label=\"\\rho\"", "&lt;beside the notebook&gt;", "after", "\"y\":[3,42]"],
            part => Assert.Contains(part, page)
        );
        Assert.DoesNotContain("before", page);
        Assert.All(
            [
                "href=\"one%20%231.html\"",
                "a &lt; b",
                "0.125",
                "It is nought.",
                "2 checks of our own: 1 holds, 1 does not",
            ],
            part => Assert.Contains(part, index)
        );
        Assert.DoesNotContain("unfinished", index);
        Assert.All(Regex.Matches(page, "(?:src|href)=\"([^\"]*)\""), link =>
            Assert.True(File.Exists(files["out/" + link.Groups[1].Value]))
        );
    }

    [Theory]
    [InlineData(
        "throw new InvalidOperationException(\"boom\");",
        "InvalidOperationException: boom"
    )]
    [InlineData("int x = missing;", "CS0103")]
    [InlineData("#r \"nuget: Other\"", "restores no packages")]
    public async Task AFailureNamesItsCellAndStopsOnlyItsNotebook(string code, string cause)
    {
        files.Notebook(
            "in/a.ipynb",
            "md:Text",
            code,
            "System.IO.File.WriteAllText(\"reached\", \"\");"
        );
        files.Notebook("in/b.ipynb", "6 * 7");

        var (exitCode, errors) = await ReproduceAsync();

        Assert.Equal(1, exitCode);
        Assert.Matches($"a.ipynb, cell 2 .*{cause}", errors);
        Assert.False(File.Exists(files["in/reached"]));
        Assert.Contains(cause, files.Read("out/index.html"));
        Assert.Contains("<pre class=\"text\">42</pre>", files.Read("out/b.html"));
    }

    [Fact]
    public async Task AChangedVerdictFailsAndIsStillReported()
    {
        files.Notebook(
            "in/a.ipynb",
            FirstCell,
            "Claims.Check(Claim.Below(\"Steady\", \"p\", 0, 1), Claim.Below(\"Drifted\", \"q\", 2, 1))"
        );

        Assert.Equal(1, (await ReproduceAsync()).ExitCode);
        Assert.Matches(
            "(?s)<td>Steady.*<td>Drifted.*not the established verdict",
            files.Read("out/index.html")
        );
    }

    [Fact]
    public async Task TheFrontPageCountsThePapersClaimsOnceAndApartFromOurs()
    {
        const string Checks =
            "var yes = Claim.Below(\"Yes\", \"p\", 0, 1); var no = Claim.Above(\"No\", \"p\", 0, 1);";
        const string Repeated = "Claim.InPaper(\"Figure 1\", \"It <holds>.\", yes, yes)";
        files.Notebook(
            "in/a.ipynb",
            FirstCell,
            Checks,
            $"Claims.Check({Repeated}, no.KnownToFail(\"Our guess.\"))"
        );
        files.Notebook(
            "in/b.ipynb",
            FirstCell,
            Checks,
            $"Claims.Check({Repeated}, Claim.InPaper(\"Figure 2\", \"It is <e>.\", yes, no.Misprinted(\"It says <c>.\")))"
        );

        Assert.Equal((0, ""), await ReproduceAsync());

        string index = files.Read("out/index.html");
        string findings = Regex.Match(index, "(?s)What we found.*?Every notebook").Value;
        Assert.All(
            [
                "<b>The paper reproduces.</b>",
                "We tested 2 of",
                "<b>1</b>reproduced after a misprint",
                "<b>0</b>not reproduced",
                "1 check of our own",
            ],
            part => Assert.Contains(part, index)
        );
        Assert.Contains(
            "<a href=\"b.html\">Figure 2</a>: <i>It is &lt;e&gt;.</i> It says &lt;c&gt;.",
            findings
        );
        Assert.DoesNotContain("Our guess", findings);
    }

    [Theory]
    [InlineData("no.KnownToFail(\"It is not.\")", "The paper reproduces only in part.")]
    [InlineData("no", "This run gives no verdict on the paper.")]
    public async Task TheAnswerFollowsTheMeasurements(string check, string answer)
    {
        files.Notebook(
            "in/a.ipynb",
            FirstCell,
            $"var no = Claim.Above(\"No\", \"p\", 0, 1);\nClaims.Check(Claim.InPaper(\"Figure 1\", \"It is.\", {check}))"
        );
        await ReproduceAsync();
        Assert.Contains($"<b>{answer}</b>", files.Read("out/index.html"));
    }

    [Fact]
    public async Task NotebooksShareNeitherVariablesNorPages()
    {
        files.Notebook(
            "in/a/index.ipynb",
            "md:[next](../b/index.ipynb#end) [gone](../notes.md)",
            "int secret = 1;"
        );
        files.Notebook("in/b/index.ipynb", "secret");
        files.Write("in/.ipynb_checkpoints/old.ipynb", "never read");

        Assert.Contains("CS0103", (await ReproduceAsync()).Errors);
        Assert.Contains(
            "<a href=\"index-3.html#end\">next</a> gone",
            files.Read("out/index-2.html")
        );
        Assert.Contains("CS0103", files.Read("out/index-3.html"));
    }

    [TypesettingFact]
    public async Task AnUnknownTeXCommandFailsByName()
    {
        files.Notebook("in/a.ipynb", "md:Fine", "md:$\\rhoo$");

        var (exitCode, errors) = await ReproduceAsync();

        Assert.Equal(1, exitCode);
        Assert.Matches(@"cell 2 .*Undefined control sequence: \\rhoo", errors);
    }

    [Fact]
    public async Task OverwritesItsOwnReportButNoOtherPage()
    {
        files.Notebook("in/a.ipynb", "md:Text");
        await ReproduceAsync();
        Assert.Equal(0, (await ReproduceAsync()).ExitCode);

        files.Write("out/index.html", "my home page");
        Assert.Contains("would be overwritten", (await ReproduceAsync()).Errors);
        Assert.Equal("my home page", files.Read("out/index.html"));
    }

    [Fact]
    public async Task AMissingNotebookIsNamedBeforeAnythingRuns()
    {
        var (exitCode, errors) = await BlobAsync(
            "reproduce",
            files.Notebook("a.ipynb", "1"),
            files["typo.ipynb"],
            "--out",
            files["out"]
        );

        Assert.Equal(1, exitCode);
        Assert.Contains("typo.ipynb", errors);
        Assert.False(Directory.Exists(files["out"]));
    }

    [Fact]
    public void ThePaperIsFoundAboveTheCurrentFolderOrElseBesideTheTool()
    {
        foreach (
            string name in new[]
            {
                "clone/notebooks/paper",
                "clone/notebooks/guide",
                "tool/notebooks/paper",
                "tool/notebooks/beyond",
            }
        )
        {
            Directory.CreateDirectory(files[name]);
        }

        IEnumerable<string> Found(string current) =>
            NotebookFinder
                .PaperFolders(files[current], files["tool"])
                .Select(path => Path.GetRelativePath(files.Root, path).Replace('\\', '/'));

        Assert.Equal(["clone/notebooks/paper"], Found("clone/notebooks/guide"));
        Assert.Equal(["tool/notebooks/paper", "tool/notebooks/beyond"], Found("elsewhere"));
    }

    [Fact]
    public void CellsSeeTheSameLibrariesAsInJupyter() =>
        Assert.Equal(
            Regex
                .Matches(
                    File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "setup.csx")),
                    @"notebook/(.*)\.dll"
                )
                .Select(found => found.Groups[1].Value)
                .Order(),
            NotebookRunner.Libraries.Where(name => name != "FSharp.Core").Order()
        );

    private Task<(int ExitCode, string Errors)> ReproduceAsync() =>
        BlobAsync("reproduce", files["in"], "--out", files["out"]);
}
