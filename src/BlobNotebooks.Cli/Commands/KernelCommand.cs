using System.CommandLine;

namespace BlobNotebooks.Cli;

/// <summary>blob kernel install: sets up the Jupyter kernel.</summary>
internal static class KernelCommand
{
    public static Command Create(Terminal terminal)
    {
        var install = new Command(
            "install",
            "Install the pinned C# kernel for Jupyter and VS Code, with a copy of the library, "
                + "in the user's Jupyter folder or in JUPYTER_DATA_DIR."
        );
        install.SetAction(
            async (_, _) =>
            {
                string folder = KernelSpec.Folder(Environment.GetEnvironmentVariable);
                terminal.Say($"Installing .NET Interactive {KernelTool.Version} in {folder}");
                KernelSpec.Write(folder, await KernelTool.InstallAsync(folder));
                terminal.Say(
                    $"Done. In Jupyter or VS Code, choose the kernel \"{KernelSpec.DisplayName}\"."
                );
                terminal.Say(
                    "Begin a notebook with: using BlobNotebooks; using BlobNotebooks.Views;"
                );
            }
        );
        return new Command("kernel", "Manage the Jupyter kernel.") { install };
    }
}
