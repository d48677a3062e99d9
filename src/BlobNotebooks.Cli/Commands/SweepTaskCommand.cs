using System.CommandLine;

namespace BlobNotebooks.Cli;

/// <summary>
/// What the jobs of blob sweep --slurm run: one case or, with none named, the summary and any next
/// part. It is not for users.
/// </summary>
internal static class SweepTaskCommand
{
    public const string Name = "sweep-task";
    public const string NextPart = "--next-part";

    public static Command Create(Terminal terminal)
    {
        var root = new Argument<string>("DIR") { CustomParser = BatchOptions.NotEmpty };
        var id = new Argument<string?>("ID") { Arity = ArgumentArity.ZeroOrOne };
        var checkpoint = BatchOptions.Checkpoint();
        var nextPart = new Option<bool>(NextPart);
        var command = new Command(Name) { root, id, checkpoint, nextPart };
        command.Hidden = true;
        command.SetAction(parsed =>
        {
            var policy = new SavePolicy { Warn = terminal.Warn };
            var folder = new SweepFolder(parsed.GetRequiredValue(root), policy);
            if (parsed.GetValue(id) is { } one)
                return Run(folder, one, parsed.GetValue(checkpoint), terminal);
            SweepResult result = folder.Read();
            bool isSummarised = TrySummarise(result, folder, terminal);
            if (!parsed.GetValue(nextPart))
                return isSummarised ? SweepCommand.Report(result, folder, terminal) : 1;
            terminal.Say($"So far, {result.Tally}");
            return new SlurmSweep(folder, terminal).SubmitNextPart();
        });
        return command;
    }

    private static bool TrySummarise(SweepResult result, SweepFolder folder, Terminal terminal)
    {
        void Write()
        {
            folder.MendIndex();
            folder.Summarise(result);
        }

        Exception? failure = WriteErrors.Persist(Write, WriteErrors.Patience, terminal.Warn);
        if (failure is not null)
            terminal.Fail(failure.Message);
        return failure is null;
    }

    private static int Run(SweepFolder folder, string id, TimeSpan? interval, Terminal terminal)
    {
        string path = SlurmSweep.RunFilePath(folder, id);
        CaseRun Make()
        {
            CaseRun run = CaseRun.Of(RunFile.Load(path));
            if (run.Id() == id || run.FormerId() == id)
                return run;
            throw new InvalidDataException(
                $"{path} or an input of it changed after it was submitted."
            );
        }

        terminal.Say($"Running {path}");
        using var signals = new StopSignals();
        CaseOutcome outcome = folder.Run(
            id,
            Make,
            interval,
            new ProgressLine(terminal).Report,
            signals.Token
        );
        if (outcome.Status != CaseStatus.Completed)
        {
            terminal.Fail(outcome.Reason);
            return signals.FailureCode;
        }

        terminal.Say($"Completed: {outcome.Statistics}. Saved in {outcome.File}");
        return 0;
    }
}
