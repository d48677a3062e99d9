using System.CommandLine;

namespace BlobNotebooks.Cli;

/// <summary>The root of the command line.</summary>
internal static class BlobCommand
{
    public static async Task<int> RunAsync(string[] arguments, Terminal terminal)
    {
        var blob = new Command(
            "blob",
            "The blob method of Craig and Bertozzi for the aggregation equation."
        )
        {
            new System.CommandLine.Help.HelpOption { Recursive = true },
            new VersionOption(),
            ReproduceCommand.Create(terminal),
            RefreshCommand.Create(terminal),
            RunCommand.Create(terminal),
            SweepCommand.Create(terminal),
            SweepTaskCommand.Create(terminal),
            KernelCommand.Create(terminal),
        };

        // A file's name may begin with '@', so there are no response files.
        var parsing = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var invocation = new InvocationConfiguration
        {
            Output = terminal.Output,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
            // Unless a command listens for it, Ctrl+C ends the process at once, which is safe
            // because files are written atomically.
            ProcessTerminationTimeout = null,
        };
        try
        {
            return await blob.Parse(arguments, parsing).InvokeAsync(invocation);
        }
        catch (Exception error)
            when (error is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            terminal.Fail(error.Message);
            return 1;
        }
        catch (Exception error)
        {
            terminal.Fail(Unforeseen.Describe(error));
            return 1;
        }
    }
}
