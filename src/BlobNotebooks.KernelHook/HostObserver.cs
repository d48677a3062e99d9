using System.Diagnostics;
using Microsoft.Extensions.Hosting;

namespace BlobNotebooks.KernelHook;

/// <summary>Mends the kernel as it is put together, before it opens any port.</summary>
/// <remarks>
/// If a part is not as expected, the error ends the kernel, which is better than an open door.
/// </remarks>
internal sealed class HostObserver
    : IObserver<DiagnosticListener>,
        IObserver<KeyValuePair<string, object?>>
{
    // The first host is the kernel's. A later one is a cell's own.
    private bool hasSeenTheKernel;

    public void OnNext(DiagnosticListener value)
    {
        if (value.Name != "Microsoft.Extensions.Hosting" || hasSeenTheKernel)
            return;
        hasSeenTheKernel = true;
        value.Subscribe(this);
    }

    public void OnNext(KeyValuePair<string, object?> value)
    {
        if (value is { Key: "HostBuilding", Value: IHostBuilder builder })
            builder.ConfigureServices(WebServer.Remove);
        if (value is { Key: "HostBuilt", Value: IHost host })
        {
            JupyterChannels.RequireSignatures(host.Services);
            LibraryChooser.Attach(host.Services);
        }
    }

    public void OnCompleted() { }

    public void OnError(Exception error) { }
}
