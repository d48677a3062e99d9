using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.CSharp;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.Extensions.Time.Testing;

namespace BlobNotebooks.Interactive.Tests;

public sealed class ProgressTests : IDisposable
{
    private readonly CSharpKernel kernel = new();
    private readonly FakeTimeProvider clock = new();

    public void Dispose() => kernel.Dispose();

    [Fact]
    public async Task AShortRunShowsNothing() =>
        Assert.Empty(
            await InCellAsync(() =>
            {
                using (var watcher = Watch())
                {
                    watcher.Report(new(0.5, "half"));
                    clock.Advance(TimeSpan.FromSeconds(0.9));
                }

                clock.Advance(TimeSpan.FromSeconds(5));
            })
        );

    [Fact]
    public async Task ALongRunUpdatesOneBarAndThenBlanksIt()
    {
        var shown = await InCellAsync(() =>
        {
            using var watcher = Watch();
            watcher.Report(new(0.25, "a < b"));
            clock.Advance(TimeSpan.FromSeconds(3));
            watcher.Report(new(0.5, "unseen"));
            watcher.Report(new(0.75, "later"));
            clock.Advance(TimeSpan.FromSeconds(1));
        });

        Assert.Equal(
            ["25%: a < b", "75%: later", ""],
            shown.Select(display => display.FormattedValues.Last().Value)
        );
        Assert.Contains(
            "a &lt; b",
            shown[0].FormattedValues.First().Value,
            StringComparison.Ordinal
        );
        Assert.Single(shown.DistinctBy(display => display.ValueId));
        Assert.All(shown.Skip(1), display => Assert.IsType<DisplayedValueUpdated>(display));
    }

    [Fact]
    public async Task OnePressStopsEveryRunOfItsCellAndNoneOfTheNext()
    {
        var button = StopButton.For(kernel);
        List<bool> stopped = [];

        await InCellAsync(() =>
        {
            using var running = Watch(button.Token);
            stopped.Add(running.Stop.IsCancellationRequested);
            button.Press();
            using var following = Watch(button.Token);
            stopped.AddRange(
                running.Stop.IsCancellationRequested,
                following.Stop.IsCancellationRequested
            );
        });
        await InCellAsync(() => stopped.Add(button.Token.IsCancellationRequested));

        Assert.Equal([false, true, true, false], stopped);
    }

    private CellWatcher Watch(CancellationToken stop = default) =>
        new(KernelInvocationContext.Current, clock, stop);

    private async Task<List<DisplayEvent>> InCellAsync(Action work)
    {
        await kernel.SetValueAsync("work", work, typeof(Action));
        var result = await kernel.SendAsync(new SubmitCode("work();"));
        Assert.IsType<CommandSucceeded>(result.Events[^1]);
        return [.. result.Events.OfType<DisplayEvent>()];
    }
}
