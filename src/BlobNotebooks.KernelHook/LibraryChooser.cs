using System.Text.RegularExpressions;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.CSharp;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.Extensions.DependencyInjection;

namespace BlobNotebooks.KernelHook;

/// <summary>
/// Gives the installed library to a notebook that uses BlobNotebooks and names no copy of it.
/// </summary>
/// <remarks>
/// A process keeps the first copy that it loads. So the installed one waits for a cell that needs
/// it, and a cell that names another afterwards fails, rather than run on code that it did not ask
/// for.
/// </remarks>
internal sealed partial class LibraryChooser(CSharpKernel kernel)
{
    private const string TooLate =
        "This notebook names a copy of BlobNotebooks, "
        + "but an earlier cell has loaded the kernel's own. "
        + "Restart the kernel, and begin with the cell that names the copy.";

    private bool hasInstalledCopy;
    private bool hasPackage;

    private bool HasReference =>
        kernel.ScriptState is { } earlierCells
        && earlierCells
            .Script.GetCompilation()
            .ReferencedAssemblyNames.Any(assembly => CellSource.IsOurs(assembly.Name));

    public static void Attach(IServiceProvider services)
    {
        var root = services.GetRequiredService<CompositeKernel>();
        var csharp = root.ChildKernels.OfType<CSharpKernel>().Single();
        var chooser = new LibraryChooser(csharp);
        csharp.AddMiddleware(chooser.BeforeCommandAsync);
        root.RegisterForDisposal(root.KernelEvents.Subscribe(chooser.NotePackage));
    }

    // The kernel restores a cell's packages before it runs the cell's code.
    private void NotePackage(KernelEvent happening)
    {
        if (happening is PackageAdded added)
            hasPackage |= CellSource.IsOurs(added.PackageReference.PackageName);
    }

    private Task BeforeCommandAsync(
        KernelCommand command,
        KernelInvocationContext context,
        KernelPipelineContinuation next
    )
    {
        // A package is refused before it is restored, and so before it can run any code.
        string wholeCell = (context.Command as SubmitCode)?.Code ?? "";
        if (hasInstalledCopy && OurPackage().IsMatch(wholeCell))
            return Refuse(context);
        if (command is not SubmitCode submission)
            return next(command, context);

        var cell = new CellSource(submission.Code);
        bool namesACopy = hasPackage || cell.NamesACopy;
        if (hasInstalledCopy && namesACopy)
            return Refuse(context);

        bool hasNoCopy = !hasInstalledCopy && !namesACopy && !HasReference;
        if (hasNoCopy && cell.UsesLibrary && cell.IsReadable)
        {
            InstalledLibrary.Load(kernel);
            hasInstalledCopy = true;
        }

        return next(command, context);
    }

    private static Task Refuse(KernelInvocationContext context)
    {
        context.Fail(context.Command, message: TooLate);
        return Task.CompletedTask;
    }

    [GeneratedRegex(
        """^\s*#r\s+"nuget:\s*BlobNotebooks(\.Views|\.Interactive)?\s*[,"]""",
        RegexOptions.Multiline | RegexOptions.IgnoreCase
    )]
    private static partial Regex OurPackage();
}
