using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.DotNet.Interactive;

namespace BlobNotebooks.Interactive;

/// <summary>Brings BlobNotebooks to a .NET Interactive kernel.</summary>
public static class NotebookExtension
{
    private static readonly ConditionalWeakTable<Kernel, StopButton> StopButtons = [];
    private static readonly ConditionalWeakTable<Kernel, FirstCell> FirstCells = [];

    // Plotly.NET asks for a newer FSharp.Core than the stock kernel has, and runs well on the older
    // one. This must precede the first use of a Plotly type, so no method of this class may name
    // one.
    static NotebookExtension() =>
        AppDomain.CurrentDomain.AssemblyResolve += (_, request) =>
            request.Name.StartsWith("FSharp.Core,", StringComparison.Ordinal)
                ? Assembly.Load("FSharp.Core")
                : null;

    /// <summary>
    /// Sets up displays, progress bars and the stop button, and puts plotly.js in the output of the
    /// running cell, so that charts need no network. It may be called again.
    /// </summary>
    /// <remarks>
    /// A chart on a page without that output fetches plotly.js. The environment variable
    /// BLOB_PLOTLY_URL names another address for it, or is "off".
    /// </remarks>
    /// <param name="kernel">The notebook's kernel, usually <c>Kernel.Root</c>.</param>
    public static void Load(Kernel kernel)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        Attach(kernel.RootKernel, ChartFormatter.ForNotebook);
        FirstCells
            .GetValue(kernel.RootKernel, FirstCell.For)
            .Adopt(KernelInvocationContext.Current);

        // After #r "nuget: …", DataFrame's own extension loads later in the same cell, and the last
        // formatter wins.
        KernelInvocationContext.Current?.OnComplete(_ => DataFrameFormatter.Register());
    }

    /// <summary>
    /// All of <see cref="Load"/> but plotly.js, for a host that puts it in pages of its own.
    /// These charts never fetch it.
    /// </summary>
    internal static void Attach(Kernel kernel) => Attach(kernel, ChartFormatter.ForReport);

    private static void Attach(Kernel kernel, Func<object, string> chartToHtml)
    {
        ValueFormatters.Register();
        ChartFormatter.Register(chartToHtml);
        DataFrameFormatter.Register();

        var stopButton = StopButtons.GetValue(kernel, StopButton.For);
        RunHost.Watch = () =>
            KernelInvocationContext.Current is { } cell
                ? new CellWatcher(cell, TimeProvider.System, stopButton.Token)
                : null;
    }
}
