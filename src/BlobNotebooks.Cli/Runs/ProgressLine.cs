using System.Diagnostics;

namespace BlobNotebooks.Cli;

/// <summary>
/// Shows progress on a terminal's status line, or in a log as a line at the start and then one a
/// minute.
/// </summary>
internal sealed class ProgressLine(Terminal terminal)
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TimeSpan next;

    public void Report(RunProgress progress)
    {
        if (clock.Elapsed < next)
            return;
        next = clock.Elapsed + TimeSpan.FromSeconds(terminal.IsLive ? 0.2 : 60);
        if (terminal.IsLive)
            terminal.Status($"{progress}");
        else
            terminal.Say($"{progress}");
    }
}
