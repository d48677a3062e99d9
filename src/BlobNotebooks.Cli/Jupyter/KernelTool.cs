using System.Diagnostics;
using System.Runtime.InteropServices;

namespace BlobNotebooks.Cli;

/// <summary>
/// A private copy of the dotnet-interactive tool, mended so that Plotly.NET works in it and it
/// obeys only its owner.
/// </summary>
internal static class KernelTool
{
    /// <summary>
    /// The release that matches the Microsoft.DotNet.Interactive packages in
    /// Directory.Packages.props.
    /// </summary>
    public const string Version = "1.0.712001";

    private const string AssemblyName = "Microsoft.DotNet.Interactive.App.dll";

    /// <summary>
    /// The dotnet that runs this tool, by its full path: an editor's PATH may lack it.
    /// </summary>
    public static string Dotnet
    {
        get
        {
            // The runtime lies in shared/Microsoft.NETCore.App/VERSION, below dotnet's own folder.
            string runtime = RuntimeEnvironment.GetRuntimeDirectory();
            string name = OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet";
            return Path.GetFullPath(Path.Combine(runtime, "..", "..", "..", name));
        }
    }

    /// <summary>
    /// Installs the tool below a folder, unless it is there, and returns the path of its main
    /// assembly.
    /// </summary>
    public static async Task<string> InstallAsync(string folder)
    {
        string tool = Path.Combine(folder, $"dotnet-interactive-{Version}");
        if (!Directory.Exists(tool))
            await DownloadAsync(tool);

        // The tool ships an older FSharp.Core than Plotly.NET needs, which fails cells that pass F#
        // types.
        AtomicFile.Write(
            Path.Combine(tool, "FSharp.Core.dll"),
            await File.ReadAllBytesAsync(typeof(Microsoft.FSharp.Core.Unit).Assembly.Location)
        );
        string kernelAssembly = Path.Combine(tool, AssemblyName);
        KernelHook.Install(kernelAssembly);
        KernelLibrary.Install(kernelFolder: tool);
        return kernelAssembly;
    }

    private static async Task DownloadAsync(string destination)
    {
        if (!File.Exists(Dotnet))
            throw new IOException($"The kernel needs the .NET SDK, and there is no {Dotnet}.");
        var draft = Directory.CreateDirectory($"{destination}.{Guid.NewGuid():N}.tmp");
        try
        {
            string[] arguments =
            [
                "tool",
                "install",
                "Microsoft.dotnet-interactive",
                "--version",
                Version,
                "--tool-path",
                draft.FullName,
            ];
            using var process = Process.Start(
                new ProcessStartInfo(Dotnet, arguments)
                {
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
            string[] said = await Task.WhenAll(
                process.StandardOutput.ReadToEndAsync(),
                process.StandardError.ReadToEndAsync()
            );
            await process.WaitForExitAsync();
            if (process.ExitCode != 0)
            {
                throw new IOException(
                    $"dotnet could not install Microsoft.dotnet-interactive {Version} "
                        + $"from NuGet:\n{string.Concat(said).Trim()}"
                );
            }

            var found = draft.EnumerateFiles(AssemblyName, SearchOption.AllDirectories);
            DirectoryInfo tool = found.First().Directory!;
            WriteErrors.WhenReleased(() => tool.MoveTo(destination));
        }
        finally
        {
            // What a scanner keeps from being deleted here does the kernel no harm.
            WriteErrors.Attempt(() => draft.Delete(recursive: true));
        }
    }
}
