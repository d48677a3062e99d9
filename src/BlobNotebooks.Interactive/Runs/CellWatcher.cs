using System.Net;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.DotNet.Interactive.Formatting;

namespace BlobNotebooks.Interactive;

/// <summary>
/// Watches one run in a cell: shows a bar once the run has lasted a second, and blanks it at the
/// end.
/// </summary>
internal sealed class CellWatcher : IRunWatcher
{
    /// <summary>How the display id of every progress bar begins.</summary>
    public const string DisplayIdPrefix = "blob-progress-";

    private readonly string displayId = DisplayIdPrefix + Guid.NewGuid();
    private readonly Lock gate = new();
    private readonly KernelInvocationContext cell;
    private readonly CancellationTokenSource stop;
    private readonly ITimer timer;
    private volatile RunProgress latest = new(0, "starting");
    private RunProgress? shown;
    private bool ended;

    public CellWatcher(
        KernelInvocationContext cell,
        TimeProvider clock,
        CancellationToken stopButton
    )
    {
        this.cell = cell;
        // Polyglot Notebooks cancels the cell's own token; Jupyter cannot.
        stop = CancellationTokenSource.CreateLinkedTokenSource(stopButton, cell.CancellationToken);
        Stop = stop.Token;
        // A timer keeps messages off the solver's threads, and shows the bar even during a long
        // first step.
        timer = clock.CreateTimer(
            _ => Show(),
            null,
            TimeSpan.FromSeconds(1),
            TimeSpan.FromSeconds(0.25)
        );
    }

    public CancellationToken Stop { get; }

    public void Report(RunProgress value) => latest = value;

    public void Dispose()
    {
        lock (gate)
        {
            if (shown is not null && !ended)
                Publish("", "");
            ended = true;
        }

        timer.Dispose();
        stop.Dispose();
    }

    private void Show()
    {
        lock (gate)
        {
            var progress = latest;
            if (ended || progress == shown)
                return;
            string text = progress.ToString();
            Publish(
                Text.Of(
                    $"<div><progress value=\"{progress.Fraction:F3}\" style=\"width:16em;vertical-align:middle\"></progress> {WebUtility.HtmlEncode(text)}</div>"
                ),
                text
            );
            shown = progress;
        }
    }

    // DisplayedValue.Update sends a new id each time, which Jupyter cannot match with the bar.
    private void Publish(string html, string text)
    {
        FormattedValue[] forms =
        [
            new(HtmlFormatter.MimeType, html),
            new(PlainTextFormatter.MimeType, text),
        ];
        cell.Publish(
            shown is null
                ? new DisplayedValueProduced(text, cell.Command, forms, displayId)
                : new DisplayedValueUpdated(text, displayId, cell.Command, forms)
        );
    }
}
