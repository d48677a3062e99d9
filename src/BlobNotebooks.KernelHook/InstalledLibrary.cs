using System.Reflection;
using System.Runtime.Loader;
using Microsoft.DotNet.Interactive.CSharp;

namespace BlobNotebooks.KernelHook;

/// <summary>The copy of BlobNotebooks that `blob kernel install` put inside the kernel.</summary>
internal static class InstalledLibrary
{
    private const string Extension =
        "BlobNotebooks.Interactive.NotebookExtension, BlobNotebooks.Interactive";

    private static string Folder => Path.Combine(AppContext.BaseDirectory, "blobnotebooks");

    /// <summary>Does for the running cell what environment/setup.csx does.</summary>
    public static void Load(CSharpKernel kernel)
    {
        string list = Path.Combine(Folder, "references.txt");
        if (!File.Exists(list))
            throw new FileNotFoundException($"{list} is missing. Run `blob kernel install` again.");

        // All are loaded at once, so that a later install cannot leave this kernel with two
        // versions mixed.
        string[] files = Directory.GetFiles(Folder, "*.dll");
        foreach (string path in files.ExceptBy(KernelsOwnFiles(), Path.GetFileName))
            AssemblyLoadContext.Default.LoadFromAssemblyPath(path);

        kernel.AddAssemblyReferences(
            File.ReadAllLines(list).Select(file => Path.Combine(Folder, file))
        );
        MethodInfo load = Type.GetType(Extension, throwOnError: true)!.GetMethod("Load")!;
        load.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [kernel], null);
    }

    private static IEnumerable<string?> KernelsOwnFiles()
    {
        string paths = (string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!;
        return paths.Split(Path.PathSeparator).Select(Path.GetFileName);
    }
}
