using System.CommandLine;

namespace BlobNotebooks.Cli;

/// <summary>What the jobs of blob sweep --slurm run: one case or, with none named, the summary. It is not for users.</summary>
internal static class SweepTaskCommand
{
    public const string Name = "sweep-task";

    public static Command Create(Terminal terminal)
    {
        var root = new Argument<string>("DIR");
        var id = new Argument<string?>("ID") { Arity = ArgumentArity.ZeroOrOne };
        var checkpoint = BatchOptions.Checkpoint();
        var command = new Command(Name) { root, id, checkpoint };
        command.Hidden = true;
        command.SetAction(parsed =>
        {
            var folder = new SweepFolder(parsed.GetRequiredValue(root));
            return parsed.GetValue(id) is { } one ? Run(folder, one, parsed.GetValue(checkpoint), terminal) : SweepCommand.Report(folder.Summarise(folder.Read()), folder, terminal);
        });
        return command;
    }

    private static int Run(SweepFolder folder, string id, TimeSpan? interval, Terminal terminal)
    {
        string path = SlurmSweep.RunFilePath(folder, id);
        CaseRun Make() => CaseRun.Of(RunFile.Load(path)) is var run && run.Id() == id ? run : throw new InvalidDataException($"{path} or an input of it changed after it was submitted.");

        terminal.Say($"Running {path}");
        using var signals = new StopSignals();
        CaseOutcome outcome = folder.Run(id, Make, interval, new ProgressLine(terminal).Report, signals.Token);
        if (outcome.Status != CaseStatus.Completed)
        {
            terminal.Fail(outcome.Reason);
            return signals.FailureCode;
        }

        terminal.Say($"Completed: {outcome.Statistics}. Saved in {outcome.File}");
        return 0;
    }
}
