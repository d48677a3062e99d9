using System.Text.Json.Nodes;

namespace BlobNotebooks.Cli.Tests;

public sealed class KernelSpecTests : IDisposable
{
    private readonly Workspace files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void GoesWhereJupyterLooksAndListensOnlyLocally()
    {
        string folder = KernelSpec.Folder(name => name == "JUPYTER_DATA_DIR" ? files.Root : null);

        KernelSpec.Write(folder, files["the kernel.dll"]);

        string[] command =
        [
            .. JsonNode.Parse(files.Read("kernels/blobnotebooks/kernel.json"))!["argv"]!
                .AsArray()
                .GetValues<string>(),
        ];
        Assert.Contains("--http-local-only", command);
        Assert.Contains(files["the kernel.dll"], command);
        Assert.All(command.TakeWhile(word => word != files["the kernel.dll"]), path =>
            Assert.True(File.Exists(path), path)
        );
    }
}
