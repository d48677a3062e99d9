using System.Text.Json.Nodes;

namespace BlobNotebooks.Cli;

/// <summary>
/// The folder by which Jupyter and VS Code know our kernel, made from environment/kernel.
/// </summary>
internal static class KernelSpec
{
    public const string Name = "blobnotebooks";

    public static string DisplayName => (string)Template()["display_name"]!;

    /// <summary>
    /// Follows Jupyter's rules for the user's data folder, so that Jupyter need not be installed
    /// yet.
    /// </summary>
    public static string Folder(Func<string, string?> environment) =>
        Path.GetFullPath(Path.Combine(DataFolder(environment), "kernels", Name));

    public static void Write(string folder, string kernelAssembly)
    {
        var spec = Template();
        string[] command =
        [
            KernelTool.Dotnet,
            kernelAssembly,
            .. spec["argv"]!.AsArray().GetValues<string>(),
        ];
        if (OperatingSystem.IsWindows())
        {
            // With no launcher a signal would kill the kernel. A message is merely ignored.
            spec["interrupt_mode"] = "message";
        }
        else
        {
            string launcher = Path.Combine(folder, "launch.sh");
            AtomicFile.Write(launcher, Embedded.Text("launch.sh").ReplaceLineEndings("\n"));
            command = ["/bin/sh", launcher, .. command];
        }

        spec["argv"] = new JsonArray([.. command.Select(word => JsonValue.Create(word))]);
        AtomicFile.Write(
            Path.Combine(folder, "kernel.json"),
            spec.ToJsonString(new() { WriteIndented = true }) + "\n"
        );
    }

    private static string DataFolder(Func<string, string?> environment)
    {
        if (environment("JUPYTER_DATA_DIR") is { Length: > 0 } chosen)
            return chosen;
        if (OperatingSystem.IsWindows())
        {
            string data = Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData);
            return Path.Combine(data, "jupyter");
        }

        string home = Environment.GetFolderPath(
            Environment.SpecialFolder.UserProfile,
            Environment.SpecialFolderOption.DoNotVerify
        );
        if (OperatingSystem.IsMacOS())
            return Path.Combine(home, "Library", "Jupyter");
        if (environment("XDG_DATA_HOME") is { Length: > 0 } shared)
            return Path.Combine(shared, "jupyter");
        return Path.Combine(home, ".local", "share", "jupyter");
    }

    private static JsonNode Template() => JsonNode.Parse(Embedded.Text("kernel.json"))!;
}
