using System.Text.Json;
using System.Text.Json.Nodes;

namespace BlobNotebooks.Cli;

/// <summary>
/// Makes our copy of the kernel load BlobNotebooks.KernelHook, which shuts out other users
/// and offers notebooks the library.
/// </summary>
/// <remarks>
/// The hook is named in the kernel's own configuration. So it holds on every system, whatever
/// starts the kernel, and programs that a cell starts do not inherit it.
/// </remarks>
internal static class KernelHook
{
    private const string Name = "BlobNotebooks.KernelHook";
    private const string FileName = Name + ".dll";
    private const string Library = Name + "/1.0.0";

    /// <summary>It may be called again.</summary>
    public static void Install(string kernelAssembly)
    {
        string folder = Path.GetDirectoryName(kernelAssembly)!;
        AtomicFile.Write(Path.Combine(folder, FileName), Embedded.Bytes(FileName));
        Edit(Path.ChangeExtension(kernelAssembly, ".deps.json"), ListAsDependency);
        Edit(Path.ChangeExtension(kernelAssembly, ".runtimeconfig.json"), RunAtStartup);
    }

    private static void ListAsDependency(JsonNode dependencies)
    {
        string target = (string)dependencies["runtimeTarget"]!["name"]!;
        var files = new JsonObject { [FileName] = new JsonObject() };
        dependencies["targets"]![target]![Library] = new JsonObject { ["runtime"] = files };
        dependencies["libraries"]![Library] = new JsonObject
        {
            ["type"] = "project",
            ["serviceable"] = false,
            ["sha512"] = "",
        };
    }

    private static void RunAtStartup(JsonNode configuration) =>
        configuration["runtimeOptions"]!["configProperties"]!["STARTUP_HOOKS"] = Name;

    private static void Edit(string path, Action<JsonNode> change)
    {
        try
        {
            JsonNode json = JsonNode.Parse(SharedFile.ReadText(path))!;
            change(json);
            AtomicFile.Write(path, json.ToJsonString(new() { WriteIndented = true }));
        }
        catch (Exception error) when (IsMissingOrDamaged(error))
        {
            throw new InvalidDataException(
                $"{path} is missing or damaged. Delete its folder, and install the kernel again.",
                error
            );
        }
    }

    // A key that is absent gives null, and a value of another kind cannot be indexed.
    private static bool IsMissingOrDamaged(Exception error) =>
        error is FileNotFoundException or JsonException
        || error is NullReferenceException or InvalidOperationException;
}
