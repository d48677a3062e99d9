using System.Net;
using System.Text.RegularExpressions;
using BlobNotebooks.Interactive;
using BlobNotebooks.Views;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.DotNet.Interactive.Formatting;
using Plotly.NET;

namespace BlobNotebooks.Cli;

/// <summary>
/// Keeps what a kernel shows, as a notebook would. Progress bars are passed on instead.
/// </summary>
internal sealed partial class OutputRecorder(Action<string> showProgress)
{
    private readonly Lock gate = new();
    private List<Output> current = [];

    public Dictionary<Cell, List<Output>> Outputs { get; } = [];

    public List<Claim> Claims { get; } = [];

    public void Begin(Cell cell)
    {
        lock (gate)
        {
            current = [];
            Outputs[cell] = current;
        }
    }

    public void Record(KernelEvent happening)
    {
        lock (gate)
        {
            switch (happening)
            {
                case DisplayEvent bar when IsProgressBar(bar):
                    showProgress((string)bar.Value);
                    break;
                case StandardOutputValueProduced text:
                    Write("stdout", text);
                    break;
                case StandardErrorValueProduced text:
                    Write("stderr", text);
                    break;
                case DisplayedValueUpdated update:
                    Replace(update);
                    break;
                case DisplayEvent display:
                    current.Add(ToOutput(display));
                    Keep(display.Value as Claims);
                    break;
                case CommandFailed { Exception: VerdictChangedException changed }:
                    current.Add(TableOf(changed.Claims));
                    Keep(changed.Claims);
                    break;
            }
        }
    }

    private static bool IsProgressBar(DisplayEvent display) =>
        display.ValueId?.StartsWith(CellWatcher.DisplayIdPrefix, StringComparison.Ordinal) == true;

    private static ValueOutput TableOf(Claims claims) =>
        new(new Dictionary<string, string> { ["text/html"] = Displays.ToHtml(claims) });

    private static ValueOutput ToOutput(DisplayEvent display)
    {
        Dictionary<string, string> forms = [];
        foreach (FormattedValue form in display.FormattedValues.Select(Simplify))
            forms.TryAdd(form.MimeType, form.Value);

        // Restyling changes a chart in place, so its figure is taken as it is shown.
        string? figure = display.Value is GenericChart chart ? ChartJson.Of(chart) : null;
        return new(forms, display.ValueId, figure);
    }

    // The kernel wraps even a number in HTML, with thirty lines of styles that reach every table on
    // the page.
    private static FormattedValue Simplify(FormattedValue form) =>
        form.MimeType == "text/html" && WrappedText().Match(form.Value) is { Success: true } wrapped
            ? new("text/plain", WebUtility.HtmlDecode(wrapped.Groups[1].Value))
            : form;

    [GeneratedRegex(
        """\A<div class="dni-plaintext"><pre>([^<]*)</pre></div>(<style>[^<]*</style>)?\z"""
    )]
    private static partial Regex WrappedText();

    private void Keep(Claims? claims) => Claims.AddRange([.. claims?.Except(Claims) ?? []]);

    private void Write(string stream, DisplayEvent written)
    {
        string text = string.Concat(written.FormattedValues.Select(form => form.Value));
        if (current is [.., StreamOutput last] && last.Stream == stream)
            current[^1] = last with { Text = last.Text + text };
        else
            current.Add(new StreamOutput(stream, text));
    }

    private void Replace(DisplayedValueUpdated update)
    {
        foreach (var outputs in Outputs.Values)
        {
            int index = outputs.FindIndex(output =>
                output is ValueOutput value && value.DisplayId == update.ValueId
            );
            if (index >= 0)
            {
                outputs[index] = ToOutput(update);
                return;
            }
        }

        // The kernel's DisplayedValue.Update does not use the id of the first display. Its value is
        // shown rather than lost.
        current.Add(ToOutput(update));
    }
}
