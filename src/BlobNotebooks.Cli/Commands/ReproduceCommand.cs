using System.CommandLine;

namespace BlobNotebooks.Cli;

/// <summary>blob reproduce: runs notebooks and writes a report.</summary>
internal static class ReproduceCommand
{
    public static Command Create(Terminal terminal)
    {
        var paths = new Argument<string[]>("NOTEBOOK")
        {
            Description =
                "Notebooks, or folders of them. By default notebooks/paper and notebooks/beyond.",
        };
        var folder = new Option<string>("--out")
        {
            Description = "The folder for the report.",
            HelpName = "DIR",
            DefaultValueFactory = _ => "report",
        };
        var command = new Command(
            "reproduce",
            "Run the paper's notebooks and write a report that opens offline."
        )
        {
            paths,
            folder,
        };
        command.SetAction(
            (parsed, _) =>
                RunAsync(parsed.GetValue(paths) ?? [], parsed.GetRequiredValue(folder), terminal)
        );
        return command;
    }

    private static async Task<int> RunAsync(string[] paths, string folder, Terminal terminal)
    {
        if (string.IsNullOrWhiteSpace(folder))
            throw new IOException("--out is empty: give a folder for the report.");
        var notebooks = NotebookFinder.Read(
            paths.Length > 0 ? paths : NotebookFinder.PaperFolders()
        );
        var report = new ReportWriter(folder, notebooks);
        if (!MathSvg.IsAvailable)
        {
            terminal.Say(
                "RaTeX's native library does not load on this system, "
                    + "so the report shows mathematics as TeX."
            );
        }

        int failed = 0;
        await foreach (var run in Batch.RunAsync(notebooks, terminal))
        {
            var faultsInProse = report.Add(run);
            foreach (var fault in faultsInProse)
                terminal.Fail(fault.Describe(run.Notebook));
            if (run.Failure is not null || faultsInProse.Count > 0)
                failed++;
        }

        terminal.Say($"Report: {report.IndexPath}");
        return Batch.ExitCode(failed, notebooks.Count, terminal);
    }
}
