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

    private const string BarStyle = "width:16em;vertical-align:middle";

    private static readonly TimeSpan FirstShown = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan BetweenUpdates = TimeSpan.FromSeconds(0.25);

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
        timer = clock.CreateTimer(_ => Show(), state: null, FirstShown, BetweenUpdates);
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
            string share = Text.Of($"{progress.Fraction:F3}");
            string bar = $"<progress value=\"{share}\" style=\"{BarStyle}\"></progress>";
            Publish($"<div>{bar} {WebUtility.HtmlEncode(text)}</div>", text);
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
