using System.Runtime.InteropServices;

namespace BlobNotebooks.Cli;

/// <summary>
/// Turns Ctrl+C and SIGTERM into a cancellation, so that a run saves before it ends. A second
/// Ctrl+C ends it at once.
/// </summary>
internal sealed class StopSignals : IDisposable
{
    // As shells report them: 128 and the signal's number.
    private const int Interrupted = 130;
    private const int Terminated = 143;

    private readonly CancellationTokenSource stop = new();
    private readonly PosixSignalRegistration[] registrations;

    public StopSignals() =>
        registrations = [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Receive),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Receive),
        ];

    public CancellationToken Token => stop.Token;

    /// <summary>The exit code for work that was not completed.</summary>
    public int FailureCode { get; private set; } = 1;

    // The source is left to the collector, as a handler may still be running.
    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private void Receive(PosixSignalContext context)
    {
        context.Cancel = context.Signal == PosixSignal.SIGTERM || !stop.IsCancellationRequested;
        FailureCode = context.Signal == PosixSignal.SIGTERM ? Terminated : Interrupted;
        stop.Cancel();
    }
}
