using BlobNotebooks.Views;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;

namespace BlobNotebooks.Interactive;

/// <summary>Keeps plotly.js in the output of the cell that loads the library.</summary>
/// <remarks>
/// Running that cell again clears its output, but does not load a package or the kernel's own
/// library again. The kernel is not told which cell it runs, so the cell is known by the line that
/// did the loading.
/// </remarks>
internal sealed class FirstCell
{
    private string? loadingLine;
    private KernelInvocationContext? lastServed;

    public static FirstCell For(Kernel kernel)
    {
        var firstCell = new FirstCell();
        kernel.AddMiddleware(
            (command, context, next) =>
            {
                if (LinesOf(context).Contains(firstCell.loadingLine))
                    firstCell.Serve(context);
                return next(command, context);
            }
        );
        return firstCell;
    }

    /// <summary>
    /// Takes the running cell, if there is one, as the one that loads the library.
    /// </summary>
    public void Adopt(KernelInvocationContext? cell)
    {
        if (cell is null)
            return;
        loadingLine = LinesOf(cell).FirstOrDefault(LoadsTheLibrary);
        Serve(cell);
    }

    private static bool LoadsTheLibrary(string line) =>
        line.StartsWith("#load", StringComparison.Ordinal)
        || line.Contains("BlobNotebooks", StringComparison.OrdinalIgnoreCase);

    private static string[] LinesOf(KernelInvocationContext cell) =>
        cell.Command is SubmitCode submission
            ? submission.Code.Split('\n', StringSplitOptions.TrimEntries)
            : [];

    private void Serve(KernelInvocationContext cell)
    {
        if (cell != lastServed)
            cell.DisplayAs(PlotlyScript.Loader, "text/html");
        lastServed = cell;
    }
}
