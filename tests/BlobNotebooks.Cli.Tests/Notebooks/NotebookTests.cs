using System.Text;

namespace BlobNotebooks.Cli.Tests;

public sealed class NotebookTests : IDisposable
{
    private const string Sample =
        """{"cells": [{"cell_type": "markdown", "source": ["Hölder\r\n", "norm"]}]}""";

    private readonly Workspace files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void ReadsWhatAByteOrderMarkDeclares(string encoding)
    {
        File.WriteAllText(files["a.ipynb"], Sample, Encoding.GetEncoding(encoding));
        Assert.Equal("Hölder\nnorm", Assert.Single(Notebook.Read(files["a.ipynb"]).Cells).Source);
    }

    [Fact]
    public void DoesNotGuessACodePage()
    {
        File.WriteAllText(files["a.ipynb"], Sample, Encoding.Latin1);
        Assert.Contains(
            "not UTF-8",
            Assert.Throws<InvalidDataException>(() => Notebook.Read(files["a.ipynb"])).Message
        );
    }

    [Theory]
    [InlineData("", "JSON")]
    [InlineData("[]", "no JSON object")]
    [InlineData("{}", "no list of cells")]
    [InlineData("""{"nbformat": 3, "worksheets": []}""", "nbformat is 3")]
    [InlineData("""{"cells": [{"cell_type": "code", "source": [1]}]}""", "cell 1")]
    [InlineData("""{"cells": [], "metadata": {"a": "\ud800"}}""", "stands for no letter")]
    [InlineData("{\n<<<<<<< HEAD\n}", "line 2")]
    public void RefusesOtherFilesByNameAndCause(string text, string cause) =>
        Assert.Matches(
            $"a.ipynb is not a Jupyter notebook: .*{cause}",
            Assert
                .Throws<InvalidDataException>(() => Notebook.Read(files.Write("a.ipynb", text)))
                .Message
        );

    [Fact]
    public void AnEditMadeDuringARunIsNotOverwritten()
    {
        var notebook = Notebook.Read(files.Write("a.ipynb", Sample));
        files.Write("a.ipynb", "edited");

        Assert.Throws<InvalidDataException>(() => notebook.Overwrite("refreshed"));
        Assert.Equal("edited", files.Read("a.ipynb"));
    }
}
