using System.Reflection;

namespace BlobNotebooks.Cli;

/// <summary>Copies this tool's library into the kernel, for notebooks that name no other.</summary>
/// <remarks>InstalledLibrary, in BlobNotebooks.KernelHook, reads the folder.</remarks>
internal static class KernelLibrary
{
    public const string FolderName = "blobnotebooks";

    /// <summary>The file that lists the assemblies that a cell can use, one a line.</summary>
    public const string ListName = "references.txt";

    /// <summary>It may be called again, and then replaces the earlier copy.</summary>
    public static void Install(string kernelFolder)
    {
        string folder = Path.Combine(kernelFolder, FolderName);
        HashSet<string> assemblies = [];
        foreach (string name in NotebookRunner.Libraries)
            Gather(name, kernelFolder, assemblies);

        // The XML files give the editor its help texts.
        string[] files =
        [
            .. assemblies
                .SelectMany(name => new[] { name + ".dll", name + ".xml" })
                .Where(file => File.Exists(InTool(file))),
        ];
        foreach (string file in files)
            AtomicFile.Write(Path.Combine(folder, file), File.ReadAllBytes(InTool(file)));

        var references = NotebookRunner
            .Libraries.Where(assemblies.Contains)
            .Select(name => name + ".dll\n");
        AtomicFile.Write(Path.Combine(folder, ListName), string.Concat(references));

        var leftOver = Directory.GetFiles(folder).ExceptBy([.. files, ListName], Path.GetFileName);
        foreach (string path in leftOver)
            WriteErrors.WhenReleased(() => File.Delete(path));
    }

    /// <summary>Adds an assembly and all that it needs, less what .NET or the kernel has.</summary>
    private static void Gather(string name, string kernelFolder, HashSet<string> gathered)
    {
        bool toolHasIt = File.Exists(InTool(name + ".dll"));
        bool kernelHasIt = File.Exists(Path.Combine(kernelFolder, name + ".dll"));
        if (!toolHasIt || kernelHasIt || !gathered.Add(name))
            return;
        foreach (AssemblyName needed in Assembly.Load(name).GetReferencedAssemblies())
            Gather(needed.Name!, kernelFolder, gathered);
    }

    private static string InTool(string file) => Path.Combine(AppContext.BaseDirectory, file);
}
