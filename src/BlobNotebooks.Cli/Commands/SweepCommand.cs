using System.CommandLine;

namespace BlobNotebooks.Cli;

/// <summary>blob sweep: runs the cases of a sweep file that are left, here or on Slurm.</summary>
internal static class SweepCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = BatchOptions.File("The sweep file: a run file with lists to sweep over.");
        var output = BatchOptions.Words(
            "--out",
            "DIR",
            "The folder for the results. By default NAME-results, beside NAME.json."
        );
        var checkpoint = BatchOptions.Checkpoint();
        var jobs = BatchOptions.Count(
            "--jobs",
            "How many cases run at once on this machine. By default one for each core."
        );
        var status = new Option<bool>("--status")
        {
            Description = "Run nothing: say where the cases stand, and write the summary again.",
        };
        var slurm = new Option<bool>("--slurm")
        {
            Description = "Submit the cases as Slurm job arrays, and return.",
        };
        var partition = BatchOptions.Words("--partition", "NAME", "With --slurm: the partition.");
        var time = BatchOptions.Words(
            "--time",
            "LIMIT",
            "With --slurm: the time limit of each case, such as 2:00:00."
        );
        var memory = BatchOptions.Words(
            "--mem",
            "SIZE",
            "With --slurm: the memory of each case, such as 4G."
        );
        var cpus = BatchOptions.Count(
            "--cpus-per-task",
            "With --slurm: the cores of each case. By default 1."
        );
        Option[] passedOn = [partition, time, memory, cpus];
        var command = new Command(
            "sweep",
            "Run many cases into one folder with a summary. "
                + "Run again, it skips those that are finished."
        )
        {
            file,
            output,
            checkpoint,
            jobs,
            status,
            slurm,
            partition,
            time,
            memory,
            cpus,
        };
        command.Validators.Add(result =>
        {
            bool Has(Option option) => result.GetResult(option) is { Implicit: false };
            if (!Has(slurm) && passedOn.FirstOrDefault(Has) is { } stray)
                result.AddError($"{stray.Name} needs --slurm.");
            Option[] onlyHere = [jobs, status];
            if (Has(slurm) && onlyHere.FirstOrDefault(Has) is { } clash)
                result.AddError($"{clash.Name} does not go with --slurm.");
        });
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            Sweep sweep = Sweep.Load(path);
            var policy = new SavePolicy { Warn = terminal.Warn };
            string root = parsed.GetValue(output) ?? Path.ChangeExtension(path, null) + "-results";
            var folder = new SweepFolder(root, policy);
            if (parsed.GetValue(status))
                return Status(sweep, folder, terminal);
            TimeSpan? interval = parsed.GetValue(checkpoint);
            if (parsed.GetValue(slurm))
            {
                string[] resources = [.. passedOn.SelectMany(option => AsGiven(option, parsed))];
                return new SlurmSweep(folder, terminal).Submit(sweep, resources, interval);
            }

            int atOnce = parsed.GetValue(jobs) ?? Environment.ProcessorCount;
            return RunHere(sweep, folder, atOnce, interval, terminal);
        });
        return command;
    }

    /// <summary>
    /// Lists what went wrong, and gives the exit code: 0 only if every case completed.
    /// </summary>
    public static int Report(SweepResult result, SweepFolder folder, Terminal terminal)
    {
        terminal.Say($"Summary: {folder.SummaryPath}");
        return ListCases(result, terminal);
    }

    /// <summary>The same, but a summary that could not be written is a failure.</summary>
    public static int Report(SweepRunner runner, SweepFolder folder, Terminal terminal)
    {
        if (!runner.IsSummaryStale)
            return Report(runner.Result(), folder, terminal);
        ListCases(runner.Result(), terminal);
        return 1;
    }

    private static IEnumerable<string> AsGiven(Option option, ParseResult parsed) =>
        parsed.GetResult(option)?.Tokens.Select(token => $"{option.Name}={token.Value}") ?? [];

    private static int ListCases(SweepResult result, Terminal terminal)
    {
        if (result.IsComplete)
        {
            terminal.Say($"{result}");
            return 0;
        }

        terminal.Fail($"{result}");
        return 1;
    }

    private static int Status(Sweep sweep, SweepFolder folder, Terminal terminal)
    {
        using FileLock? claim = folder.TryClaim();
        var runner = new SweepRunner(sweep, folder);
        var slurm = new SlurmSweep(folder, terminal);
        bool isInUse = claim is null || (runner.IsFolderAnothers && slurm.IsQueued());
        if (!isInUse)
        {
            runner.Summarise();
            return Report(runner, folder, terminal);
        }

        terminal.Say($"A sweep is running in {folder.Root}, so its summary is left to it.");
        return ListCases(runner.Result(), terminal);
    }

    private static int RunHere(
        Sweep sweep,
        SweepFolder folder,
        int jobs,
        TimeSpan? interval,
        Terminal terminal
    )
    {
        using FileLock claim = folder.Claim();
        var slurm = new SlurmSweep(folder, terminal);
        if (slurm.IsQueued())
            throw slurm.StillHasJobs();

        var runner = new SweepRunner(sweep, folder);
        terminal.Say($"{sweep}; {Text.Count(runner.Pending.Count)} to run.");
        using var signals = new StopSignals();
        runner.Run(jobs, interval, new ProgressLine(terminal).Report, signals.Token);
        return Report(runner, folder, terminal) == 0 ? 0 : signals.FailureCode;
    }
}
