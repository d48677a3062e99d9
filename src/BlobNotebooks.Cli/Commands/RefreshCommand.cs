using System.CommandLine;
using BlobNotebooks.Views;

namespace BlobNotebooks.Cli;

/// <summary>
/// blob refresh: runs notebooks and stores their outputs in the form that is committed.
/// </summary>
internal static class RefreshCommand
{
    public static Command Create(Terminal terminal)
    {
        var paths = new Argument<string[]>("NOTEBOOK")
        {
            Description = "Notebooks, or folders of them.",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new Command(
            "refresh",
            "Run notebooks and save their outputs in them, with a picture of each chart. "
                + "Charts need Chromium, Chrome or Edge."
        )
        {
            paths,
        };
        command.SetAction((parsed, _) => RunAsync(parsed.GetRequiredValue(paths), terminal));
        return command;
    }

    private static async Task<int> RunAsync(string[] paths, Terminal terminal)
    {
        var notebooks = NotebookFinder.Read(paths);
        PictureRenderer? renderer = null;
        int failed = 0;
        try
        {
            await foreach (var run in Batch.RunAsync(notebooks, terminal))
            {
                if (run.Failure is not null || !await SaveAsync(run))
                    failed++;
            }
        }
        finally
        {
            if (renderer is not null)
                await renderer.DisposeAsync();
        }

        return Batch.ExitCode(failed, notebooks.Count, terminal);

        async Task<bool> SaveAsync(NotebookRun run)
        {
            try
            {
                terminal.Status("drawing pictures");
                run.Notebook.Overwrite(await StoredNotebook.WriteAsync(run, DrawAsync));
                return true;
            }
            catch (InvalidDataException error)
            {
                terminal.Fail(error.Message);
                return false;
            }
        }

        async Task<Raster> DrawAsync(string figure, double scale)
        {
            renderer ??= await PictureRenderer.StartAsync();
            return Raster.FromPng(await renderer.RenderAsync(figure, "png", scale));
        }
    }
}
