namespace BlobNotebooks.Cli.Tests;

/// <summary>No command ends with a library's exception and its stack.</summary>
public sealed class UnforeseenErrorTests : IDisposable
{
    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Theory]
    [InlineData("run")]
    [InlineData("sweep")]
    [InlineData("sweep-task")]
    [InlineData("reproduce")]
    [InlineData("refresh")]
    public async Task APathThatTheSystemRejectsGivesAMessageAndNoStack(string command)
    {
        (int code, string errors) = await Workspace.BlobAsync(command, "a\0b");

        Assert.Equal(1, code);
        Assert.StartsWith("error: ", errors, StringComparison.Ordinal);
        Assert.DoesNotContain("Exception", errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task TextThatACellCallsJsonIsStoredAsText()
    {
        string notebook = space.Notebook("a.ipynb", """ "{oops".DisplayAs("application/json");""");

        Assert.Equal((0, ""), await Workspace.BlobAsync("refresh", notebook));

        Assert.Contains("\"application/json\": \"{oops\"", space.Read("a.ipynb"));
    }

    [Theory]
    [InlineData("{")]
    [InlineData("{}")]
    [InlineData("[]")]
    public void ADamagedKernelIsNamedWithItsRemedy(string dependencies)
    {
        space.Write("kernel.deps.json", dependencies);

        var error = Assert.Throws<InvalidDataException>(() =>
            KernelHook.Install(space["kernel.dll"])
        );

        Assert.Matches("kernel.deps.json is missing or damaged.*install", error.Message);
    }
}
