using System.Reflection;
using System.Runtime.CompilerServices;
using BlobNotebooks.Views;
using Microsoft.DotNet.Interactive;

namespace BlobNotebooks.Interactive;

/// <summary>Brings BlobNotebooks to a .NET Interactive kernel.</summary>
public static class NotebookExtension
{
    private static readonly ConditionalWeakTable<Kernel, StopButton> StopButtons = [];

    // Plotly.NET asks for a newer FSharp.Core than the stock kernel has, and runs well on the older one.
    // This must precede the first use of a Plotly type, so no method of this class may name one.
    static NotebookExtension() => AppDomain.CurrentDomain.AssemblyResolve += (_, request) =>
        request.Name.StartsWith("FSharp.Core,", StringComparison.Ordinal) ? Assembly.Load("FSharp.Core") : null;

    /// <summary>
    /// Sets up displays, progress bars and the stop button, and puts plotly.js in the output of the running cell,
    /// so that charts need no network. It may be called again.
    /// </summary>
    /// <param name="kernel">The notebook's kernel, usually <c>Kernel.Root</c>.</param>
    public static void Load(Kernel kernel)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        Attach(kernel.RootKernel);
        KernelInvocationContext.Current?.DisplayAs(PlotlyScript.Loader, "text/html");

        // After #r "nuget: …", DataFrame's own extension loads later in the same cell, and the last formatter wins.
        KernelInvocationContext.Current?.OnComplete(_ => DataFrameFormatter.Register());
    }

    /// <summary>All of <see cref="Load"/> but plotly.js, for a host that writes its own pages.</summary>
    internal static void Attach(Kernel kernel)
    {
        ValueFormatters.Register();
        ChartFormatter.Register();
        DataFrameFormatter.Register();

        var stopButton = StopButtons.GetValue(kernel, StopButton.For);
        RunHost.Watch = () => KernelInvocationContext.Current is { } cell ? new CellWatcher(cell, TimeProvider.System, stopButton.Token) : null;
    }
}
