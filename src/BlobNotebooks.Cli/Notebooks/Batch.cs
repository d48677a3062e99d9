using System.Diagnostics;

namespace BlobNotebooks.Cli;

/// <summary>
/// Runs notebooks in turn and tells the user how it goes. A failure does not stop the others.
/// </summary>
internal static class Batch
{
    public static async IAsyncEnumerable<NotebookRun> RunAsync(
        IReadOnlyList<Notebook> notebooks,
        Terminal terminal
    )
    {
        foreach (var (index, notebook) in notebooks.Index())
        {
            terminal.Say($"[{index + 1}/{notebooks.Count}] {notebook.Name}");
            var clock = Stopwatch.StartNew();
            var run = await NotebookRunner.RunAsync(notebook, status =>
                terminal.Status($"      {status}")
            );
            if (run.Failure is { } failure)
            {
                terminal.Fail(failure.Describe(notebook));
            }
            else
            {
                string claims = run.Claims.Count > 0 ? $"; {new Tally(run.Claims)}" : "";
                terminal.Say(Text.Of($"      ran in {clock.Elapsed.TotalSeconds:F1} s{claims}"));
            }

            yield return run;
        }
    }

    public static int ExitCode(int failed, int total, Terminal terminal)
    {
        if (failed > 0)
            terminal.Fail($"{failed} of {total} notebooks failed.");
        return failed > 0 ? 1 : 0;
    }
}
