namespace BlobNotebooks;

/// <summary>
/// Steps a simulation through its output times, until the last or until a callback stops it.
/// </summary>
internal static class Runner
{
    /// <param name="simulation">What to run.</param>
    /// <param name="times">The output times.</param>
    /// <param name="report">Told of every step.</param>
    /// <param name="cancellationToken">A cancelled run returns what it has.</param>
    /// <param name="steady">A goal in place of the simulation's own.</param>
    /// <param name="isWatched">False to make no estimate of the error.</param>
    /// <param name="stopsAtStart">True to cancel the run once it has its first rate.</param>
    public static Solution Start(
        Simulation simulation,
        double[] times,
        Action<RunProgress>? report,
        CancellationToken cancellationToken,
        SteadyGoal? steady = null,
        bool isWatched = true,
        bool stopsAtStart = false
    )
    {
        simulation = simulation.Whole ?? simulation;

        // A missing kernel is named before a large grid is made.
        _ = simulation.Model;
        DomainFaults.RequireNarrowBlobs(simulation.Settings);
        var state = ParticleState.Initial(simulation.InitialParticles, simulation.InitialTracers);
        Encounters.RequireSpeciesApart(simulation.Model, state);
        steady ??= simulation.Settings.Steady;
        var start = new Bookmark(
            Time: 0,
            state,
            new StepControl(),
            PendingTimes: [.. times.Prepend(0).Distinct()],
            SteadyResidual: steady?.Residual,
            isWatched ? ResolutionWatch.Open(simulation) : ResolutionWatch.Unwatched
        )
        {
            IsResidualRelative = steady is { IsRelative: true },
        };
        CancellationToken forSteps = stopsAtStart ? new(canceled: true) : cancellationToken;
        var run = new ActiveRun(simulation, start, previous: null, forSteps)
        {
            FirstSumCancellation = cancellationToken,
        };
        return Execute(run, CallbacksOf(run, report, checkpoints: null));
    }

    public static Solution Resume(
        Solution solution,
        double[] times,
        Action<RunProgress>? report,
        CancellationToken cancellationToken,
        Checkpoints? checkpoints = null
    )
    {
        Bookmark start = solution.Bookmark with { PendingTimes = times };
        if (solution.Status.Reason == StopReason.Steady)
            start = start with { SteadyResidual = null };
        if (!solution.HasBegun)
            start = start with { PendingTimes = [.. times.Prepend(0).Distinct()] };
        var run = new ActiveRun(
            start.Remeshed ?? solution.Simulation,
            start,
            solution.HasBegun ? solution : null,
            cancellationToken
        );
        return Execute(run, CallbacksOf(run, report, checkpoints));
    }

    // They are called in this order.
    private static StepCallback[] CallbacksOf(
        ActiveRun run,
        Action<RunProgress>? report,
        Checkpoints? checkpoints
    )
    {
        EncounterWatch? encounters = EncounterWatch.For(run);
        StepCallback?[] callbacks =
        [
            WallDepartures.For(run),
            Conditions.For(run),
            Steadiness.For(run),
            new Cancellation(run),
            new ResolutionCheck(run),
            checkpoints is null ? null : new Checkpointing(run, checkpoints),
            Remesher.For(run),
            new Stalls(run),
            encounters is null ? null : new Mergers(run, encounters),
            encounters is null ? null : new Collisions(run, encounters),
            VortexCollapse.For(run),
            WallArrivals.For(run),
            Rest.For(run),
            Observers.For(run),
            report is null ? null : new ProgressReports(run, report),
        ];
        return [.. callbacks.OfType<StepCallback>()];
    }

    private static Solution Execute(ActiveRun run, StepCallback[] callbacks)
    {
        try
        {
            foreach (StepCallback callback in callbacks)
                callback.BeforeRun();
            run.Begin();
            return run.Outputs.Result(StepToEnd(run, callbacks));
        }
        catch (OperationCanceledException) when (run.Cancellation.IsCancellationRequested)
        {
            return run.Outputs.Result(
                run.Status(run.Outputs.AreLeft ? StopReason.Cancelled : StopReason.Completed)
            );
        }
        catch (FunctionFailure failure) when (run.HasBegun)
        {
            run.Outputs.KeepDue();
            return run.Outputs.Result(RunStatus.Of(failure, run.Time));
        }
        catch (FunctionFailure failure)
        {
            failure.ThrowIfRefusal();
            throw;
        }
    }

    private static RunStatus StepToEnd(ActiveRun run, StepCallback[] callbacks)
    {
        RunStatus? FirstAnswer(Func<StepCallback, RunStatus?> ask) =>
            callbacks.Select(ask).FirstOrDefault(status => status is not null);

        run.Outputs.KeepDue();
        RunStatus? stop = FirstAnswer(callback => callback.AtStart());
        while (stop is null && run.Outputs.AreLeft)
        {
            stop = FirstAnswer(callback => callback.BeforeStep());
            if (stop is not null)
                return stop;
            if (!run.TryStep())
            {
                return run.KnownObstacle()
                    ?? FirstAnswer(callback => callback.WhyNoStep())
                    ?? run.NoStep();
            }

            // Every callback hears of the step, even if an earlier one has ended the run.
            foreach (StepCallback callback in callbacks)
            {
                RunStatus? answer = callback.AfterStep();
                stop ??= answer;
            }

            run.Outputs.KeepDue();
        }

        return stop
            ?? FirstAnswer(callback => callback.AtEnd())
            ?? run.Status(StopReason.Completed);
    }
}
