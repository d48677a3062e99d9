using BlobNotebooks.Site;

namespace BlobNotebooks.Cli.Tests;

public sealed class LinkCheckTests : IDisposable
{
    private readonly Workspace files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void FindsEachKindOfBrokenLinkAndNoOther()
    {
        files.Write("outside.html", "");
        files.Write("site/b c.html", """<h2 id="there">There</h2>""");
        files.Write(
            "site/a.html",
            """
            <h1 id="top">A</h1>
            <a href="#top">1</a> <a href="b%20c.html#there">2</a> <a href="https://example.org/x">3</a> <img alt="" src="data:image/png;base64,AA">
            <a href="gone.html">4</a> <a href="b%20c.html#here">5</a> <a href="../outside.html">6</a> <img alt="" src="https://example.org/x.png">
            """
        );
        Assert.Equal(
            [
                "a.html: gone.html leads nowhere",
                "a.html: b%20c.html#here leads to no heading",
                "a.html: ../outside.html leads nowhere",
                "a.html: https://example.org/x.png needs the network",
            ],
            LinkCheck.BrokenIn(files["site"])
        );
    }

    [Fact]
    public void ASiteReplacesNoPageOfYours()
    {
        string mine = files.Write("site/index.html", "<p>Mine</p>");
        Assert.Throws<IOException>(() => new SiteFolder(files["site"]));
        Assert.Equal("<p>Mine</p>", File.ReadAllText(mine));
    }
}
