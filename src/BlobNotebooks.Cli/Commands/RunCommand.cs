using System.CommandLine;
using System.Text.Json.Nodes;

namespace BlobNotebooks.Cli;

/// <summary>blob run: runs one run file, with checkpoints.</summary>
internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = BatchOptions.File("The run file, in JSON.");
        var output = BatchOptions.Words(
            "--out",
            "FILE.npz",
            "Where to save the solution. By default beside the run file, with its name."
        );
        var checkpoint = BatchOptions.Checkpoint();
        var command = new Command(
            "run",
            "Run a simulation from a run file. Run again, it goes on from its last checkpoint."
        )
        {
            file,
            output,
            checkpoint,
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            string saved = parsed.GetValue(output) ?? Path.ChangeExtension(path, ".npz");
            return Run(path, saved, parsed.GetValue(checkpoint), terminal);
        });
        return command;
    }

    private static RunFile Parse(JsonNode? json, string path)
    {
        bool Has(string key) => JsonFields.Find(json, key) is not null;
        if (Has(SweepFileReader.Lists) || Has(SweepFileReader.Cases))
            throw new FormatException("it is a sweep file, which is for blob sweep");
        return RunFile.Parse(json, Path.GetDirectoryName(Path.GetFullPath(path))!);
    }

    private static int Run(string path, string output, TimeSpan? interval, Terminal terminal)
    {
        RunFile file = RunFile.Reading(path, json => Parse(json, path));
        terminal.Say($"{file}");
        if (File.Exists(output))
            terminal.Say($"Reading {output}, to go on from it.");
        using var signals = new StopSignals();
        try
        {
            var policy = new SavePolicy { Warn = terminal.Warn };
            var progress = new ProgressLine(terminal);
            (Solution solution, string? mishap) = file.Simulation.RunAndSave(
                output,
                [.. file.Times],
                interval,
                policy,
                progress.Report,
                signals.Token
            );
            foreach (RunWarning warning in solution.Warnings)
                terminal.Warn(warning.Message);
            if (solution.Last.Resolution is { WhyNoEstimate: not null } none)
                terminal.Say($"{none}.");
            if (mishap is not null)
            {
                terminal.Fail($"{solution.Status}, but {mishap}");
                return signals.FailureCode;
            }

            if (solution.Status.IsComplete)
            {
                terminal.Say($"{solution.Headline}: {solution.Statistics}. Saved in {output}");
                return 0;
            }

            bool canGoOn = solution.Status.Reason == StopReason.Cancelled;
            string advice = canGoOn ? "; the same command goes on from there" : "";
            terminal.Fail($"{solution.Status}. The run so far is in {output}{advice}.");
        }
        catch (InvalidDataException error) when (File.Exists(output))
        {
            terminal.Fail($"{error.Message} To start afresh, choose another --out.");
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            terminal.Fail($"{path}: {CaseOutcome.Describe(error)}");
        }

        return signals.FailureCode;
    }
}
