using System.Runtime.InteropServices;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Events;

namespace BlobNotebooks.Interactive;

/// <summary>
/// Jupyter's stop button. One press ends every run of the current cell, and none of the next.
/// </summary>
internal sealed class StopButton : IDisposable
{
    private volatile CancellationTokenSource cell = new();

    /// <summary>Cancelled if the button has been pressed since the current cell began.</summary>
    public CancellationToken Token => cell.Token;

    public static StopButton For(Kernel kernel)
    {
        var button = new StopButton();
        kernel.RegisterForDisposal(button);
        kernel.RegisterForDisposal(
            kernel.KernelEvents.Subscribe(happening =>
            {
                if (happening is CodeSubmissionReceived && button.cell.IsCancellationRequested)
                    button.cell = new();
            })
        );

        // Only under environment/kernel/launch.sh does SIGWINCH mean "stop"; elsewhere it is a
        // resized terminal.
        bool isUnderLauncher = Environment.GetEnvironmentVariable("BLOB_STOP_SIGNAL") == "WINCH";
        if (isUnderLauncher && !OperatingSystem.IsWindows())
        {
            kernel.RegisterForDisposal(
                PosixSignalRegistration.Create(PosixSignal.SIGWINCH, _ => button.Press())
            );
        }

        return button;
    }

    public void Press() => cell.Cancel();

    public void Dispose() => cell.Dispose();
}
